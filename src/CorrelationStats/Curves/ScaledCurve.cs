using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>A quantizer as an input of some σ sees it, with its thresholds in units of that σ.</summary>
/// <remarks>It is <see cref="CharacteristicCurve.ForInput"/> without the copy, so it allocates nothing.</remarks>
internal readonly struct ScaledCurve
{
    private readonly CharacteristicCurve _curve;
    private readonly double _scale;

    /// <param name="curve">The quantizer.</param>
    /// <param name="sigma">The input's standard deviation, in the units of the thresholds.</param>
    /// <param name="power">The mean square output at that σ.</param>
    public ScaledCurve(CharacteristicCurve curve, double sigma, double power)
    {
        _curve = curve;
        _scale = 1 / sigma;
        double jump = curve.Folded.LargestJump;
        IsFine = power >= 100 * jump * jump;
        Rarity = Math.Clamp(2 * Math.Log(jump * jump / power), 0, Math.Pow(StandardNormal.UnderflowLimit, 2));
    }

    private ScaledCurve(in ScaledCurve original, double scale)
    {
        this = original;
        _scale = scale;
    }

    /// <summary>The number of thresholds.</summary>
    public int Count => _curve.Thresholds.Length;

    /// <summary>
    /// How far out in the tails the power comes from, as a square of so many σ. It is near 0 at a good input level, and
    /// near h² for an input that seldom reaches its first threshold h.
    /// </summary>
    public double Rarity { get; }

    /// <summary>Whether no jump is above a tenth of the root mean square output.</summary>
    public bool IsFine { get; }

    /// <summary>Whether X̂(−x) = −X̂(x).</summary>
    public bool IsAntisymmetric => _curve.Folded.IsAntisymmetric;

    /// <summary>The curve X̂(−x).</summary>
    public ScaledCurve Mirrored => new(this, -_scale);

    /// <summary>The thresholds ascend with the index. Past the last comes +∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Threshold(int index) => index < Count
        ? _curve.Thresholds[_scale > 0 ? index : Count - 1 - index] * _scale
        : double.PositiveInfinity;

    /// <summary>The output just below the threshold of the same index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int level) => _curve.Weights[_scale > 0 ? level : Count - level];
}
