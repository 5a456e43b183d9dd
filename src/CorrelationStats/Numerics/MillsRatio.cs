namespace CorrelationStats;

/// <summary>Mills' ratio M(z) = P(Z > z)/φ(z), the normal tail over the density, for z ≥ 0, to about 2 ulps.</summary>
/// <remarks>
/// It stays near 1/z where both underflow. It is read from a table of Taylor series, or for large z from a continued
/// fraction. Our own because Math.NET has no scaled erfc, and its erfc is good only to 6e-14 in the far tail.
/// </remarks>
internal static class MillsRatio
{
    // Every z is within 1/16 of a node, where this many terms of the Taylor series give all the digits.
    private const int NodesPerUnit = 8;
    private const int Terms = 12;

    // The continued fraction converges faster as z grows. From here on a short one is enough, and the table can end.
    private const int TableEnd = 10;
    private const int DepthPastTable = 16;

    // The error of the continued fraction falls as exp(−2z·√depth), so the table's nodes need a depth that goes as
    // 1/z². Below the limit a power series takes over; it would cancel at larger z.
    private const int LeastNodeDepth = 20;
    private const double NodeDepthScale = 600;
    private const double PowerSeriesLimit = 0.8;

    // At that limit the terms past this degree are far below an ulp.
    private const int PowerSeriesDegree = 41;

    private static readonly double[] s_taylor = TaylorTable();

    public static double At(double z)
    {
        if (z >= TableEnd)
        {
            return ContinuedFraction(z, DepthPastTable);
        }

        int node = (int)(z * NodesPerUnit + 0.5);
        return Polynomial.Horner(s_taylor.AsSpan(node * Terms, Terms), z - (double)node / NodesPerUnit);
    }

    // M′ = zM − 1 gives every Taylor coefficient about a node from the value there: n·aₙ = z·aₙ₋₁ + aₙ₋₂.
    private static double[] TaylorTable()
    {
        var table = new double[(TableEnd * NodesPerUnit + 1) * Terms];
        for (int node = 0; node <= TableEnd * NodesPerUnit; node++)
        {
            double z = (double)node / NodesPerUnit;
            Span<double> a = table.AsSpan(node * Terms, Terms);
            a[0] = z < PowerSeriesLimit
                ? PowerSeries(z)
                : ContinuedFraction(z, depth: LeastNodeDepth + (int)(NodeDepthScale / (z * z)));
            a[1] = Math.FusedMultiplyAdd(z, a[0], -1);
            for (int n = 2; n < Terms; n++)
            {
                a[n] = (z * a[n - 1] + a[n - 2]) / n;
            }
        }

        return table;
    }

    // M = √(π/2)·exp(z²/2) − z·(1 + z²/3 + z⁴/(3·5) + …).
    private static double PowerSeries(double z)
    {
        double higherTerms = 0;
        for (int n = PowerSeriesDegree; n > 1; n -= 2)
        {
            higherTerms = z * z / n * (1 + higherTerms);
        }

        return Math.FusedMultiplyAdd(Math.Sqrt(2 * Math.PI) / 2, Math.Exp(z * z / 2), -z) - z * higherTerms;
    }

    // Laplace's continued fraction, M = 1/(z + 1/(z + 2/(z + 3/(z + …)))).
    private static double ContinuedFraction(double z, int depth)
    {
        double tail = 0;
        for (int n = depth; n > 0; n--)
        {
            tail = n / (z + tail);
        }

        return 1 / (z + tail);
    }
}
