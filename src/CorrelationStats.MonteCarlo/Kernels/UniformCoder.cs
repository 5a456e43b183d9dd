using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Codes evenly spaced levels by arithmetic, at a cost that does not depend on their number.</summary>
/// <remarks>
/// The code is the weight in half steps. It is found from the distance to the curve's centre, so that a symmetric curve
/// rounds x and −x alike.
/// </remarks>
internal readonly struct UniformCoder<T> : ICoder<T>
    where T : struct, ILanes<T>
{
    // 2 · BlockSteps · 4095² is just below 2³¹.
    private const int LargestCode = 4095;

    // A float's rounding moves a threshold by 6e-8 of its distance from the centre, so the centre must lie among the samples.
    private const double FarthestCentre = 8;

    private readonly T _gain, _offset, _rounding, _limit, _lowBit, _shift;

    private UniformCoder(int levels, double step, double centre, int shift)
    {
        (_gain, _offset) = (T.Float((float)(2 / step)), T.Float((float)(-2 * centre / step)));
        (_rounding, _lowBit) = (T.Float(levels % 2), T.Integer(1 - levels % 2));
        (_limit, _shift) = (T.Float(levels - 1), T.Integer(shift));
    }

    /// <summary>The coder of a curve and the weight of one unit of its code, or null if the curve is not uniform.</summary>
    public static (UniformCoder<T> Coder, double Unit)? Fit(CharacteristicCurve curve)
    {
        ImmutableArray<double> thresholds = curve.Thresholds, weights = curve.Weights;
        int steps = thresholds.Length;
        if (steps == 0)
        {
            return null;
        }

        double step = steps == 1 ? 1 : (thresholds[^1] - thresholds[0]) / (steps - 1), centre = (thresholds[0] + thresholds[^1]) / 2;
        double unit = (weights[^1] - weights[0]) / (2 * steps), shift = Math.Round((weights[0] + weights[^1]) / (2 * unit));
        if (!(step is > 1e-6 and < 1e6 && Math.Abs(centre) <= FarthestCentre && steps + Math.Abs(shift) <= LargestCode))
        {
            return null;
        }

        bool even = Enumerable.Range(0, steps).All(k => Math.Abs(thresholds[0] + k * step - thresholds[k]) <= 1e-9)
            && Enumerable.Range(0, steps + 1).All(k => Math.Abs((2 * k - steps + shift) * unit - weights[k]) <= 1e-15 * Math.Abs(weights[k]));
        return even ? (new UniformCoder<T>(steps + 1, step, centre, (int)shift), unit) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Code(T value)
    {
        // An odd number of levels has the even codes 0, ±2, …, and an even number has the odd codes ±1, ±3, ….
        T halfSteps = T.Fma(value, _gain, _offset);
        T size = T.ToInteger(T.Min((halfSteps & T.Integer(int.MaxValue)) + _rounding, _limit));
        return T.AddIntegers(T.ApplySign(T.AndOr(size, T.Integer(~1), _lowBit), halfSteps), _shift);
    }
}
