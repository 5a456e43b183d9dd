using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Whether two independent estimates of ρ differ by more than their noise.</summary>
/// <remarks>
/// Each estimate brings its own error, which is taken as Gaussian. Within a few errors of |ρ| = 1 the test is cautious:
/// equal pairs pass a given level less often than its p-value says. Immutable.
/// </remarks>
public sealed class Significance
{
    // Up to this χ the probability exp(−χ²/2), at least 1e-196, is safe from underflow.
    private const double LargestDirectChi = 30;

    // Each iteration past that gains a factor χ², or at least 900, so this many give every digit.
    private const int TailIterations = 6;

    private Significance(double deviations) => Deviations = deviations;

    /// <summary>
    /// The size of the change in standard deviations, at least 0; infinite for a change with no noise.
    /// </summary>
    /// <remarks>
    /// A complex change has two degrees of freedom. This is then the deviation of a real change that has the same
    /// <see cref="PValue"/>, so that "3σ" is equally rare for both.
    /// </remarks>
    public double Deviations { get; }

    /// <summary>The chance that noise alone gives a change at least this large, in any direction; in [0, 1].</summary>
    public double PValue => 2 * StandardNormal.UpperTail(Deviations);

    /// <summary>The significance of the change between two real estimates.</summary>
    /// <param name="first">One estimate.</param>
    /// <param name="second">Another, from other samples. The order of the two does not matter.</param>
    /// <remarks>The deviation is |ρ₂ − ρ₁|/√(σ₁² + σ₂²), where σ is the error of an estimate.</remarks>
    public static Significance OfChange(RealEstimate first, RealEstimate second)
    {
        double change = Require.NotNull(second).Rho - Require.NotNull(first).Rho;
        return new Significance(InErrors(change, double.Hypot(first.Error, second.Error)));
    }

    /// <summary>
    /// The significance of the change between two complex estimates, in amplitude and phase together.
    /// </summary>
    /// <param name="first">One estimate.</param>
    /// <param name="second">Another, from other samples. The order of the two does not matter.</param>
    /// <remarks>This is a χ² test with two degrees of freedom, so a change of phase alone counts too.</remarks>
    public static Significance OfChange(ComplexEstimate first, ComplexEstimate second) => OfChange(
        change: Require.NotNull(second).Rho - Require.NotNull(first).Rho,
        realError: double.Hypot(first.RealError, second.RealError),
        imaginaryError: double.Hypot(first.ImaginaryError, second.ImaginaryError),
        covariance: first.RealImaginaryCovariance + second.RealImaginaryCovariance);

    /// <summary>Whether noise alone is ruled out.</summary>
    /// <param name="confidence">
    /// In (0, 1): at 0.95, one in twenty pairs with the same ρ is called significant.
    /// </param>
    public bool IsSignificant(double confidence) => Deviations > Interval.NormalDeviations(confidence);

    /// <summary>A summary for people, such as <c>2.51σ, p = 0.012</c>. It is the same in every culture.</summary>
    public override string ToString() => FormattableString.Invariant($"{Deviations:F2}σ, p = {PValue:G2}");

    /// <summary>The significance of a complex change, from the errors of its two parts and their covariance.</summary>
    /// <remarks>
    /// The real part is independent of the residual of the imaginary part, after its regression on the real part. So
    /// χ² = (Re/σ_Re)² + (residual/σ_residual)². No error is squared on the way, since that of a part which hardly
    /// responds to ρ can be past 1e154.
    /// </remarks>
    internal static Significance OfChange(Complex change, double realError, double imaginaryError, double covariance)
    {
        bool isCorrelated = covariance != 0 && double.IsFinite(covariance);
        double correlation = isCorrelated ? Math.Clamp(covariance / realError / imaginaryError, -1, 1) : 0;
        double regressionSlope = correlation == 0 ? 0 : covariance / realError / realError;
        double residual = Sums.DifferenceBeyondRounding(change.Imaginary, regressionSlope * change.Real);
        double residualError = imaginaryError * Math.Sqrt((1 - correlation) * (1 + correlation));
        double chi = double.Hypot(InErrors(change.Real, realError), InErrors(residual, residualError));
        return new Significance(EquivalentRealDeviation(chi));
    }

    // No change counts as 0 even where there is no error.
    private static double InErrors(double change, double error) => change == 0 ? 0 : Math.Abs(change) / error;

    // The z with 2·Q(z) = exp(−χ²/2): the two tails of a normal variable, and that of χ² with two degrees of freedom.
    private static double EquivalentRealDeviation(double chi)
    {
        if (chi < LargestDirectChi)
        {
            return Math.Max(StandardNormal.InverseUpperTail(Math.Exp(-0.5 * chi * chi) / 2), 0);
        }

        // With the Mills ratio M = Q/φ, the logarithm of the equation is z² = χ² + 2·ln(2·M(z)/√(2π)).
        double z = chi;
        for (int i = 0; i < TailIterations && double.IsFinite(z); i++)
        {
            z = chi * Math.Sqrt(1 + 2 * Math.Log(2 * Constants.InvSqrt2Pi * MillsRatio.At(z)) / (chi * chi));
        }

        return z;
    }
}
