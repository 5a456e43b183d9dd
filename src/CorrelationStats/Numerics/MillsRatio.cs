namespace CorrelationStats;

/// <summary>Mills' ratio M(z) = Q(z)/φ(z) for z ≥ 0, to about two ulps.</summary>
/// <remarks>Our own because Math.NET has no scaled erfc, and its erfc is good only to 6e-14 in the far tail.</remarks>
internal static class MillsRatio
{
    private const int NodesPerUnit = 8;
    private const int TableEnd = 10;
    private const int Terms = 12;

    private static readonly double[] s_taylor = TaylorTable();

    public static double At(double z)
    {
        if (z >= TableEnd)
        {
            return ContinuedFraction(z, depth: 16);
        }

        int node = (int)(z * NodesPerUnit + 0.5);
        return Polynomial.Horner(s_taylor.AsSpan(node * Terms, Terms), z - (double)node / NodesPerUnit);
    }

    // M′ = zM − 1 gives every Taylor coefficient about a node from the value there.
    private static double[] TaylorTable()
    {
        var table = new double[(TableEnd * NodesPerUnit + 1) * Terms];
        for (int node = 0; node <= TableEnd * NodesPerUnit; node++)
        {
            double z = (double)node / NodesPerUnit;
            Span<double> a = table.AsSpan(node * Terms, Terms);
            a[0] = z < 0.8 ? PowerSeries(z) : ContinuedFraction(z, depth: 20 + (int)(600 / (z * z)));
            a[1] = Math.FusedMultiplyAdd(z, a[0], -1);
            for (int n = 2; n < Terms; n++)
            {
                a[n] = (z * a[n - 1] + a[n - 2]) / n;
            }
        }

        return table;
    }

    private static double PowerSeries(double z)
    {
        double odd = 0;
        for (int n = 41; n > 1; n -= 2)
        {
            odd = z * z / n * (1 + odd);
        }

        return Math.FusedMultiplyAdd(Math.Sqrt(2 * Math.PI) / 2, Math.Exp(z * z / 2), -z) - z * odd;
    }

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
