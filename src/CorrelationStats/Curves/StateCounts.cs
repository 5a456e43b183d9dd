using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The histogram of one quantized stream: its checks, and the thresholds that it implies.</summary>
internal static class StateCounts
{
    /// <summary>The number of samples, once the counts have been checked.</summary>
    public static long Total(ReadOnlySpan<long> counts, [CallerArgumentExpression(nameof(counts))] string name = "")
    {
        if (counts.Length > CharacteristicCurve.MaxLevels)
        {
            throw Require.Invalid(
                name, $"{name} has {counts.Length} levels, but the limit is {CharacteristicCurve.MaxLevels}.");
        }

        long total = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            if (counts[i] < 0)
            {
                throw Require.OutOfRange(name, $"{counts[i]} at [{i}]", "at least 0");
            }

            total = Add(total, counts[i], name);
        }

        return total > 0 ? total : throw NoSamples(name);
    }

    /// <summary>The thresholds, in units of σ, that give each level its share of <paramref name="total"/>.</summary>
    /// <remarks>Each is the normal quantile of the share of the samples that lie below it.</remarks>
    public static double[] Thresholds(ReadOnlySpan<long> counts, long total)
    {
        var thresholds = new double[counts.Length - 1];
        long below = 0;
        double previous = double.NegativeInfinity;
        for (int i = 0; i < thresholds.Length; i++)
        {
            below += counts[i];
            long above = total - below;

            // Work from the smaller share, whose digits the larger would round away.
            double tail = (double)Math.Min(below, above) / total;
            double distance = below == above ? 0 : StandardNormal.InverseUpperTail(tail);

            // Shares an ulp apart can give thresholds that round out of order.
            thresholds[i] = Math.Max(previous, below < above ? -distance : distance);
            previous = thresholds[i];
        }

        return thresholds;
    }

    /// <summary>Adds a count to a total, with an error that names the parameter if the sum would overflow.</summary>
    public static long Add(long total, long count, string name) =>
        count <= long.MaxValue - total
            ? total + count
            : throw Require.Invalid(name, $"{name} adds up to more than the limit of {long.MaxValue} samples.");

    public static ArgumentException NoSamples(string name) =>
        Require.Invalid(name, $"{name} holds no samples, but must hold at least one.");
}
