using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>ρ in polar form: ρ = <see cref="Amplitude"/> × <see cref="Phasor"/>.</summary>
/// <remarks>
/// Samples are drawn at the real correlation <see cref="Amplitude"/>. Multiplying y by the conjugate of
/// <see cref="Phasor"/> then gives ⟨x y*⟩ its phase.
/// </remarks>
/// <param name="Amplitude">|ρ|, except that a real ρ keeps its sign.</param>
/// <param name="Phasor">A complex number of magnitude 1; exactly 1 for a real ρ.</param>
internal readonly record struct PolarRho(double Amplitude, Complex Phasor)
{
    public bool HasPhase => Phasor != Complex.One;

    /// <summary>|ρ| = m·√((Re ρ/m)² + (Im ρ/m)²), where m is the larger part, so that no tiny ρ underflows.</summary>
    /// <remarks>The amplitude is capped at 1, which rounding could exceed. The phasor is right at any |ρ|.</remarks>
    public static PolarRho Of(Complex rho)
    {
        if (rho.Imaginary == 0)
        {
            return new(rho.Real, Complex.One);
        }

        // These bits decide a seed's results, so every operation must be correctly rounded. Complex.Magnitude is not.
        double largerPart = Math.Max(Math.Abs(rho.Real), Math.Abs(rho.Imaginary));
        double real = rho.Real / largerPart;
        double imaginary = rho.Imaginary / largerPart;
        double length = Math.Sqrt(real * real + imaginary * imaginary);
        return new(Math.Min(largerPart * length, 1), new Complex(real / length, imaginary / length));
    }
}
