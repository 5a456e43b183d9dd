using System.Numerics;

namespace CorrelationStats;

/// <summary>A curve folded about zero into shells of |x|: the form in which it serves an input of any σ with no allocation.</summary>
/// <remarks>It keeps every finite threshold, where a <see cref="StepFunction"/> drops those that a unit input cannot reach.</remarks>
internal sealed class FoldedCurve
{
    // The factors of the recurrence cost more than a step of it, and every input needs the first few.
    private static readonly (double First, double Second)[] s_recurrence = [.. Enumerable.Range(1, 256).Select(HermiteSteps.Recurrence)];

    // Padded with zeros to whole vectors.
    private readonly double[] _oddJumps, _evenJumps;

    public FoldedCurve(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> weights)
    {
        var distances = new SortedSet<double> { 0 };
        foreach (double threshold in thresholds)
        {
            distances.Add(double.IsFinite(threshold) ? Math.Abs(threshold) : 0);
        }

        List<double> edges = [], above = [], below = [];
        foreach (double edge in distances)
        {
            double up = weights[Grid.CountUpTo(thresholds, edge)], down = weights[Grid.CountUpTo(thresholds, Math.BitDecrement(-edge))];
            if (edge == 0 || up != above[^1] || down != below[^1])
            {
                edges.Add(edge);
                above.Add(up);
                below.Add(down);
            }
        }

        (Edges, Above, Below) = ([.. edges], [.. above], [.. below]);
        int padded = (edges.Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_oddJumps, _evenJumps) = (new double[padded], new double[padded]);
        bool rises = Above[0] > Below[0], falls = Above[0] < Below[0];
        _oddJumps[0] = Above[0] - Below[0];
        for (int k = 1; k < Edges.Length; k++)
        {
            double right = Above[k] - Above[k - 1], left = Below[k - 1] - Below[k];
            (_oddJumps[k], _evenJumps[k]) = (right + left, right - left);
            rises |= right > 0 || left > 0;
            falls |= right < 0 || left < 0;
            HasEvenPart |= right != left;
        }

        (Rises, Falls, HasOddPart) = (rises, falls, Array.Exists(_oddJumps, jump => jump != 0));
    }

    /// <summary>The inner edge of each shell, ascending from 0.</summary>
    public double[] Edges { get; }

    /// <summary>The weight in each shell for a positive input.</summary>
    public double[] Above { get; }

    /// <summary>The weight in each shell for a negative input.</summary>
    public double[] Below { get; }

    public bool Rises { get; }

    public bool Falls { get; }

    /// <summary>Whether the curve is other than symmetric.</summary>
    public bool HasOddPart { get; }

    /// <summary>Whether the curve is other than antisymmetric plus a constant.</summary>
    public bool HasEvenPart { get; }

    /// <summary>Whether the only step is at zero, so that the output does not depend on σ.</summary>
    public bool IsSignOnly => Edges.Length == 1;

    /// <summary>⟨X̂⟩, exactly zero for an antisymmetric curve.</summary>
    public double Mean(double sigma)
    {
        CompensatedSum sum = default;
        sum.Add((Above[0] + Below[0]) / 2);
        for (int k = 1; k < Edges.Length; k++)
        {
            sum.Add(_evenJumps[k] == 0 ? 0 : _evenJumps[k] * StandardNormal.UpperTail(Edges[k] / sigma));
        }

        return sum.Value;
    }

    /// <summary>Fills <paramref name="odd"/> with the Hermite coefficients c₁, c₃… and <paramref name="even"/> with c₂, c₄…</summary>
    public void Expand(double sigma, Span<double> odd, Span<double> even)
    {
        int lanes = Vector<double>.Count, padded = _oddJumps.Length, terms = Math.Max(odd.Length, even.Length);
        Span<double> state = padded <= 128 ? stackalloc double[3 * padded] : new double[3 * padded];
        Span<double> scaled = state[..padded], odds = state.Slice(padded, padded), evens = state[(2 * padded)..];
        int reached = 0;
        for (; reached < Edges.Length && Edges[reached] / sigma < StandardNormal.Reach; reached++)
        {
            scaled[reached] = Edges[reached] / sigma;
            odds[reached] = StandardNormal.Density(scaled[reached]);
        }

        for (int term = 0; term < terms; term++)
        {
            (double first, double second) = Recurrence(2 * term + 1);
            (double third, double fourth) = Recurrence(2 * term + 2);
            Vector<double> oddSum = default, evenSum = default;
            for (int k = 0; k < reached; k += lanes)
            {
                Vector<double> h = new(scaled[k..]), current = new(odds[k..]);
                Vector<double> next = first * h * current - second * new Vector<double>(evens[k..]);
                oddSum += current * new Vector<double>(_oddJumps, k);
                evenSum += next * new Vector<double>(_evenJumps, k);
                next.CopyTo(evens[k..]);
                (third * h * next - fourth * current).CopyTo(odds[k..]);
            }

            if (term < odd.Length)
            {
                odd[term] = Vector.Sum(oddSum);
            }

            if (term < even.Length)
            {
                even[term] = Vector.Sum(evenSum);
            }
        }
    }

    private static (double First, double Second) Recurrence(int n) => n <= s_recurrence.Length ? s_recurrence[n - 1] : HermiteSteps.Recurrence(n);
}
