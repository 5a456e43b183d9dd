namespace CorrelationStats;

/// <summary>The upper tail of a mean of products, and its inverse.</summary>
internal interface ITail
{
    bool IsExact { get; }

    double Above(double threshold);

    double Threshold(double falseAlarm);
}
