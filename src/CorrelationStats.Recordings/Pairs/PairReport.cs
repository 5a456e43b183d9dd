using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>What two streams have in common.</summary>
/// <remarks>For real data every imaginary part is 0. For complex data an error holds that of the real part and that of the imaginary part.</remarks>
public sealed class PairReport
{
    internal PairReport(StreamPair pair) => (X, Y) = (pair.X, pair.Y);

    /// <summary>The first stream.</summary>
    public StreamId X { get; }

    /// <summary>The second stream, the one that is conjugated.</summary>
    public StreamId Y { get; }

    /// <summary>Whether the samples are complex.</summary>
    public bool IsComplex { get; internal set; }

    /// <summary>N, the real or complex samples that both streams hold for the same times.</summary>
    public long Samples { get; internal set; }

    /// <summary>The frames of either stream that met no frame of the other, and so are left out of N.</summary>
    public long UnmatchedFrames { get; internal set; }

    /// <summary>Those of <see cref="UnmatchedFrames"/> that were given up because the window for matching was full.</summary>
    public long FramesPastWindow { get; internal set; }

    /// <summary>Why there is no <see cref="Rho"/>, as a sentence; null if there is one.</summary>
    public string? Problem { get; internal set; }

    /// <summary>r̂, in the units of the weights squared; null if no samples met.</summary>
    public Complex? MeanProduct { get; internal set; }

    /// <summary>The corrected correlation, in the unit disc, at the thresholds that the matched samples imply.</summary>
    public Complex? Rho { get; internal set; }

    /// <summary>The standard error of <see cref="Rho"/>, from the scatter between blocks of time, so that it holds for noise that is not white.</summary>
    /// <remarks>It allows for the thresholds coming from the same samples. It equals <see cref="WhiteNoiseError"/> unless <see cref="IsErrorMeasured"/>.</remarks>
    public Complex? Error { get; internal set; }

    /// <summary>What <see cref="Error"/> would be if the samples were independent.</summary>
    public Complex? WhiteNoiseError { get; internal set; }

    /// <summary>Whether there was scatter to measure <see cref="Error"/> from: at least 16 blocks of time, and |ρ| below 1.</summary>
    public bool IsErrorMeasured { get; internal set; }

    /// <summary>Whether the two errors differ by more than 10%, and by more than chance.</summary>
    public bool ErrorsDiffer { get; internal set; }

    /// <summary>Whether the mean product reached its limit, so that |<see cref="Rho"/>| is 1.</summary>
    public bool IsSaturated { get; internal set; }

    /// <summary>The maximum-likelihood estimate of ρ from the joint counts.</summary>
    public Complex? LikelihoodRho { get; internal set; }

    /// <summary>Its white-noise error, times the ratio of <see cref="Error"/> to <see cref="WhiteNoiseError"/>.</summary>
    public Complex? LikelihoodError { get; internal set; }

    internal long[,] Counts { get; set; } = new long[0, 0];

    /// <summary>The matched samples by stored code of X (row) and of Y (column). Real parts pair with real, and imaginary with imaginary.</summary>
    /// <returns>A new array; empty if no samples met.</returns>
    public long[,] JointCounts() => (long[,])Counts.Clone();
}
