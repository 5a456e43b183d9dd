using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>The mean products of samples at each lag, laid out as <see cref="Spectrometer"/> takes them.</summary>
/// <remarks>
/// Each is the mean over the pairs of samples that were both present, and is NaN if there were none. Means of complex
/// samples are divided by 2. K is the number of channels for real samples, and half of it for complex ones.
/// The error of a sum of products is under 10⁻⁶·√(Σ|x|²·Σ|y|²), however many samples there are.
/// </remarks>
public sealed class MeanLags
{
    internal MeanLags()
    {
    }

    /// <summary>The mean of x(t + τ)·x*(t), for τ from 0 to K − 1.</summary>
    public Complex[] X { get; internal init; } = [];

    /// <summary>The same for y; empty for one signal alone.</summary>
    public Complex[] Y { get; internal init; } = [];

    /// <summary>The mean of x(t + τ)·y*(t), for τ from 1 − K to K − 1; empty for one signal alone.</summary>
    public Complex[] Cross { get; internal init; } = [];

    /// <summary>The number of products in each mean of <see cref="X"/>.</summary>
    public long[] CountsX { get; internal init; } = [];

    /// <summary>The number of products in each mean of <see cref="Y"/>.</summary>
    public long[] CountsY { get; internal init; } = [];

    /// <summary>The number of products in each mean of <see cref="Cross"/>.</summary>
    public long[] CountsCross { get; internal init; } = [];

    /// <summary>N: the number of instants at which every signal had a sample.</summary>
    public long Samples => CountsCross.Length > 0 ? CountsCross[CountsCross.Length / 2] : CountsX[0];

    /// <summary>The number of lags and of samples.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"lags 0 to {X.Length - 1} of {(Y.Length > 0 ? "two signals" : "one signal")}, from {Samples} samples");
}
