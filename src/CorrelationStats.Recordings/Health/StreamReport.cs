using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>The state counts of one stream, and what they say about its sampler.</summary>
/// <remarks>
/// The input is taken to be Gaussian, and the errors are those of independent samples. A value that the counts do not
/// determine is null. Immutable and safe to share between threads.
/// </remarks>
public sealed class StreamReport
{
    internal StreamReport(StreamId id, CodeBook codes, bool isComplex, long[] stateCounts)
    {
        long[] counts = codes.ByLevel(stateCounts);
        long values = counts.Sum();
        Id = id;
        BitsPerSample = codes.Bits;
        IsComplex = isComplex;
        Samples = isComplex ? values / 2 : values;
        StateCounts = [.. stateCounts];
        LevelCounts = [.. counts];
        Weights = [.. codes.Weights];
        BestEfficiency = codes.Ideal.Efficiency;
        IsJudged = values >= Diagnosis.FewestForFit;

        SamplerCalibration? calibration =
            values > 0 ? SamplerCalibration.FromStateCounts(codes.NominalFor(counts), counts) : null;
        IsDead = calibration is null or { State: SamplerState.Dead };
        if (calibration is not null)
        {
            Rms = RootMeanSquare(counts, codes.Weights, values);
            Thresholds = calibration.Curve.Thresholds;
            ThresholdErrors = calibration.ThresholdErrors;
            (OffsetOverSigma, OffsetOverSigmaError) = (calibration.OffsetOverSigma, calibration.OffsetOverSigmaError);
            (Sigma, SigmaError) = (calibration.Sigma, calibration.SigmaError);
            InputLevelDecibels = Sigma is { } sigma ? 20 * Math.Log10(sigma / codes.Ideal.Sigma) : null;
            Efficiency = IdealSampler.EfficiencyOf(calibration.Curve);
        }

        var diagnosis = new Diagnosis(codes, counts, calibration);
        Faults = [.. diagnosis.Faults];
        Warnings = [.. diagnosis.Warnings];
    }

    /// <summary>Which stream this is.</summary>
    public StreamId Id { get; }

    /// <summary>The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</summary>
    public int BitsPerSample { get; }

    /// <summary>Whether each sample has a real and an imaginary part.</summary>
    public bool IsComplex { get; }

    /// <summary>The number of valid samples, a complex one counting once; 0 or more.</summary>
    public long Samples { get; }

    /// <summary>The samples that validity masks left out of <see cref="Samples"/>; 0 or more.</summary>
    public long MaskedSamples { get; internal init; }

    /// <summary>
    /// How often each of the 2^bits stored codes occurs, real and imaginary parts together: in all
    /// <see cref="Samples"/>, or twice that if complex.
    /// </summary>
    public ImmutableArray<long> StateCounts { get; }

    /// <summary>
    /// The same counts by level, lowest voltage first. For offset binary they equal <see cref="StateCounts"/>.
    /// </summary>
    /// <remarks>
    /// Two's complement and Mark 5B change only which code stands for which level. Frames of extended data version 0xAB
    /// are taken as Mark 5B, whose order holds whether or not two's complement was asked for.
    /// </remarks>
    public ImmutableArray<long> LevelCounts { get; }

    /// <summary>The weight of each of the 2^bits levels, lowest voltage first.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>
    /// The root mean square of the weighted samples, or of one part of complex ones, in the units of the weights: at
    /// least 0, and 0 with no samples.
    /// </summary>
    public double Rms { get; }

    /// <summary>
    /// The 2^bits − 1 thresholds that give each level its share of the samples, lowest first, in units of σ from the
    /// input's mean. Empty with no samples.
    /// </summary>
    /// <remarks>A state that never occurs has equal thresholds, or an infinite one at either end.</remarks>
    public ImmutableArray<double> Thresholds { get; } = [];

    /// <summary>
    /// The standard error of each of <see cref="Thresholds"/>, in units of σ: positive, and infinite for an infinite
    /// threshold.
    /// </summary>
    public ImmutableArray<double> ThresholdErrors { get; } = [];

    /// <summary>
    /// The input's mean, in units of its σ and of either sign; null if the counts do not determine it.
    /// </summary>
    public double? OffsetOverSigma { get; }

    /// <summary>
    /// The standard error of <see cref="OffsetOverSigma"/>, in units of σ: positive, or null where that is.
    /// </summary>
    public double? OffsetOverSigmaError { get; }

    /// <summary>
    /// The input's standard deviation in the units of the weights, each threshold lying midway between two. Positive,
    /// or null if the counts do not determine it, as with one bit.
    /// </summary>
    /// <remarks>A 4- or 8-bit stream whose lowest level is empty is taken to have 15 or 255 levels.</remarks>
    public double? Sigma { get; }

    /// <summary>
    /// The standard error of <see cref="Sigma"/>, in the same units: positive, or null where that is.
    /// </summary>
    public double? SigmaError { get; }

    /// <summary>
    /// The input's power over that which gives the best efficiency, in dB: positive if too strong, negative if too
    /// weak, and null where <see cref="Sigma"/> is.
    /// </summary>
    public double? InputLevelDecibels { get; }

    /// <summary>The weak-signal efficiency of a correlator with this sampler on both inputs, in [0, 1].</summary>
    /// <remarks>
    /// It is <see cref="Correlator.Efficiency"/> at the measured <see cref="Thresholds"/>; see Gwinn (2004), eq. 44. It
    /// reads low with few samples a level, since a state that is empty by chance counts as a level of no width.
    /// </remarks>
    public double Efficiency { get; }

    /// <summary>The efficiency with the same weights and the best thresholds, in (0, 1].</summary>
    public double BestEfficiency { get; }

    /// <summary>Whether fewer than two states occur, so that the stream says nothing about ρ.</summary>
    public bool IsDead { get; }

    /// <summary>Whether there were enough values, 100, to look for faults other than a dead stream.</summary>
    public bool IsJudged { get; }

    /// <summary>
    /// What is wrong with the sampler; empty if it is healthy, or if the samples are too few to tell.
    /// </summary>
    public ImmutableArray<SamplerFault> Faults { get; }

    /// <summary>A plain sentence for each of <see cref="Faults"/>, in the same order.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The stream's health in one line, the same in every culture.</summary>
    /// <remarks>For example <c>0:0: 320000 2-bit real samples, efficiency 0.8825 of 0.8825, no fault</c>.</remarks>
    public override string ToString()
    {
        string kind = IsComplex ? "complex" : "real";
        string withoutFaults = IsJudged ? "no fault" : "too few samples to judge";
        string health = Faults.IsEmpty ? withoutFaults : string.Join(", ", Faults);
        string efficiency = FormattableString.Invariant($"efficiency {Efficiency:F4} of {BestEfficiency:F4}");
        return FormattableString.Invariant(
            $"{Id}: {Samples} {BitsPerSample}-bit {kind} samples, {efficiency}, {health}");
    }

    private static double RootMeanSquare(long[] counts, double[] weights, long total)
    {
        double power = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            double share = (double)counts[level] / total;
            power += share * weights[level] * weights[level];
        }

        return Math.Sqrt(power);
    }
}
