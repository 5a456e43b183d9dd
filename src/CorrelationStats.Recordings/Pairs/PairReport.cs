using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>What two streams have in common.</summary>
/// <remarks>
/// For real data every imaginary part is 0. For complex data an error holds that of the real part and that of the
/// imaginary part. An error of 1 means that the samples do not determine ρ. Immutable.
/// </remarks>
public sealed class PairReport
{
    internal PairReport(StreamPair pair) => (X, Y) = (pair.X, pair.Y);

    /// <summary>The first stream.</summary>
    public StreamId X { get; }

    /// <summary>The second stream, the one that is conjugated.</summary>
    public StreamId Y { get; }

    /// <summary>Whether the samples are complex.</summary>
    public bool IsComplex { get; internal set; }

    /// <summary>N, the real or complex samples that both streams hold for the same times; 0 or more.</summary>
    public long Samples { get; internal set; }

    /// <summary>The samples left out of N because a validity mask marks either stream as filler; 0 or more.</summary>
    public long MaskedSamples { get; internal set; }

    /// <summary>
    /// A sentence if the sample rates seem to differ, but lost frames could explain it; otherwise null. Rates that are
    /// known to differ are a <see cref="Problem"/>.
    /// </summary>
    public string? RateWarning { get; internal set; }

    /// <summary>The leap seconds between the reference epochs of the two streams; 0 or more.</summary>
    /// <remarks>
    /// Unless it is 0, the streams are shifted by that many seconds if
    /// <see cref="RecordingAnalysis.IgnoreLeapSeconds"/> does not suit their writers.
    /// </remarks>
    public int LeapSecondsBetweenEpochs { get; internal set; }

    /// <summary>
    /// The frames of either stream that met no frame of the other, and so are left out of N; 0 or more.
    /// </summary>
    public long UnmatchedFrames { get; internal set; }

    /// <summary>
    /// Those of <see cref="UnmatchedFrames"/> that were given up because the window for matching was full; from 0 to
    /// all of them.
    /// </summary>
    public long FramesPastWindow { get; internal set; }

    /// <summary>Why there is no <see cref="Rho"/>, as a sentence; null if there is one.</summary>
    public string? Problem { get; internal set; }

    /// <summary>
    /// r̂, the mean of x·y, or half that of x·y* for complex data, in the units of the weights squared; null if no
    /// samples met.
    /// </summary>
    public Complex? MeanProduct { get; internal set; }

    /// <summary>
    /// The corrected correlation, in the unit disc, at the thresholds that the matched samples imply; null if there is
    /// a <see cref="Problem"/>.
    /// </summary>
    /// <remarks>It is ρ at zero lag over the whole recording: no delay or fringe rotation is removed.</remarks>
    public Complex? Rho { get; internal set; }

    /// <summary>The standard error of <see cref="Rho"/>, which holds even for noise that is not white.</summary>
    /// <remarks>
    /// <para>
    /// Each part is in [0, 1]; null with no <see cref="Rho"/>. It allows for the thresholds coming from the same
    /// samples. It equals <see cref="WhiteNoiseError"/> unless <see cref="IsErrorMeasured"/>.
    /// </para>
    /// <para>
    /// It is measured from the scatter between about √N blocks of time: 2048 at most, and fewer with deep samples or
    /// many pairs. So it holds for any spectrum whose correlations die out within a block, and a signal that drifts
    /// raises it too. It is itself good to about 1/√(2·blocks).
    /// </para>
    /// <para>
    /// Where <see cref="WhiteNoiseError"/> is over a tenth of 1 − |ρ|, the scatter can understate the error, and that
    /// one gradually becomes its floor.
    /// </para>
    /// </remarks>
    public Complex? Error { get; internal set; }

    /// <summary>
    /// What <see cref="Error"/> would be if the samples were independent: each part in [0, 1], and null with no
    /// <see cref="Rho"/>.
    /// </summary>
    /// <remarks>
    /// It allows for the measured thresholds too. For complex data it is good to about 5%. Near the unit circle it is
    /// raised to allow for not knowing where ρ is; see <see cref="VanVleckCorrection.EstimateFromCounts"/>.
    /// </remarks>
    public Complex? WhiteNoiseError { get; internal set; }

    /// <summary>
    /// Whether there was scatter to measure <see cref="Error"/> from: at least 16 blocks of time, with neither stream
    /// stuck in all but a few, and |ρ| below 1.
    /// </summary>
    public bool IsErrorMeasured { get; internal set; }

    /// <summary>Whether the two errors differ by more than 10%, and by more than chance.</summary>
    public bool ErrorsDiffer { get; internal set; }

    /// <summary>Whether the mean product reached its limit, so that |<see cref="Rho"/>| is 1.</summary>
    public bool IsSaturated { get; internal set; }

    /// <summary>
    /// The maximum-likelihood estimate of ρ from the joint counts, in the unit disc; null with no <see cref="Rho"/>.
    /// </summary>
    public Complex? LikelihoodRho { get; internal set; }

    /// <summary>
    /// The standard error of <see cref="LikelihoodRho"/>: each part in [0, 1], and null with no <see cref="Rho"/>.
    /// </summary>
    /// <remarks>
    /// It is that for white noise, times the ratio of <see cref="Error"/> to <see cref="WhiteNoiseError"/>.
    /// </remarks>
    public Complex? LikelihoodError { get; internal set; }

    internal Func<long[,]>? Counts { get; set; }

    /// <summary>
    /// The matched samples by stored code of X (row) and of Y (column). Real parts pair with real, and imaginary with
    /// imaginary.
    /// </summary>
    /// <returns>
    /// A new array of 2^bits rows and columns, whose sum is N, or 2N for complex data; empty if no samples met.
    /// </returns>
    public long[,] JointCounts() => Counts?.Invoke() ?? new long[0, 0];

    /// <summary>The streams with ρ and its <see cref="Error"/>, or else the <see cref="Problem"/>.</summary>
    /// <remarks>For example <c>0:0,1:0: ρ = 0.3004 ± 0.0018</c>. It is the same in every culture.</remarks>
    public override string ToString()
    {
        var streams = new StreamPair(X, Y);
        if (Rho is not { } rho || Error is not { } error)
        {
            return $"{streams}: {Problem}";
        }

        string real = WithError.Format(rho.Real, error.Real);
        string value = IsComplex ? $"({real}) + ({WithError.Format(rho.Imaginary, error.Imaginary)})i" : real;
        return $"{streams}: ρ = {value}{(IsSaturated ? " (saturated)" : "")}";
    }
}
