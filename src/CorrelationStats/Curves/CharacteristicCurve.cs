using System.Collections.Immutable;
using System.Globalization;

namespace CorrelationStats;

/// <summary>A quantizer, X̂(X): a step function with one weight between each pair of neighbouring thresholds.</summary>
/// <remarks>
/// <para>
/// A complex sample is quantized one part at a time, so σ is always the standard deviation of one real or imaginary
/// part, as in Gwinn (2004), eq. 3. A level further out than 38.7σ has a probability below the smallest double, and
/// counts as never reached.
/// </para>
/// <para>
/// A curve is immutable and caches what it computes: make it once, and share it between threads. Two curves are equal
/// when their thresholds and weights are.
/// </para>
/// </remarks>
public sealed partial class CharacteristicCurve : IEquatable<CharacteristicCurve>
{
    /// <summary>The levels of a twelve-bit sampler.</summary>
    internal const int MaxLevels = 4096;

    /// <summary>Keeps the fourth moment of a product, an eighth power of the weights, from overflowing.</summary>
    internal const double MaxWeight = 1e30;

    private StepFunction? _steps;
    private StepFunction? _squaredSteps;

    /// <summary>Makes any step curve, of 1 to 4096 levels.</summary>
    /// <param name="thresholds">
    /// In units of the input's σ, never descending. Equal or infinite thresholds make a level that is never reached.
    /// </param>
    /// <param name="weights">
    /// The output of each level, lowest input first: one more than the thresholds. The largest magnitude is 0, or in
    /// [1e-30, 1e30].
    /// </param>
    /// <exception cref="ArgumentException">The thresholds or weights are not as described.</exception>
    public CharacteristicCurve(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> weights)
    {
        RequireGrid.Thresholds(thresholds, MaxLevels);
        int levels = thresholds.Length + 1;
        if (weights.Length != levels)
        {
            throw Require.Invalid(
                nameof(weights),
                $"weights has {weights.Length} values, but {thresholds.Length} thresholds need {levels}.");
        }

        RequireGrid.Values(weights, MaxWeight, nameof(weights));
        Thresholds = [.. thresholds];
        Weights = [.. weights];
    }

    /// <summary>The inputs at which the output steps, in units of the input's σ, never descending.</summary>
    public ImmutableArray<double> Thresholds { get; }

    /// <summary>The output of each level, lowest input first: finite, and in any unit.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The number of levels, M, from 1 to 4096; those never reached are counted.</summary>
    public int Levels => Weights.Length;

    /// <summary>The integrals A to E of this curve over a unit normal input.</summary>
    public CurveMoments Moments => new(Steps, SquaredSteps);

    internal StepFunction Steps => _steps ??= new StepFunction(Thresholds.AsSpan(), Weights.AsSpan());

    internal StepFunction SquaredSteps => _squaredSteps ??= Steps.Squared();

    /// <summary>This quantizer as an input of another level sees it: a threshold t becomes (t − offset)/σ.</summary>
    /// <param name="sigma">The input's standard deviation in the units of the thresholds, above 0.</param>
    /// <param name="offset">The input's mean (its DC offset) in the same units; finite.</param>
    /// <remarks>For complex samples, σ is that of one part: the root of half the mean of |x|².</remarks>
    public CharacteristicCurve ForInput(double sigma, double offset = 0)
    {
        Require.Positive(sigma);
        Require.Finite(offset);
        return new([.. Thresholds.Select(threshold => (threshold - offset) / sigma)], Weights.AsSpan());
    }

    /// <summary>The level, from 0, in which an input falls. An input on a threshold takes the upper level.</summary>
    /// <param name="value">The input in units of σ; not NaN.</param>
    public int Level(double value)
    {
        // Not even an infinite input passes a threshold at +∞.
        double capped = Math.Min(Require.Number(value), double.MaxValue);
        return Grid.CountUpTo(Thresholds.AsSpan(), capped);
    }

    /// <summary>The output for one input, one of <see cref="Weights"/>; NaN for NaN.</summary>
    /// <param name="value">The input in units of σ; any value.</param>
    public double Quantize(double value) => double.IsNaN(value) ? value : Weights[Level(value)];

    /// <summary>The output for each input; NaN for NaN.</summary>
    /// <param name="values">The inputs in units of σ; any values.</param>
    /// <param name="destination">
    /// Receives the outputs. At least as long as the inputs, and either the same memory or apart from it.
    /// </param>
    public void Quantize(ReadOnlySpan<double> values, Span<double> destination)
    {
        Require.Destination(values, destination);
        for (int i = 0; i < values.Length; i++)
        {
            destination[i] = Quantize(values[i]);
        }
    }

    /// <summary>Whether the other curve has the same thresholds and weights.</summary>
    /// <param name="other">Any curve, or null.</param>
    public bool Equals(CharacteristicCurve? other) =>
        other is not null
        && Thresholds.AsSpan().SequenceEqual(other.Thresholds.AsSpan())
        && Weights.AsSpan().SequenceEqual(other.Weights.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CharacteristicCurve);

    /// <inheritdoc/>
    public override int GetHashCode() => Thresholds.Concat(Weights).Aggregate(0, HashCode.Combine);

    /// <summary>The thresholds and weights, the same in every culture.</summary>
    public override string ToString() => $"thresholds [{Listed(Thresholds)}], weights [{Listed(Weights)}]";

    private static string Listed(ImmutableArray<double> values) =>
        string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
}
