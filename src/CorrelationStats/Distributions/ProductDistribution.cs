namespace CorrelationStats;

/// <summary>The distribution of one product of real parts.</summary>
internal abstract class ProductLaw
{
    public abstract double Deviation { get; }

    public abstract double Skewness { get; }

    public abstract double ExcessKurtosis { get; }

    /// <summary>The greatest common divisor of the differences between products; 0 if they have none.</summary>
    public virtual double Span => 0;

    /// <summary>The tail of the mean of so many products, by the best method that is affordable.</summary>
    public abstract ITail TailOfMean(double count, double mean);

    /// <summary>The chance that a sum exceeds its mean by so much, as a smooth curve: on a lattice, the one that is right halfway between points.</summary>
    public abstract double SmoothTail(double count, double excess);
}
