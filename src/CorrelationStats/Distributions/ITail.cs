namespace CorrelationStats;

/// <summary>The upper tail of the mean of a fixed number of products, and its inverse.</summary>
internal interface ITail
{
    /// <summary>Whether every tail down to 1e-300 is good to about nine digits.</summary>
    bool IsExact { get; }

    /// <summary>The probability that the mean is strictly above a finite threshold.</summary>
    double Above(double threshold);

    /// <summary>The smallest threshold for which <see cref="Above"/> is at most the given probability.</summary>
    double Threshold(double falseAlarm);
}
