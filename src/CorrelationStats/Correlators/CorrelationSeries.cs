using System.Collections.Immutable;
using System.Text;

namespace CorrelationStats;

/// <summary>A correlator's mean and variances as power series in a real ρ, all truncated at the same power.</summary>
/// <remarks>
/// <para>
/// Gwinn (2004) gives the series to fourth order for two antisymmetric curves X̂ and Ŷ. They need five averages of each
/// curve over a unit Gaussian input (eqs. 38, 39 and 41), which <see cref="CharacteristicCurve.Moments"/> holds:
/// </para>
/// <code>
/// A = ⟨X̂²⟩    B = ⟨X̂·X⟩    C = ⟨X̂²·X²⟩    D = ⟨X̂·X³⟩    E = ⟨X̂²·X⁴⟩
/// </code>
/// <para>The mean product (eq. 40) and the mean squared product (eq. 42) are</para>
/// <code>
/// Υ_XY   = B_X·B_Y·ρ
///        + (3B_X − D_X)·(3B_Y − D_Y)/6 · ρ³ + …
///
/// Υ_X2Y2 = A_X·A_Y
///        + (A_X − C_X)·(A_Y − C_Y)/2 · ρ²
///        + (3A_X − 6C_X + E_X)·(3A_Y − 6C_Y + E_Y)/24 · ρ⁴ + …
/// </code>
/// <para>The variances of the two parts of the correlation r̂ of N complex samples (eq. 43) are</para>
/// <code>
/// 2N·Var Re r̂ = A_X·A_Y
///             + [(A_X − C_X)·(A_Y − C_Y)/2 − B_X²·B_Y²] · ρ²
///             + [(3A_X − 6C_X + E_X)·(3A_Y − 6C_Y + E_Y)/24
///                − B_X·B_Y·(3B_X − D_X)·(3B_Y − D_Y)/3] · ρ⁴ + …
///
/// 2N·Var Im r̂ = A_X·A_Y
///             − B_X²·B_Y² · ρ²
///             − B_X·B_Y·(3B_X − D_X)·(3B_Y − D_Y)/3 · ρ⁴ + …
/// </code>
/// <para>
/// Orders 1 to 4 of this class are those formulas. Higher orders continue the expansion of the Gaussian density in
/// Hermite polynomials (eq. 37). Curves that are not antisymmetric have every power of ρ, and product tables have
/// series of their own.
/// </para>
/// <para>
/// Element n of each list multiplies ρⁿ. A truncated variance can be negative at large |ρ|; it is returned as it is,
/// and the SNR that needs it is NaN. Immutable and safe to share between threads.
/// </para>
/// </remarks>
public sealed class CorrelationSeries
{
    // Squaring a series takes work that grows as the square of its order. This many terms converge up to |ρ| = 0.996.
    internal const int MaxOrder = 10_000;

    // Enough to show the paper's formula whole, and few enough for one line.
    private const int MostTermsInText = 5;

    private readonly Correlator _correlator;

    internal CorrelationSeries(Correlator correlator, ProductSeries series)
    {
        _correlator = correlator;
        MeanProductCoefficients = [.. series.Mean];
        MeanSquaredProductCoefficients = [.. series.MeanSquare];
        RealVarianceCoefficients = [.. series.RealVariance];
        ImaginaryVarianceCoefficients = [.. series.ImaginaryVariance];
    }

    /// <summary>The highest power of ρ that is kept, in [1, 10000].</summary>
    public int Order => MeanProductCoefficients.Length - 1;

    /// <summary>The series of Υ_XY: <see cref="Order"/> + 1 values, in units of the product.</summary>
    public ImmutableArray<double> MeanProductCoefficients { get; }

    /// <summary>The series of Υ_X2Y2: <see cref="Order"/> + 1 values, in units of the product squared.</summary>
    public ImmutableArray<double> MeanSquaredProductCoefficients { get; }

    /// <summary>The series of 2N times the variance of Re r̂, in units of the product squared.</summary>
    /// <remarks>
    /// "Real" means the real part of the correlation of N complex samples. The same series is N times the variance of
    /// the correlation of N real samples.
    /// </remarks>
    public ImmutableArray<double> RealVarianceCoefficients { get; }

    /// <summary>The series of 2N times the variance of Im r̂, in units of the product squared.</summary>
    /// <remarks>It applies to N complex samples; real samples have no imaginary part.</remarks>
    public ImmutableArray<double> ImaginaryVarianceCoefficients { get; }

    /// <summary>Υ_XY to this order, in units of the product.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanProduct(double rho) =>
        Polynomial.Horner(MeanProductCoefficients.AsSpan(), Require.Correlation(rho));

    /// <summary>Υ_X2Y2 to this order, in units of the product squared.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanSquaredProduct(double rho) =>
        Polynomial.Horner(MeanSquaredProductCoefficients.AsSpan(), Require.Correlation(rho));

    /// <summary>The statistics of complex samples, from the truncated mean and variances.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// The samples are complex although ρ is real. For real samples use
    /// <see cref="RealSampleStatistics(double, long)"/>.
    /// </remarks>
    public CorrelationStatistics Statistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Moments(rho), _correlator);

    /// <summary>The statistics of real samples, from the truncated mean and variance.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>For the same N the variance is twice that of the real part in <see cref="Statistics"/>.</remarks>
    public RealStatistics RealSampleStatistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Moments(rho), _correlator);

    /// <summary>
    /// The order and the first terms of the mean, such as <c>order 4: Υ_XY ≈ 0.63662·ρ + 0.106103·ρ^3</c>.
    /// </summary>
    /// <remarks>It is meant for people, and is the same in every culture.</remarks>
    public override string ToString()
    {
        int[] powers = [.. Enumerable.Range(0, Order + 1).Where(power => MeanProductCoefficients[power] != 0)];
        if (powers.Length == 0)
        {
            return $"order {Order}: Υ_XY ≈ 0";
        }

        var text = new StringBuilder($"order {Order}: Υ_XY ≈ ");
        text.Append(Term(MeanProductCoefficients[powers[0]], powers[0]));
        foreach (int power in powers.Take(1..MostTermsInText))
        {
            double coefficient = MeanProductCoefficients[power];
            text.Append(coefficient < 0 ? " - " : " + ");
            text.Append(Term(Math.Abs(coefficient), power));
        }

        return powers.Length > MostTermsInText ? $"{text} + …" : text.ToString();

        static string Term(double coefficient, int power) => power switch
        {
            0 => FormattableString.Invariant($"{coefficient:G6}"),
            1 => FormattableString.Invariant($"{coefficient:G6}·ρ"),
            _ => FormattableString.Invariant($"{coefficient:G6}·ρ^{power}"),
        };
    }

    // The signal is the series of the mean without its constant term.
    private ProductMoments Moments(double rho) => new(
        Mean: MeanProduct(rho),
        Signal: rho * Polynomial.Horner(MeanProductCoefficients.AsSpan()[1..], rho),
        RealVariance: Polynomial.Horner(RealVarianceCoefficients.AsSpan(), rho),
        ImaginaryVariance: Polynomial.Horner(ImaginaryVarianceCoefficients.AsSpan(), rho));
}
