using System.Numerics;

namespace CorrelationStats;

/// <summary>Adds up the moments of one complex product x̂·ŷ* over the nodes of an integration rule.</summary>
/// <remarks>
/// <para>
/// Write x = x₁ + i·x₂, y likewise, and Tᵢⱼ = T(xᵢ, yⱼ) for the correlator's product of two real inputs. As in
/// Gwinn (2004), eq. 22,
/// </para>
/// <code>
/// x̂·ŷ* = (T₁₁ + T₂₂) + i·(T₂₁ − T₁₂).
/// </code>
/// <para>
/// A rule chooses its nodes so that x₁, x₂, y₁ and y₂ are independent at each of them. There the two terms of a part
/// share no input, so their cumulants add. A term of the real part and one of the imaginary part always share one:
/// </para>
/// <code>
/// Cov(Re, Im) = Cov(T₁₁, T₂₁) − Cov(T₁₂, T₂₂) + Cov(T₂₁, T₂₂) − Cov(T₁₁, T₁₂)
///  shared input:      y₁              y₂              x₂              x₁
/// </code>
/// <para>
/// The whole distribution is the mixture of those at the nodes. Its moments are summed about the exact mean, which is
/// known beforehand, so that a small variance is never the difference of two large numbers.
/// </para>
/// </remarks>
internal sealed class PhasorMomentSum
{
    // What lies past the cutoff adds less than exp(−30), or 1e-13, of the variance.
    private const double NeglectedExponent = 30;

    private readonly StepSurface _surface;

    // The same surface if T is the product of two curves, which has quicker formulas; null for a table.
    private readonly CurveSurface? _curves;
    private readonly Complex _mean;
    private Mixture _real;
    private Mixture _imaginary;
    private double _covariance;

    /// <param name="surface">T, which must not be constant.</param>
    /// <param name="mean">The exact mean of x̂·ŷ*.</param>
    public PhasorMomentSum(StepSurface surface, Complex mean)
    {
        _surface = surface;
        _curves = surface as CurveSurface;
        _mean = mean;
        _real = new Mixture(mean.Real);
        _imaginary = new Mixture(mean.Imaginary);

        // Solves exp(−cutoff²/2)·largest² = exp(−30)·variance, so that rare but large products are not lost.
        double logOfExcess = Math.Max(Math.Log(LargestProduct() / Math.Sqrt(surface.VarianceAtZero)), 0);
        Cutoff = Math.Min(Math.Sqrt(2 * NeglectedExponent + 4 * logOfExcess), StandardNormal.UnderflowLimit);
    }

    public double[] XThresholds => _surface.XThresholds;

    public double[] YThresholds => _surface.YThresholds;

    /// <summary>The number of σ past which a rule may neglect the tail of a Gaussian.</summary>
    public double Cutoff { get; }

    /// <summary>Whether rotating both inputs by 90° keeps the product, so that one quadrant stands for four.</summary>
    public bool HasQuadrantSymmetry => _curves is { X.IsAntisymmetric: true, Y.IsAntisymmetric: true };

    /// <summary>The result, once the rule has added all its nodes.</summary>
    public PhasorMoments Moments => new(_real.Cumulants, _imaginary.Cumulants, _covariance);

    /// <summary>A distribution for x₁ or x₂, for the rule to set at each node.</summary>
    public LevelDistribution CreateXPart() => new(XThresholds, _curves?.X.Values);

    /// <summary>A distribution for y₁ or y₂, for the rule to set at each node.</summary>
    public LevelDistribution CreateYPart() => new(YThresholds, _curves?.Y.Values);

    /// <summary>Adds one node, at which the four parts are independent. The weights of a rule sum to 1.</summary>
    public void Add(
        double weight, LevelDistribution x1, LevelDistribution x2, LevelDistribution y1, LevelDistribution y2)
    {
        Cumulants real = CumulantsOfProduct(x1, y1) + CumulantsOfProduct(x2, y2);
        Cumulants imaginary = CumulantsOfProduct(x2, y1) - CumulantsOfProduct(x1, y2);
        _real.Add(weight, real);
        _imaginary.Add(weight, imaginary);

        // The law of total covariance: the covariance within each node, plus that of the nodes' means.
        double withinNode = _curves is null
            ? TableMoments.CovarianceOfParts(_surface, x1, x2, y1, y2)
            : CovarianceOfPartsForCurves(x1.Output, x2.Output, y1.Output, y2.Output);
        double ofMeans = (real.Mean - _mean.Real) * (imaginary.Mean - _mean.Imaginary);
        _covariance += weight * (withinNode + ofMeans);
    }

    // For two curves Cov(T₁₁, T₂₁) = ⟨x̂₁⟩·⟨x̂₂⟩·Var ŷ₁, and the other three terms likewise.
    private static double CovarianceOfPartsForCurves(
        in Cumulants x1, in Cumulants x2, in Cumulants y1, in Cumulants y2) =>
        x1.Mean * x2.Mean * (y1.Variance - y2.Variance) + y1.Mean * y2.Mean * (x2.Variance - x1.Variance);

    private Cumulants CumulantsOfProduct(LevelDistribution x, LevelDistribution y) =>
        _curves is null ? TableMoments.CumulantsOfEntry(_surface, x, y) : Cumulants.OfProduct(x.Output, y.Output);

    private double LargestProduct()
    {
        if (_curves is not null)
        {
            return _curves.X.Values.Max(Math.Abs) * _curves.Y.Values.Max(Math.Abs);
        }

        double largest = 0;
        for (int xLevel = 0; xLevel <= XThresholds.Length; xLevel++)
        {
            for (int yLevel = 0; yLevel <= YThresholds.Length; yLevel++)
            {
                largest = Math.Max(largest, Math.Abs(_surface.Value(xLevel, yLevel)));
            }
        }

        return largest;
    }
}
