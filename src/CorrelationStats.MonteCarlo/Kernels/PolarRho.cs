using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>ρ as a real correlation and a turn: samples are drawn at the first, and y is then multiplied by the conjugate of the second.</summary>
/// <param name="Amplitude">|ρ|; a real ρ keeps its sign and is not turned.</param>
/// <param name="Turn">A unit phasor.</param>
internal readonly record struct PolarRho(double Amplitude, Complex Turn)
{
    public bool IsTurned => Turn != Complex.One;

    public static PolarRho Of(Complex rho)
    {
        if (rho.Imaginary == 0)
        {
            return new(rho.Real, Complex.One);
        }

        // Correctly rounded operations only, which hypot is not: these bits decide a seed's results.
        double largest = Math.Max(Math.Abs(rho.Real), Math.Abs(rho.Imaginary)), re = rho.Real / largest, im = rho.Imaginary / largest;
        double length = Math.Sqrt(re * re + im * im);
        return new(Math.Min(largest * length, 1), new(re / length, im / length));
    }
}
