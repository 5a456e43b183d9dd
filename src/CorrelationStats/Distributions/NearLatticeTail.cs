namespace CorrelationStats;

/// <summary>The tail for products that just miss a lattice, as those of the weights 0.33333 and 1 do.</summary>
/// <remarks>
/// Write each product as origin + span·(k + d), with k a whole number and d a small residual. The sums then form
/// clusters about the values of Σk, too narrow for <see cref="FourierInversion"/> to resolve. The inversion is
/// therefore applied to the products k + g·d, whose residuals are magnified by a gain g. So long as the wider clusters
/// do not overlap, the sums stay in the same order, and every tail is the same at the corresponding threshold.
/// </remarks>
/// <param name="product">The distribution of the true products.</param>
/// <param name="count">The number of products.</param>
/// <param name="origin">The product at k = 0.</param>
/// <param name="span">The step of the nearby lattice.</param>
/// <param name="gain">g, above 1.</param>
/// <param name="magnified">The tail of the mean of k + g·d.</param>
internal sealed class NearLatticeTail(
    DiscreteProductDistribution product, double count, double origin, double span, double gain, ITail magnified) : ITail
{
    // The tail drops at each cluster. With more lattice steps in the range of the products, or more products in the
    // sum, each drop is under a percent of any tail down to 1e-12, and may be blurred.
    private const int MaxSteps = 1024;
    private const double MaxCount = 1e7;

    // The half step from a cluster's centre to its boundary holds this many of its standard deviations, plus this many
    // times the largest residual. A Gaussian tail that far out underflows.
    private const double Clearance = 40;

    public bool IsExact => false;

    /// <summary>
    /// The tail for the coarsest nearby lattice. Null if the products are on a lattice, or near none.
    /// </summary>
    public static NearLatticeTail? Of(DiscreteProductDistribution product, double count)
    {
        bool mayBeNear = product.LatticeSpan == 0 && product.StandardDeviation > 0 && count <= MaxCount;
        if (!mayBeNear)
        {
            return null;
        }

        double[] values = product.Values;
        double[] probabilities = product.Probabilities;
        var indices = new double[values.Length];
        var residuals = new double[values.Length];
        for (int steps = 1; steps <= MaxSteps; steps++)
        {
            // Cut the range of the products into so many steps, and give each product its nearest point.
            for (int i = 0; i < values.Length; i++)
            {
                indices[i] = Math.Round((values[i] - product.Mode) / (values[^1] - values[0]) * steps);
            }

            (double origin, double span) = FitLattice(product, indices);
            double largestResidual = 0;
            for (int i = 0; i < values.Length; i++)
            {
                residuals[i] = (values[i] - origin) / span - indices[i];
                largestResidual = Math.Max(largestResidual, Math.Abs(residuals[i]));
            }

            // The largest gain that keeps the clusters apart. If it is below 1, this lattice is not near enough.
            // It solves gain·Clearance·(clusterSigma + largestResidual) = ½, in lattice steps.
            double clusterSigma = Math.Sqrt(count * Sums.Variance(probabilities, residuals, 0));
            double gain = 0.5 / Clearance / (clusterSigma + largestResidual);
            if (gain > 1 && double.IsFinite(gain))
            {
                var outcomes = probabilities.Select((p, i) => (indices[i] + gain * residuals[i], p));
                var magnifiedProduct = DiscreteProductDistribution.Of(outcomes);
                var magnifiedTail = new InvertedTail(magnifiedProduct, count, magnifiedProduct.Mean);
                return new NearLatticeTail(product, count, origin, span, gain, magnifiedTail);
            }
        }

        return null;
    }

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

        // The threshold's distance from the nearest cluster is magnified too, but not into the next cluster.
        double sumInSteps = count * (threshold - origin) / span;
        double cluster = Math.Round(sumInSteps);
        double magnifiedResidual = Math.Clamp(gain * (sumInSteps - cluster), -0.5, 0.5);
        return magnified.Above((cluster + magnifiedResidual) / count);
    }

    public double Threshold(double falseAlarm)
    {
        double standardError = product.StandardDeviation / Math.Sqrt(count);
        double gaussianGuess = product.Mean + standardError * StandardNormal.InverseUpperTail(falseAlarm);
        return Crossing.FirstDouble(threshold => Above(threshold) <= falseAlarm, gaussianGuess, standardError);
    }

    // The least-squares line, product ≈ origin + span·index. It makes the clusters as narrow as they can be.
    private static (double Origin, double Span) FitLattice(DiscreteProductDistribution product, double[] indices)
    {
        double meanIndex = Sums.Dot(product.Probabilities, indices);
        double covariance = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            covariance += product.Probabilities[i] * (indices[i] - meanIndex) * (product.Values[i] - product.Mean);
        }

        double span = covariance / Sums.Variance(product.Probabilities, indices, meanIndex);
        return (product.Mean - span * meanIndex, span);
    }
}
