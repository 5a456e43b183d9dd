using System.Numerics;

namespace CorrelationStats;

/// <summary>The exact distribution of a sum on a lattice, by repeated squaring.</summary>
/// <remarks>Every term is positive, so the far tails keep their relative accuracy, which a Fourier transform would lose.</remarks>
internal static class LatticeConvolution
{
    private const double MaxMultiplications = 4e8;
    private const double Negligible = 1e-315;

    // Masses are held times 2⁵¹⁰, so that hardly any product of two is subnormal, which is slow.
    private static readonly double s_unit = Math.ScaleB(1, 510);

    /// <summary>Null if it would take too long.</summary>
    public static TabulatedTail? Tabulate(DiscreteLaw law, double count, Lattice lattice)
    {
        double steps = Math.Round((law.Values[^1] - law.Values[0]) / law.Span);
        double halfway = Math.Min(steps * count / 2, 2 * StandardNormal.Reach * law.Deviation / law.Span * Math.Sqrt(count / 2));
        if (count > 3 && halfway * halfway > MaxMultiplications)
        {
            return null;
        }

        var one = new Run(Math.Round((law.Values[0] - lattice.Origin) / law.Span), new double[(int)steps + 1]);
        for (int i = 0; i < law.Values.Length; i++)
        {
            one.Masses[(int)Math.Round((law.Values[i] - law.Values[0]) / law.Span)] += law.Probabilities[i] * s_unit;
        }

        double budget = 2 * MaxMultiplications;
        Run? sum = one;
        for (int bit = Math.ILogB(count) - 1; bit >= 0 && sum is not null; bit--)
        {
            sum = Convolve(sum, sum, ref budget);
            if (sum is not null && Math.Floor(Math.ScaleB(count, -bit)) % 2 == 1)
            {
                sum = Convolve(one, sum, ref budget);
            }
        }

        return sum is null ? null : new([.. Enumerable.Range(0, sum.Masses.Length).Select(i => lattice.Point(sum.First + i))], sum.Masses, lattice.Slack);
    }

    private static Run? Convolve(Run a, Run b, ref double budget)
    {
        budget -= (double)(a.Masses.Length - a.Masses.AsSpan().Count(0.0)) * b.Masses.Length;
        if (budget < 0)
        {
            return null;
        }

        var sum = new double[a.Masses.Length + b.Masses.Length - 1];
        for (int i = 0; i < a.Masses.Length; i++)
        {
            if (a.Masses[i] > 0)
            {
                AddMultiple(a.Masses[i], b.Masses, sum.AsSpan(i));
            }
        }

        // Each squaring would double the rounding of the total, so the total is restored.
        double scale = s_unit / sum.Sum(), least = Negligible * s_unit / scale;
        int first = Array.FindIndex(sum, mass => mass > least), last = Array.FindLastIndex(sum, mass => mass > least);
        return new(a.First + b.First + first, Array.ConvertAll(sum[first..(last + 1)], mass => mass * scale));
    }

    private static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> sum)
    {
        int i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sum[i..]) + factor * new Vector<double>(source[i..])).CopyTo(sum[i..]);
        }

        for (; i < source.Length; i++)
        {
            sum[i] += factor * source[i];
        }
    }

    private sealed record Run(double First, double[] Masses);
}
