using System.Collections.Immutable;

namespace CorrelationStats;

public sealed partial class CharacteristicCurve
{
    /// <summary>The sign of the input: weights −1 and 1.</summary>
    public static CharacteristicCurve TwoLevel { get; } = new([0.0], [-1.0, 1.0]);

    /// <summary>The names that <see cref="Preset"/> knows.</summary>
    public static ImmutableArray<string> PresetNames { get; } =
        ["vlba", "paper", "mwa", "chime", "meerkat", "gbt3", "gbt9"];

    /// <summary>Weights −1, 0 and 1.</summary>
    /// <param name="threshold">The magnitude, in units of σ, below which the output is 0; at least 0.</param>
    public static CharacteristicCurve ThreeLevel(double threshold)
    {
        Require.AtLeast(threshold, 0);
        return new([-threshold, threshold], [-1.0, 0.0, 1.0]);
    }

    /// <summary>A sign bit and a magnitude bit: weights −n, −1, 1 and n.</summary>
    /// <param name="threshold">v₀, the magnitude in units of σ above which the weight is n; at least 0.</param>
    /// <param name="highWeight">n, in [0, 1e30].</param>
    /// <remarks>The threshold comes first: v₀ = 1 and n = 3 is <c>FourLevel(1, 3)</c>.</remarks>
    public static CharacteristicCurve FourLevel(double threshold, double highWeight)
    {
        Require.AtLeast(threshold, 0);
        Require.InRange(highWeight, 0, MaxWeight);
        return new([-threshold, 0.0, threshold], [-highWeight, -1.0, 1.0, highWeight]);
    }

    /// <summary>Evenly spaced levels about zero, with weights 1 apart.</summary>
    /// <param name="levels">The number of levels, in [2, 4096].</param>
    /// <param name="step">The distance between thresholds in units of σ, above 0.</param>
    /// <remarks>The weights are integers for an odd number of levels, and ±½, ±1½… for an even number.</remarks>
    public static CharacteristicCurve Uniform(int levels, double step)
    {
        Require.InRange(levels, 2, MaxLevels);
        Require.Positive(step);
        return new(
            [.. Enumerable.Range(1, levels - 1).Select(k => step * (k - levels / 2.0))],
            [.. Enumerable.Range(0, levels).Select(k => k - (levels - 1) / 2.0)]);
    }

    /// <summary>The quantizer of a known instrument.</summary>
    /// <param name="name">One of <see cref="PresetNames"/>, in any letter case.</param>
    /// <remarks>
    /// <list type="bullet">
    /// <item><c>vlba</c>: four levels with v₀ = 0.9816 and n = 3.3359, as in DiFX, mark5access and CASA.</item>
    /// <item><c>paper</c>: four levels with v₀ = 1 and n = 3, as in Gwinn (2004) and the classic correlators.</item>
    /// <item><c>mwa</c> and <c>chime</c>: the integers −7…7, as in the legacy MWA correlator and CHIME.</item>
    /// <item><c>meerkat</c>: the integers −127…127.</item>
    /// <item><c>gbt3</c>: three levels with thresholds at ±0.612003, as in the GBT spectrometer.</item>
    /// <item><c>gbt9</c>: nine uniform levels whose first threshold is 0.266911, likewise.</item>
    /// </list>
    /// The thresholds of <c>mwa</c>, <c>chime</c> and <c>meerkat</c> are at the half-integers, in units of one step:
    /// give the input's σ, in steps, to <see cref="ForInput"/>.
    /// </remarks>
    public static CharacteristicCurve Preset(string name) => Require.NotNull(name).ToLowerInvariant() switch
    {
        "vlba" => FourLevel(0.9816, 3.3359),
        "paper" => FourLevel(1, 3),
        "mwa" or "chime" => Uniform(15, 1),
        "meerkat" => Uniform(255, 1),
        "gbt3" => ThreeLevel(0.612003),
        "gbt9" => Uniform(9, 2 * 0.266911),
        _ => throw Require.OutOfRange(nameof(name), $"'{name}'", $"one of {string.Join(", ", PresetNames)}"),
    };
}
