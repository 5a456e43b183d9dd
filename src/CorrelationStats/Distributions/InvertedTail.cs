namespace CorrelationStats;

/// <summary>
/// The tail of a quantized correlation whose values are too many to list, by <see cref="FourierInversion"/>.
/// </summary>
/// <param name="product">The distribution of one product.</param>
/// <param name="count">The number of products.</param>
/// <param name="mean">The mean product, to as many digits as are known.</param>
internal sealed class InvertedTail(DiscreteProductDistribution product, double count, double mean) : ITail
{
    private readonly Lattice? _lattice = Lattice.Of(product, count);

    public bool IsExact => false;

    public double Above(double threshold)
    {
        // A mean lies between the smallest product and the largest.
        if (threshold < product.Values[0])
        {
            return 1;
        }

        if (threshold >= product.Values[^1])
        {
            return 0;
        }

        if (_lattice is not { } lattice)
        {
            return product.TailByInversion(count, excess: count * (threshold - mean), span: 0, smooth: false);
        }

        // The tail is constant from one point of the lattice to the next, and the inversion gives it halfway between.
        double halfway = lattice.IndexAtOrBelow(threshold) + 0.5;
        double excess = halfway * lattice.Span - count * (mean - lattice.Origin);
        return product.TailByInversion(count, excess, lattice.Span, smooth: false);
    }

    public double Threshold(double falseAlarm)
    {
        double standardError = product.StandardDeviation / Math.Sqrt(count);
        double gaussianGuess = mean + standardError * StandardNormal.InverseUpperTail(falseAlarm);
        if (_lattice is not { } lattice)
        {
            return Crossing.FirstDouble(threshold => Above(threshold) <= falseAlarm, gaussianGuess, standardError);
        }

        double firstIndex = Crossing.FirstInteger(
            index => Above(lattice.Point(index)) <= falseAlarm,
            lattice.IndexAtOrBelow(gaussianGuess),
            standardError * count / lattice.Span);
        return lattice.Point(firstIndex);
    }
}
