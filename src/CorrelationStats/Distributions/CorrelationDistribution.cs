namespace CorrelationStats;

/// <summary>The distribution of the real part of a correlation of finitely many samples, at a real ρ.</summary>
/// <remarks>Values are in the units of r̂, those of a product of weights. Immutable and safe to share between threads.</remarks>
public sealed class CorrelationDistribution
{
    private const double LeastFalseAlarm = 1e-300;

    private readonly Lazy<ITail> _tail;

    internal CorrelationDistribution(ProductLaw law, ProductMoments moments, double products)
    {
        (Mean, Variance) = (moments.Mean, moments.RealVariance / products);
        (Skewness, ExcessKurtosis, Spacing) = (law.Skewness / Math.Sqrt(products), law.ExcessKurtosis / products, law.Span / products);
        _tail = new(() => law.TailOfMean(products, moments.Mean));
    }

    /// <summary>The mean, Υ_XY, in the units of r̂.</summary>
    public double Mean { get; }

    /// <summary>The variance, in the units of r̂ squared; at least 0.</summary>
    public double Variance { get; }

    /// <summary>The third cumulant over σ³, which falls as 1/√N; 0 where there is no noise.</summary>
    public double Skewness { get; }

    /// <summary>The fourth cumulant over σ⁴, which falls as 1/N; at least −2, and 0 where there is no noise.</summary>
    public double ExcessKurtosis { get; }

    /// <summary>The step of the lattice on which r̂ lies, in its units; 0 if there is none, or if the products span more than 2²⁰ of its steps.</summary>
    public double Spacing { get; }

    /// <summary>Whether every tail down to 1e-300 is exact to about nine digits: by convolution, or because nothing is quantized.</summary>
    /// <remarks>
    /// Otherwise the generating function is inverted numerically. That blurs values of r̂ that lie very close together, and so
    /// errs by part of the probability of those next to the threshold: about a percent at worst for 100 complex samples.
    /// </remarks>
    public bool IsExact => _tail.Value.IsExact;

    /// <summary>P(r̂ > t), in [0, 1]. Below 1e-300 it loses digits, and then is 0.</summary>
    /// <param name="threshold">t, in the units of r̂; any number but NaN. One within rounding of a value that r̂ can take counts as that value.</param>
    public double Tail(double threshold) =>
        double.IsInfinity(Require.Number(threshold)) ? (threshold < 0 ? 1 : 0) : _tail.Value.Above(threshold);

    /// <summary>The smallest t, in the units of r̂, whose <see cref="Tail"/> is at most α. On a lattice it is a point of the lattice.</summary>
    /// <param name="falseAlarm">α, at least 1e-300 and below 1.</param>
    public double Threshold(double falseAlarm) => _tail.Value.Threshold(Rate(falseAlarm));

    /// <summary>P(r̂ > t) for a Gaussian of the same mean and variance, in [0, 1].</summary>
    /// <param name="threshold">t, in the units of r̂; any number but NaN.</param>
    public double GaussianTail(double threshold)
    {
        double excess = Require.Number(threshold) - Mean;
        return Variance > 0 ? StandardNormal.UpperTail(excess / Math.Sqrt(Variance)) : excess < 0 ? 1 : 0;
    }

    /// <summary>The t, in the units of r̂, whose <see cref="GaussianTail"/> is α.</summary>
    /// <param name="falseAlarm">α, at least 1e-300 and below 1.</param>
    public double GaussianThreshold(double falseAlarm) => Mean + Math.Sqrt(Variance) * StandardNormal.InverseUpperTail(Rate(falseAlarm));

    private static double Rate(double falseAlarm) =>
        falseAlarm is >= LeastFalseAlarm and < 1 ? falseAlarm : throw Require.OutOfRange(nameof(falseAlarm), falseAlarm, "at least 1e-300 and below 1");
}
