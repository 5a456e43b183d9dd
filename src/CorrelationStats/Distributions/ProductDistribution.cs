namespace CorrelationStats;

/// <summary>The distribution of the product of one pair of real samples.</summary>
/// <remarks>
/// A correlation of N real samples is the mean of N such products. The real part of a correlation of N complex samples
/// is the mean of 2N, because at a real ρ the real and imaginary parts are independent: Gwinn (2004), eqs. 8 and 21.
/// Throughout this folder, "count" is the number of products, and "excess" is how far their sum lies above its mean.
/// A count is a double because 2N can exceed the range of a long.
/// </remarks>
internal abstract class ProductDistribution
{
    /// <summary>A probability whose logarithm is below this is less than the smallest double.</summary>
    public const double LogUnderflow = -745;

    public abstract double StandardDeviation { get; }

    public abstract double Skewness { get; }

    public abstract double ExcessKurtosis { get; }

    /// <summary>The greatest common divisor of the differences between products; 0 if they have none.</summary>
    public virtual double LatticeSpan => 0;

    /// <summary>The tail of the mean of so many products, by the most exact method that is quick enough.</summary>
    /// <param name="count">The number of products.</param>
    /// <param name="mean">The mean product Υ_XY, to full precision.</param>
    public abstract ITail TailOfMean(double count, double mean);

    /// <summary>The probability that a sum exceeds its mean by more than so much, as a smooth curve.</summary>
    /// <remarks>On a lattice the true tail is a staircase, which this curve meets halfway between the points.</remarks>
    public abstract double SmoothTail(double count, double excess);
}
