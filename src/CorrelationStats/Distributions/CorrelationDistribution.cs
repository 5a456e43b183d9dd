using System.Globalization;

namespace CorrelationStats;

/// <summary>The distribution of the real part of a correlation r̂ of finitely many samples, at a real ρ.</summary>
/// <remarks>
/// <para>
/// With few samples r̂ is not Gaussian, and a detection threshold set in units of σ misses its false-alarm rate.
/// <see cref="Correlator.Distribution"/> gives the distribution for complex samples, and
/// <see cref="Correlator.RealSampleDistribution"/> that for real ones.
/// </para>
/// <para>
/// Values are in the units of r̂, those of a product of weights, and not in units of ρ. The four moments are exact for
/// any N. The tails are prepared when one is first needed, so keep the object if you need several. Immutable and safe
/// to share between threads.
/// </para>
/// <para>
/// If the weights are unevenly spaced, the first tail or threshold can take a second or two: with 256 levels, or with
/// 16 and only a few samples.
/// </para>
/// </remarks>
public sealed class CorrelationDistribution
{
    // Smaller tails come too near to underflow to keep their digits.
    private const double LeastFalseAlarm = 1e-300;

    private readonly Lazy<ITail> _tail;

    internal CorrelationDistribution(ProductDistribution product, ProductMoments moments, double count)
    {
        // The k-th cumulant of a mean of independent products is that of one product, divided by count^(k − 1).
        Mean = moments.Mean;
        Variance = moments.RealVariance / count;
        Skewness = product.Skewness / Math.Sqrt(count);
        ExcessKurtosis = product.ExcessKurtosis / count;
        Spacing = product.LatticeSpan / count;
        _tail = new Lazy<ITail>(() => product.TailOfMean(count, moments.Mean));
    }

    /// <summary>The mean, Υ_XY, in the units of r̂: Gwinn (2004), eq. 25.</summary>
    public double Mean { get; }

    /// <summary>
    /// The variance, in the units of r̂ squared; at least 0. For complex samples, Gwinn (2004), eq. 35.
    /// </summary>
    public double Variance { get; }

    /// <summary>The third cumulant over σ³, which falls as 1/√N; 0 where there is no noise.</summary>
    public double Skewness { get; }

    /// <summary>The fourth cumulant over σ⁴, which falls as 1/N; at least −2, and 0 where there is no noise.</summary>
    public double ExcessKurtosis { get; }

    /// <summary>The step of the lattice on which r̂ lies, in the units of r̂; 0 if there is none.</summary>
    /// <remarks>
    /// Whole weights, and multiples of them, put r̂ on a lattice. One so fine that the products range over more than
    /// 2²⁰ of its steps counts as none.
    /// </remarks>
    public double Spacing { get; }

    /// <summary>Whether every tail down to 1e-300 is exact to about nine digits.</summary>
    /// <remarks>
    /// <para>
    /// It is so if nothing is quantized, and if the values of r̂ are few enough to list: up to some 10⁴ complex samples
    /// for four levels with weights 1 and 3, and at least 25 for the <c>vlba</c> preset.
    /// </para>
    /// <para>
    /// Where only a few values are likely, as for <c>vlba</c> at N = 50 or with a weak input, those are listed, and
    /// give the tails down to 1e-13. All other tails come from inverting the generating function numerically. On the
    /// lattice of a few levels that is good to 1e-7.
    /// </para>
    /// <para>
    /// Off a lattice the inversion blurs values of r̂ that lie very close together, and errs by up to half the
    /// probability of the one next to the threshold. <see cref="Tail"/> may then fail to fall as t rises, by no more
    /// than its error. These are the largest relative errors for four levels and 100 complex samples, against
    /// enumeration, over ρ = −0.9, 0, 0.5 and 0.9 and tails from 0.5 to 1e-12:
    /// </para>
    /// <list type="bullet">
    /// <item><c>vlba</c>: 0.33%.</item>
    /// <item>A weak input: 0.74% at v₀ = 2, and 1e-7 for v₀ from 2.5 to 3.3.</item>
    /// <item>A strong input, v₀ = 0.3: 1.2%.</item>
    /// <item>Near a lattice, with v₀ = 1 and n from 3.00001 to 3.01: 0.7%.</item>
    /// </list>
    /// <para>
    /// For 256 uniform levels at N = 1 and ρ = 0.5, the error is 0.22% down to 1e-10, and 1.7% at 1e-11, next to the
    /// largest value.
    /// </para>
    /// </remarks>
    public bool IsExact => _tail.Value.IsExact;

    /// <summary>P(r̂ > t), in [0, 1]. Below 1e-300 it loses digits, and then is 0.</summary>
    /// <param name="threshold">
    /// t, in the units of r̂; any number but NaN. One within rounding of a value that r̂ can take counts as that value.
    /// </param>
    public double Tail(double threshold)
    {
        Require.Number(threshold);
        if (double.IsInfinity(threshold))
        {
            return threshold < 0 ? 1 : 0;
        }

        return _tail.Value.Above(threshold);
    }

    /// <summary>The smallest t, in the units of r̂, whose <see cref="Tail"/> is at most α.</summary>
    /// <param name="falseAlarm">α, at least 1e-300 and below 1.</param>
    /// <remarks>
    /// A detection is an r̂ strictly above t. On a lattice t is one of its points, so the true rate is usually below α.
    /// If your own sum rounds, compare it with t plus half the <see cref="Spacing"/>.
    /// </remarks>
    public double Threshold(double falseAlarm) => _tail.Value.Threshold(RequireFalseAlarm(falseAlarm));

    /// <summary>P(r̂ > t) for a Gaussian of the same mean and variance, in [0, 1].</summary>
    /// <param name="threshold">t, in the units of r̂; any number but NaN.</param>
    public double GaussianTail(double threshold)
    {
        double excess = Require.Number(threshold) - Mean;
        if (Variance > 0)
        {
            return StandardNormal.UpperTail(excess / Math.Sqrt(Variance));
        }

        return excess < 0 ? 1 : 0;
    }

    /// <summary>The t, in the units of r̂, whose <see cref="GaussianTail"/> is α.</summary>
    /// <param name="falseAlarm">α, at least 1e-300 and below 1.</param>
    public double GaussianThreshold(double falseAlarm) =>
        Mean + Math.Sqrt(Variance) * StandardNormal.InverseUpperTail(RequireFalseAlarm(falseAlarm));

    /// <summary>The moments, the same in every culture. It computes no tail.</summary>
    /// <example><c>mean 0.5, standard deviation 0.07906, skewness 0.164, excess kurtosis 0.0492</c></example>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"mean {Mean:G6}, standard deviation {Math.Sqrt(Variance):G4}, "
            + $"skewness {Skewness:G3}, excess kurtosis {ExcessKurtosis:G3}");

    private static double RequireFalseAlarm(double falseAlarm) => falseAlarm is >= LeastFalseAlarm and < 1
        ? falseAlarm
        : throw Require.OutOfRange(nameof(falseAlarm), falseAlarm, "at least 1e-300 and below 1");
}
