using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Whether two independent estimates of ρ differ by more than their noise.</summary>
/// <remarks>
/// Each estimate brings the error that belongs to its own ρ. The errors are taken as Gaussian, which is only a rough guide for an
/// estimate within a few errors of |ρ| = 1. Immutable.
/// </remarks>
public sealed class Significance
{
    private Significance(double deviations) => Deviations = deviations;

    /// <summary>The size of the change in standard deviations, at least 0; infinite for a change with no noise.</summary>
    /// <remarks>A complex change has two degrees of freedom; this is then the real deviation that has the same <see cref="PValue"/>.</remarks>
    public double Deviations { get; }

    /// <summary>The chance that noise alone gives a change at least this large, in any direction; in [0, 1].</summary>
    public double PValue => 2 * StandardNormal.UpperTail(Deviations);

    /// <summary>The significance of the change between two real estimates.</summary>
    /// <param name="first">One estimate.</param>
    /// <param name="second">Another, from other samples.</param>
    public static Significance OfChange(RealEstimate first, RealEstimate second) =>
        new(InErrors(Require.NotNull(second).Rho - Require.NotNull(first).Rho, double.Hypot(first.Error, second.Error)));

    /// <summary>The significance of the change between two complex estimates, in amplitude and phase together.</summary>
    /// <param name="first">One estimate.</param>
    /// <param name="second">Another, from other samples.</param>
    public static Significance OfChange(ComplexEstimate first, ComplexEstimate second) => OfChange(
        Require.NotNull(second).Rho - Require.NotNull(first).Rho,
        double.Hypot(first.RealError, second.RealError),
        double.Hypot(first.ImaginaryError, second.ImaginaryError),
        first.RealImaginaryCovariance + second.RealImaginaryCovariance);

    /// <summary>Whether noise alone is ruled out.</summary>
    /// <param name="confidence">In (0, 1): at 0.95, one in twenty pairs with the same ρ is called significant.</param>
    public bool IsSignificant(double confidence) => Deviations > Interval.Deviations(confidence);

    internal static Significance OfChange(Complex change, double realError, double imaginaryError, double covariance)
    {
        // The real part, and what is left of the imaginary part once the real part is known, are independent.
        // No error is squared, since that of a part which hardly responds to ρ can be past 1e154.
        double correlation = covariance == 0 || !double.IsFinite(covariance) ? 0 : Math.Clamp(covariance / realError / imaginaryError, -1, 1);
        double slope = correlation == 0 ? 0 : covariance / realError / realError;
        double leftError = imaginaryError * Math.Sqrt((1 - correlation) * (1 + correlation));
        double chi = double.Hypot(InErrors(change.Real, realError), InErrors(Sums.Difference(change.Imaginary, slope * change.Real), leftError));
        return new(OneDimensional(chi));
    }

    private static double InErrors(double change, double error) => change == 0 ? 0 : Math.Abs(change) / error;

    // Solves 2·Q(z) = exp(−χ²/2). Where that would underflow it iterates on the logarithm, gaining a factor χ² each time.
    private static double OneDimensional(double chi)
    {
        if (chi < 30)
        {
            return Math.Max(StandardNormal.InverseUpperTail(Math.Exp(-0.5 * chi * chi) / 2), 0);
        }

        double z = chi;
        for (int i = 0; i < 6 && double.IsFinite(z); i++)
        {
            z = chi * Math.Sqrt(1 + 2 * Math.Log(2 * Constants.InvSqrt2Pi * MillsRatio.At(z)) / (chi * chi));
        }

        return z;
    }
}
