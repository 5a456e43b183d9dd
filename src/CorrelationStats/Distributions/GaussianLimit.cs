namespace CorrelationStats;

/// <summary>How many products a sum needs before its upper tail is Gaussian, to a relative tolerance.</summary>
/// <remarks>
/// A count is enough if |P(sum − mean > kσ)/Q(k) − 1| ≤ tolerance for every k from 0 out to where the Gaussian tail
/// Q(k) equals the false-alarm rate. The least such count is found by bisection on the computed tail.
/// </remarks>
internal static class GaussianLimit
{
    // The largest power of two in a long.
    private const long MaxProducts = 1L << 62;

    // The error is close to a quartic in k, so checking at the ends of a few equal intervals finds its peak.
    private const int Intervals = 8;

    // The search divides the count by this until it is too small. A larger factor takes fewer steps, but could jump
    // over the counts that fail.
    private const int DescentFactor = 8;

    // The bisection stops when the count is known to one part in this many.
    private const int Resolution = 1000;

    public static long ProductsNeeded(ProductDistribution product, double tolerance, double falseAlarm)
    {
        double maxSigmas = StandardNormal.InverseUpperTail(falseAlarm);
        if (product.StandardDeviation == 0)
        {
            return 1;
        }

        if (!IsEnough(MaxProducts))
        {
            throw Require.Invalid(
                nameof(tolerance),
                $"tolerance is {tolerance}, but the Gaussian would need more than 2^62 products to meet it.");
        }

        // The search comes from above, because skewness and kurtosis can cancel by chance at a count that is too small.
        long enough = MaxProducts;
        long tooFew = enough / DescentFactor;
        while (tooFew > 0 && IsEnough(tooFew))
        {
            enough = tooFew;
            tooFew /= DescentFactor;
        }

        while (enough - tooFew > Math.Max(1, tooFew / Resolution))
        {
            long middle = tooFew + (enough - tooFew) / 2;
            if (IsEnough(middle))
            {
                enough = middle;
            }
            else
            {
                tooFew = middle;
            }
        }

        return enough;

        bool IsEnough(long count)
        {
            // The farthest point is the likeliest to fail, so it is checked first.
            for (int i = Intervals; i >= 0; i--)
            {
                if (!IsGaussianAt(product, count, sigmas: maxSigmas * i / Intervals, tolerance))
                {
                    return false;
                }
            }

            return true;
        }
    }

    private static bool IsGaussianAt(ProductDistribution product, long count, double sigmas, double tolerance)
    {
        double excess = sigmas * product.StandardDeviation * Math.Sqrt(count);
        double gaussian = StandardNormal.UpperTail(sigmas);

        // On a lattice the tail is a staircase, which lies between the smooth tail moved half a step either way.
        double halfStep = product.LatticeSpan / 2;
        double highest = product.SmoothTail(count, excess - halfStep);
        double lowest = product.LatticeSpan > 0 ? product.SmoothTail(count, excess + halfStep) : highest;
        return highest <= (1 + tolerance) * gaussian && lowest >= (1 - tolerance) * gaussian;
    }
}
