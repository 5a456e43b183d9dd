using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The Hermite coefficients of a unit step at each of several thresholds, one order after another.</summary>
/// <remarks>
/// The coefficient of order n ≥ 1 of a step at h is cₙ = φ(h)·Heₙ₋₁(h)/√n!, where φ is the normal density and He
/// is the probabilists' Hermite polynomial. A curve is a sum of steps, so its coefficients are these, weighted by its
/// jumps. They follow from c₁ = φ(h) by the recurrence cₙ₊₁ = h·cₙ/√(n + 1) − cₙ₋₁·(n − 1)/√(n(n + 1)).
/// With this normalization no value exceeds 1, and the recurrence is stable.
/// </remarks>
internal ref struct HermiteSteps
{
    // The square roots in the recurrence cost more than a step of it, so the orders in common use are tabulated.
    private const int TabulatedOrders = 256;

    private static readonly Recurrence[] s_recurrences =
        [.. Enumerable.Range(1, TabulatedOrders).Select(order => new Recurrence(order))];

    private readonly int _count;

    // All three are padded with zeros to whole vectors.
    private readonly Span<double> _thresholds;
    private Span<double> _current;
    private Span<double> _previous;

    private int _order = 1;

    /// <summary>Starts at order 1, for ascending thresholds that a unit normal input can reach.</summary>
    public HermiteSteps(ReadOnlySpan<double> thresholds)
        : this(thresholds, sigma: 1, new double[StorageLength(thresholds.Length)])
    {
    }

    /// <summary>Starts at order 1, for an input of any σ, without allocating.</summary>
    /// <param name="thresholds">Ascending. Those too high for the input to reach are left out.</param>
    /// <param name="sigma">The input's standard deviation, in the units of the thresholds.</param>
    /// <param name="storage">As many zeros as <see cref="StorageLength"/> asks for.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HermiteSteps(ReadOnlySpan<double> thresholds, double sigma, Span<double> storage)
    {
        int padded = PaddedLength(thresholds.Length);
        _thresholds = storage[..padded];
        _current = storage.Slice(padded, padded);
        _previous = storage.Slice(2 * padded, padded);
        for (; _count < thresholds.Length && thresholds[_count] / sigma < StandardNormal.UnderflowLimit; _count++)
        {
            _thresholds[_count] = thresholds[_count] / sigma;
            _current[_count] = StandardNormal.Density(_thresholds[_count]);
        }
    }

    /// <summary>The coefficient of the current order, for each threshold.</summary>
    public readonly ReadOnlySpan<double> Current => _current[.._count];

    /// <summary>A number of thresholds, rounded up to whole vectors.</summary>
    public static int PaddedLength(int thresholds) =>
        (thresholds + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The number of doubles that hold the thresholds and two orders of coefficients.</summary>
    public static int StorageLength(int thresholds) => 3 * PaddedLength(thresholds);

    /// <summary>cₙ₊₁ for sixteen thresholds, from cₙ and cₙ₋₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SixteenDoubles Next(
        int n, SixteenDoubles thresholds, SixteenDoubles current, SixteenDoubles previous) =>
        s_recurrences[n - 1].Next(thresholds, current, previous);

    /// <summary>Moves on to the next order.</summary>
    public void Advance()
    {
        Recurrence recurrence = RecurrenceAt(_order);
        Span<double> next = _previous;
        for (int i = 0; i < _count; i += Vector<double>.Count)
        {
            Vector<double> thresholds = new(_thresholds[i..]);
            recurrence.Next(thresholds, new(_current[i..]), new(_previous[i..])).CopyTo(next[i..]);
        }

        _previous = _current;
        _current = next;
        _order++;
    }

    /// <summary>Σ jump·cₙ at the current order, which is odd, and at the next; then moves on by two orders.</summary>
    /// <remarks>
    /// One pass does both sums and both steps, because an array correction does this for every input and channel.
    /// The jumps are padded with zeros to <see cref="PaddedLength"/>.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Odd, double Even) SumTwoOrders(double[] oddJumps, double[] evenJumps)
    {
        Recurrence toEven = RecurrenceAt(_order);
        Recurrence toOdd = RecurrenceAt(_order + 1);
        Vector<double> oddSum = default, evenSum = default;
        for (int i = 0; i < _count; i += Vector<double>.Count)
        {
            Vector<double> thresholds = new(_thresholds[i..]);
            Vector<double> odd = new(_current[i..]);
            Vector<double> even = toEven.Next(thresholds, odd, new(_previous[i..]));
            oddSum += odd * new Vector<double>(oddJumps, i);
            evenSum += even * new Vector<double>(evenJumps, i);
            even.CopyTo(_previous[i..]);
            toOdd.Next(thresholds, even, odd).CopyTo(_current[i..]);
        }

        _order += 2;
        return (Vector.Sum(oddSum), Vector.Sum(evenSum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Recurrence RecurrenceAt(int order) =>
        order <= TabulatedOrders ? s_recurrences[order - 1] : new Recurrence(order);

    /// <summary>The step of the recurrence from order n to order n + 1.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Recurrence(int n)
    {
        private readonly double _currentFactor = 1 / Math.Sqrt(n + 1);
        private readonly double _previousFactor = (n - 1) / Math.Sqrt(n * (n + 1.0));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Next(Vector<double> thresholds, Vector<double> current, Vector<double> previous) =>
            _currentFactor * thresholds * current - _previousFactor * previous;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SixteenDoubles Next(SixteenDoubles thresholds, SixteenDoubles current, SixteenDoubles previous) =>
            SixteenDoubles.MultiplyAdd(_currentFactor * thresholds, current, -_previousFactor * previous);
    }
}
