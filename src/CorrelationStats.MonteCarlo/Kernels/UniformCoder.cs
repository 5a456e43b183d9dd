using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Codes evenly spaced levels by arithmetic, at a cost that does not depend on their number.</summary>
/// <remarks>
/// Level k of L has the code 2k − (L − 1) + shift, and its weight is that code times a unit. Without the shift, the
/// code is the middle of the level, in half steps from the curve's centre. It is found from the sample's distance to
/// the centre, so that a symmetric curve rounds x and −x alike.
/// </remarks>
internal readonly struct UniformCoder<T> : ICoder<T>
    where T : struct, ILanes<T>
{
    // A lane sums 2 × 63 products in a block, and 126 × 4095² is just below 2³¹.
    private const int LargestCode = 4095;

    // In σ. Rounding to a float moves a threshold by 6e-8 of its distance from the centre, so the centre must lie
    // among the samples.
    private const double FarthestCentre = 8;

    // In σ. These keep the gain and the offset far from the ends of a float's range.
    private const double SmallestStep = 1e-6;
    private const double LargestStep = 1e6;

    // In σ. A threshold may be this far off the even grid, which is well below the rounding of a typical sample.
    private const double ThresholdTolerance = 1e-9;

    // Relative. Weights are used in double precision, so they may be off only by a few roundings.
    private const double WeightTolerance = 1e-15;

    private readonly T _gain;
    private readonly T _offset;
    private readonly T _rounding;
    private readonly T _outermost;
    private readonly T _lowBit;
    private readonly T _shift;

    private UniformCoder(int levels, double step, double centre, int shift)
    {
        _gain = T.Float((float)(2 / step));
        _offset = T.Float((float)(-2 * centre / step));
        _outermost = T.Float(levels - 1);
        _shift = T.Integer(shift);

        // An odd number of levels has the even codes 0, ±2, …: add 1, round down, and clear the lowest bit.
        // An even number has the odd codes ±1, ±3, …: round down, and set the lowest bit.
        _rounding = T.Float(levels % 2);
        _lowBit = T.Integer(1 - levels % 2);
    }

    /// <summary>The coder of a curve and the weight of one unit of its code, or null if it is not uniform.</summary>
    public static (UniformCoder<T> Coder, double Unit)? Fit(CharacteristicCurve curve)
    {
        ImmutableArray<double> thresholds = curve.Thresholds;
        ImmutableArray<double> weights = curve.Weights;
        int count = thresholds.Length;
        if (count == 0)
        {
            return null;
        }

        // The ends of the curve fix the grid. With a single threshold, any step will do.
        double step = count == 1 ? 1 : (thresholds[^1] - thresholds[0]) / (count - 1);
        double centre = (thresholds[0] + thresholds[^1]) / 2;
        double unit = (weights[^1] - weights[0]) / (2 * count);
        double shift = Math.Round((weights[0] + weights[^1]) / (2 * unit));

        bool fits = step is > SmallestStep and < LargestStep
            && Math.Abs(centre) <= FarthestCentre
            && count + Math.Abs(shift) <= LargestCode
            && Enumerable.Range(0, count).All(ThresholdIsOnGrid)
            && Enumerable.Range(0, count + 1).All(WeightIsOnGrid);
        return fits ? (new UniformCoder<T>(count + 1, step, centre, (int)shift), unit) : null;

        bool ThresholdIsOnGrid(int k) => Math.Abs(thresholds[0] + k * step - thresholds[k]) <= ThresholdTolerance;

        bool WeightIsOnGrid(int k) =>
            Math.Abs((2 * k - count + shift) * unit - weights[k]) <= WeightTolerance * Math.Abs(weights[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Code(T value)
    {
        T halfSteps = T.Fma(value, _gain, _offset);
        T distance = halfSteps & T.Integer(int.MaxValue);
        T roundedDown = T.ToInteger(T.Min(distance + _rounding, _outermost));
        T magnitude = T.AndOr(roundedDown, T.Integer(~1), _lowBit);
        return T.AddIntegers(T.ApplySign(magnitude, halfSteps), _shift);
    }
}
