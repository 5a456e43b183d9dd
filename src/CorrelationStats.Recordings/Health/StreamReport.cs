using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>The state counts of one stream, and what they say about its sampler.</summary>
/// <remarks>
/// The input is taken to be Gaussian, and the errors are those of independent samples. A value that the counts do not determine is null.
/// Immutable and safe to share between threads.
/// </remarks>
public sealed class StreamReport
{
    private readonly Histogram _histogram;

    internal StreamReport(StreamId id, CodeBook codes, bool isComplex, long[] stateCounts)
    {
        (Id, BitsPerSample, IsComplex, StateCounts, Weights) = (id, codes.Bits, isComplex, [.. stateCounts], [.. codes.Weights]);
        _histogram = new(codes, stateCounts);
        (long[] counts, long values) = (_histogram.Counts, _histogram.Values);
        (LevelCounts, Samples, IsDead) = ([.. counts], isComplex ? values / 2 : values, _histogram.States < 2);
        if (values > 0)
        {
            double[] shares = new double[counts.Length];
            double power = 0;
            for (int level = 0; level < counts.Length; level++)
            {
                shares[level] = (double)counts[level] / values;
                power += shares[level] * codes.Weights[level] * codes.Weights[level];
            }

            Thresholds = CharacteristicCurve.FromStateCounts(counts, codes.Weights).Thresholds;
            ThresholdErrors = [.. _histogram.ErrorsOf(Thresholds.AsSpan())];
            (Rms, Efficiency) = (Math.Sqrt(power), WeakSignal.Efficiency(Thresholds.AsSpan(), codes.Weights, shares));
        }

        (BestEfficiency, InputLevelDecibels) = (codes.Ideal.Efficiency, Sigma is { } sigma ? 20 * Math.Log10(sigma / codes.Ideal.Sigma) : null);
        var diagnosis = new Diagnosis(codes, _histogram);
        (Faults, Warnings) = ([.. diagnosis.Faults], [.. diagnosis.Warnings]);
    }

    /// <summary>Which stream this is.</summary>
    public StreamId Id { get; }

    /// <summary>The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</summary>
    public int BitsPerSample { get; }

    /// <summary>Whether each sample has a real and an imaginary part.</summary>
    public bool IsComplex { get; }

    /// <summary>The number of valid samples, a complex one counting once; 0 or more.</summary>
    public long Samples { get; }

    /// <summary>How often each of the 2^bits stored codes occurs, real and imaginary parts together: in all <see cref="Samples"/>, or twice that if complex.</summary>
    public ImmutableArray<long> StateCounts { get; }

    /// <summary>The same counts by level, lowest voltage first. For offset binary they equal <see cref="StateCounts"/>.</summary>
    public ImmutableArray<long> LevelCounts { get; }

    /// <summary>The weight of each of the 2^bits levels, lowest voltage first.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The root mean square of the weighted samples, or of one part of complex ones, in the units of the weights: at least 0, and 0 with no samples.</summary>
    public double Rms { get; }

    /// <summary>The 2^bits − 1 thresholds that give each level its share of the samples, lowest first, in units of σ from the input's mean. Empty with no samples.</summary>
    /// <remarks>A state that never occurs has equal thresholds, or an infinite one at either end.</remarks>
    public ImmutableArray<double> Thresholds { get; } = [];

    /// <summary>The standard error of each of <see cref="Thresholds"/>, in units of σ: positive, and infinite for an infinite threshold.</summary>
    public ImmutableArray<double> ThresholdErrors { get; } = [];

    /// <summary>The input's mean, in units of its σ and of either sign; null if the counts do not determine it.</summary>
    public double? OffsetOverSigma => _histogram.Input.Offset;

    /// <summary>The standard error of <see cref="OffsetOverSigma"/>, in units of σ: positive, or null where that is.</summary>
    public double? OffsetOverSigmaError => _histogram.Input.OffsetError;

    /// <summary>The input's standard deviation in the units of the weights, each threshold lying midway between two. Positive, or null if the counts do not determine it, as with one bit.</summary>
    public double? Sigma => _histogram.Input.Sigma;

    /// <summary>The standard error of <see cref="Sigma"/>, in the same units: positive, or null where that is.</summary>
    public double? SigmaError => _histogram.Input.SigmaError;

    /// <summary>The input's power over that which gives the best efficiency, in dB: positive if too strong, negative if too weak, and null where <see cref="Sigma"/> is.</summary>
    public double? InputLevelDecibels { get; }

    /// <summary>The weak-signal efficiency of a correlator with this sampler on both inputs, in [0, 1].</summary>
    public double Efficiency { get; }

    /// <summary>The efficiency with the same weights and the best thresholds, in (0, 1].</summary>
    public double BestEfficiency { get; }

    /// <summary>Whether fewer than two states occur, so that the stream says nothing about ρ.</summary>
    public bool IsDead { get; }

    /// <summary>Whether there were enough values, 100, to look for faults other than a dead stream.</summary>
    public bool IsJudged => _histogram.Values >= Diagnosis.FewestForFit;

    /// <summary>What is wrong with the sampler; empty if it is healthy, or if the samples are too few to tell.</summary>
    public ImmutableArray<SamplerFault> Faults { get; }

    /// <summary>A plain sentence for each of <see cref="Faults"/>, in the same order.</summary>
    public ImmutableArray<string> Warnings { get; }
}
