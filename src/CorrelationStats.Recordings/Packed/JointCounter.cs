namespace CorrelationStats.Recordings;

/// <summary>Counts the pairs of codes in two packed streams, without allocating.</summary>
internal static class JointCounter
{
    /// <summary>Adds the first <paramref name="values"/> pairs to counts[(xCode &lt;&lt; bits) | yCode].</summary>
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, int values, Span<long> counts)
    {
        for (int n = 0; n < values; n++)
        {
            counts[(Codes.At(x, bits, n) << bits) | Codes.At(y, bits, n)]++;
        }
    }
}
