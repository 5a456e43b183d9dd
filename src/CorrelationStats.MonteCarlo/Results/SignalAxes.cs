using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The spread of the realizations along a phasor and across it.</summary>
/// <remarks>Mixed moments are kept to order 4: enough for the errors of a variance and an SNR, but not for those of the shape.</remarks>
internal sealed class SignalAxes
{
    private const int Order = 4;

    /// <param name="moments">Of the real and imaginary parts.</param>
    /// <param name="phasor">Any length; zero counts as real.</param>
    public SignalAxes(SampleMoments moments, Complex phasor)
    {
        Complex direction = PolarRho.Of(phasor).Turn;
        double unit = Math.Max(moments.RealUnit, moments.ImaginaryUnit);
        double real = unit == 0 ? 0 : moments.RealUnit / unit, imaginary = unit == 0 ? 0 : moments.ImaginaryUnit / unit;
        Signal = phasor.Real * direction.Real + phasor.Imaginary * direction.Imaginary;
        Along = new(moments.Count, unit, order => Moment(order, 0));
        Across = new(moments.Count, unit, order => Moment(0, order));
        Coskewness = Along.Width == 0 || Across.Width == 0 ? 0 : Moment(1, 2) / (Along.Width * Across.Width * Across.Width);

        // The mean of alongᵖ·across^q. Rounding can take the variance across a thin ellipse below zero.
        double Moment(int p, int q) => p + q > Order ? 0 : p + q == 2 ? Math.Max(Expand(p, q, 0, 0), 0) : Expand(p, q, 0, 0);

        // The same, times realʲ·imaginaryᵏ: one factor at a time is written out in the two parts.
        double Expand(int p, int q, int j, int k) =>
            p > 0 ? direction.Real * real * Expand(p - 1, q, j + 1, k) + direction.Imaginary * imaginary * Expand(p - 1, q, j, k + 1)
            : q > 0 ? direction.Real * imaginary * Expand(0, q - 1, j, k + 1) - direction.Imaginary * real * Expand(0, q - 1, j + 1, k)
            : moments[j, k];
    }

    /// <summary>The axes of a real ρ, which are the two parts themselves.</summary>
    public SignalAxes(double signal, PartStatistics real, PartStatistics imaginary, double coskewness) =>
        (Signal, Along, Across, Coskewness) = (signal, real, imaginary, coskewness);

    /// <summary>The phasor's component along the first axis.</summary>
    public double Signal { get; }

    public PartStatistics Along { get; }

    public PartStatistics Across { get; }

    /// <summary>The mean of the deviation along times the square of that across, each standardized.</summary>
    public double Coskewness { get; }
}
