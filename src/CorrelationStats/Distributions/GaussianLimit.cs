namespace CorrelationStats;

/// <summary>How many products a sum needs before its upper tail is Gaussian.</summary>
internal static class GaussianLimit
{
    private const long MaxProducts = 1L << 62;

    // The error is close to a quartic in the distance from the mean, so a few points find its peak.
    private const int Intervals = 8;

    public static long Products(ProductLaw law, double tolerance, double falseAlarm)
    {
        double reach = StandardNormal.InverseUpperTail(falseAlarm);
        if (law.Deviation == 0)
        {
            return 1;
        }

        if (!Holds(MaxProducts))
        {
            throw Require.Invalid(nameof(tolerance), $"tolerance is {tolerance}, but the Gaussian would need more than 2^62 products to meet it.");
        }

        // From above, because skewness and kurtosis can cancel by chance at a smaller count.
        long enough = MaxProducts, few = enough / 8;
        while (few > 0 && Holds(few))
        {
            (enough, few) = (few, few / 8);
        }

        while (enough - few > Math.Max(1, few / 1000))
        {
            long middle = few + (enough - few) / 2;
            (few, enough) = Holds(middle) ? (few, middle) : (middle, enough);
        }

        return enough;

        // A lattice's staircase lies between the smooth tail moved half a step either way.
        bool Holds(long count) => Enumerable.Range(0, Intervals + 1).All(i =>
        {
            double z = reach * (Intervals - i) / Intervals, excess = z * law.Deviation * Math.Sqrt(count), gaussian = StandardNormal.UpperTail(z);
            double most = law.SmoothTail(count, excess - law.Span / 2), least = law.Span > 0 ? law.SmoothTail(count, excess + law.Span / 2) : most;
            return most <= (1 + tolerance) * gaussian && least >= (1 - tolerance) * gaussian;
        });
    }
}
