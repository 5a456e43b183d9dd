using System.Buffers;

namespace CorrelationStats;

/// <summary>A curve described by the magnitude of its input: for each range of |x|, a weight for each sign.</summary>
/// <remarks>
/// This form serves an input of any σ, so it keeps every finite threshold, whereas a <see cref="StepFunction"/> drops
/// those that a unit input cannot reach. Thresholds at +h and −h share one entry, which halves the work on a
/// symmetric quantizer.
/// </remarks>
internal sealed class FoldedCurve
{
    // Enough for the edges of any eight-bit quantizer, and only 6 kB.
    private const int MaxDoublesOnStack = 3 * 256;

    // The Hermite coefficients of steps at +h and −h are equal at odd orders, and opposite at even orders. So the odd
    // orders need only the sum of the two jumps at each edge, and the even orders only their difference.
    private readonly double[] _oddJumps;
    private readonly double[] _evenJumps;

    public FoldedCurve(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> weights)
    {
        (Edges, Above, Below) = Fold(thresholds, weights);
        _oddJumps = new double[HermiteSteps.PaddedLength(Edges.Length)];
        _evenJumps = new double[_oddJumps.Length];

        double jumpAtZero = Above[0] - Below[0];
        _oddJumps[0] = jumpAtZero;
        Rises = jumpAtZero > 0;
        Falls = jumpAtZero < 0;
        LargestJump = Math.Abs(jumpAtZero);
        for (int k = 1; k < Edges.Length; k++)
        {
            // Both are taken in the direction of rising x.
            double jumpAbove = Above[k] - Above[k - 1];
            double jumpBelow = Below[k - 1] - Below[k];
            _oddJumps[k] = jumpAbove + jumpBelow;
            _evenJumps[k] = jumpAbove - jumpBelow;
            Rises |= jumpAbove > 0 || jumpBelow > 0;
            Falls |= jumpAbove < 0 || jumpBelow < 0;
            LargestJump = Math.Max(LargestJump, Math.Max(Math.Abs(jumpAbove), Math.Abs(jumpBelow)));
        }

        HasOddPart = Array.Exists(_oddJumps, jump => jump != 0);
        HasEvenPart = Array.Exists(_evenJumps, jump => jump != 0);
    }

    /// <summary>The |x| at which each range starts, ascending from 0. The last range has no end.</summary>
    public double[] Edges { get; }

    /// <summary>The weight in each range for a positive input.</summary>
    public double[] Above { get; }

    /// <summary>The weight in each range for a negative input.</summary>
    public double[] Below { get; }

    /// <summary>Whether the output steps up anywhere as the input rises.</summary>
    public bool Rises { get; }

    /// <summary>Whether the output steps down anywhere as the input rises.</summary>
    public bool Falls { get; }

    /// <summary>Whether X̂(x) − X̂(−x) is anywhere other than zero.</summary>
    public bool HasOddPart { get; }

    /// <summary>Whether X̂(x) + X̂(−x) is other than a constant.</summary>
    public bool HasEvenPart { get; }

    /// <summary>Whether X̂(−x) = −X̂(x).</summary>
    public bool IsAntisymmetric => !HasEvenPart && Above[0] == -Below[0];

    /// <summary>The magnitude of the largest step.</summary>
    public double LargestJump { get; }

    /// <summary>Whether the only step is at zero, so that the output does not depend on σ.</summary>
    public bool IsSignOnly => Edges.Length == 1;

    /// <summary>⟨X̂⟩ for a zero-mean input of the given σ; exactly zero for an antisymmetric curve.</summary>
    /// <remarks>The mean of the innermost weights, plus Σ (jump at h − jump at −h)·P(Z > h/σ).</remarks>
    public double Mean(double sigma)
    {
        CompensatedSum sum = default;
        sum.Add((Above[0] + Below[0]) / 2);
        for (int k = 1; HasEvenPart && k < Edges.Length; k++)
        {
            // The tail is the slow part.
            sum.Add(_evenJumps[k] == 0 ? 0 : _evenJumps[k] * StandardNormal.UpperTail(Edges[k] / sigma));
        }

        return sum.Value;
    }

    /// <summary>The Hermite coefficients cₙ = ⟨X̂·Heₙ⟩/√n! for a zero-mean input of the given σ.</summary>
    /// <param name="sigma">The input's standard deviation, in the units of the thresholds.</param>
    /// <param name="odd">Is filled with c₁, c₃…; of any length.</param>
    /// <param name="even">Is filled with c₂, c₄…; of any length.</param>
    /// <remarks>Allocates nothing. c₁ is the B of Gwinn (2004), eq. 38.</remarks>
    public void Expand(double sigma, Span<double> odd, Span<double> even)
    {
        int length = HermiteSteps.StorageLength(Edges.Length);
        double[]? rented = length <= MaxDoublesOnStack ? null : ArrayPool<double>.Shared.Rent(length);
        rented.AsSpan().Clear();
        Span<double> storage = rented is null ? stackalloc double[length] : rented;
        var steps = new HermiteSteps(Edges, sigma, storage);
        int terms = Math.Max(odd.Length, even.Length);
        for (int term = 0; term < terms; term++)
        {
            (double oddCoefficient, double evenCoefficient) = steps.SumTwoOrders(_oddJumps, _evenJumps);
            if (term < odd.Length)
            {
                odd[term] = oddCoefficient;
            }

            if (term < even.Length)
            {
                even[term] = evenCoefficient;
            }
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    // A range starts at 0, and at each |threshold| where the weight changes on either side.
    private static (double[] Edges, double[] Above, double[] Below) Fold(
        ReadOnlySpan<double> thresholds, ReadOnlySpan<double> weights)
    {
        var magnitudes = new SortedSet<double> { 0 };
        foreach (double threshold in thresholds)
        {
            if (double.IsFinite(threshold))
            {
                magnitudes.Add(Math.Abs(threshold));
            }
        }

        List<double> edges = [], above = [], below = [];
        foreach (double edge in magnitudes)
        {
            // An input on a threshold takes the upper level, so the negative side is read just below −edge.
            double weightAbove = weights[Grid.CountUpTo(thresholds, edge)];
            double weightBelow = weights[Grid.CountUpTo(thresholds, Math.BitDecrement(-edge))];
            if (edge == 0 || weightAbove != above[^1] || weightBelow != below[^1])
            {
                edges.Add(edge);
                above.Add(weightAbove);
                below.Add(weightBelow);
            }
        }

        return ([.. edges], [.. above], [.. below]);
    }
}
