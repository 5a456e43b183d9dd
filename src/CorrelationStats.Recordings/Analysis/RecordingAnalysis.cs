using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>
/// Reads VDIF recordings once, and reports each sampler's health and the correlation of pairs of streams.
/// </summary>
/// <remarks>
/// <para>
/// Frames are matched by time, in any order within a window of at least 64 MB (less if payloads are under 128 bytes).
/// The two streams of a pair must have the same sample rate, and be both real or both complex. They may differ in frame
/// length and depth.
/// </para>
/// <para>
/// Samples have 1, 2, 4 or 8 bits. An analysis takes up to 131,072 streams, or 8192 of 8 bits. Memory does not grow
/// with the length of a recording. Immutable.
/// </para>
/// </remarks>
public sealed class RecordingAnalysis
{
    /// <summary>
    /// The streams to correlate; none by default. A stream that the recordings lack gives its pair a
    /// <see cref="PairReport.Problem"/>.
    /// </summary>
    /// <remarks>
    /// If there are none, a recording of just two streams pairs them, and two recordings pair the streams that they
    /// share, if those are at most 64.
    /// </remarks>
    public IReadOnlyList<StreamPair> Pairs
    {
        get;
        init => field = [.. Require.NotNull(value, nameof(Pairs))];
    } = [];

    /// <summary>
    /// The output of each level, lowest voltage first: 2, 4, 16 or 256 values that never descend. Null takes
    /// <see cref="DefaultWeights"/>.
    /// </summary>
    /// <remarks>
    /// In any unit. Each is 0 or has a magnitude in [1e-30, 1e30], and not all are equal. They are checked against the
    /// depth of each thread as it is met.
    /// </remarks>
    public IReadOnlyList<double>? Weights { get; init => field = value is null ? null : [.. value]; }

    /// <summary>
    /// Where zero lies among the levels of 4- and 8-bit samples, unless <see cref="Weights"/> are given.
    /// </summary>
    public LevelConvention LevelConvention
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw Require.OutOfRange(nameof(LevelConvention), value, "Default, Integers or HalfIntegers");
    }

    /// <summary>Whether samples are stored in two's complement, rather than the standard's offset binary.</summary>
    public bool TwosComplement { get; init; }

    /// <summary>
    /// Frames a second in each thread, in [1, 2²⁴]. It overrides the rates that headers and frame numbers show; see
    /// <see cref="VdifRateSource"/>.
    /// </summary>
    public int? FramesPerSecond
    {
        get;
        init => field = value is int rate
            ? Require.InRange(rate, 1, RecordedThread.MaxFramesPerSecond, nameof(FramesPerSecond))
            : null;
    }

    /// <summary>
    /// Whether the writers counted every day since their epoch as 86400 seconds, as vdifio and DiFX do. The standard
    /// counts leap seconds too. See <see cref="PairReport.LeapSecondsBetweenEpochs"/>.
    /// </summary>
    public bool IgnoreLeapSeconds { get; init; }

    /// <summary>
    /// The memory for frames that wait for a partner. It spans 64 MB of a recording whose payloads have 128 bytes or
    /// more.
    /// </summary>
    internal long WindowBytes { get; init; } = 96 << 20;

    /// <summary>The weights used unless others are given, lowest voltage first.</summary>
    /// <remarks>
    /// They are ±1 for one bit, ±1 and ±3.3359 for two, level − 8 for four, and level − 127.5 for eight.
    /// </remarks>
    /// <param name="bitsPerSample">1, 2, 4 or 8.</param>
    public static ImmutableArray<double> DefaultWeights(int bitsPerSample) =>
        bitsPerSample is 1 or 2 or 4 or 8
            ? [.. CodeBook.DefaultWeights(bitsPerSample)]
            : throw Require.OutOfRange(nameof(bitsPerSample), bitsPerSample, "1, 2, 4 or 8");

    /// <summary>Analyzes one recording.</summary>
    /// <param name="recording">Read from where it stands to its end, and left open. It need not be seekable.</param>
    /// <param name="progress">Told the number of bytes read, now and then, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <remarks>
    /// It takes over a second from a few gigabytes of two-bit samples, or from a few pairs of 8-bit streams that fill
    /// their levels.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The recording cannot be read; the message gives the byte offset and the cause.
    /// </exception>
    public RecordingReport Run(
        Stream recording, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        new AnalysisRun(this, [Require.NotNull(recording)]).Run(progress, cancellationToken);

    /// <summary>Analyzes two recordings side by side.</summary>
    /// <param name="first">
    /// File 0. Read from where it stands to its end, and left open. It need not be seekable.
    /// </param>
    /// <param name="second">File 1, likewise.</param>
    /// <param name="progress">Told the number of bytes read from both, now and then, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <remarks>
    /// It takes over a second from a few gigabytes of two-bit samples, or from a few pairs of 8-bit streams that fill
    /// their levels.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// A recording cannot be read; the message starts with "File 0: " or "File 1: ", and gives the byte offset and the
    /// cause.
    /// </exception>
    public RecordingReport RunSideBySide(
        Stream first, Stream second, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        new AnalysisRun(this, TwoRecordings(first, second)).Run(progress, cancellationToken);

    internal static Stream[] TwoRecordings(Stream first, Stream second)
    {
        if (ReferenceEquals(Require.NotNull(first), Require.NotNull(second)))
        {
            throw Require.Invalid(
                nameof(second), $"second is the same stream as first, but each recording needs its own.");
        }

        return [first, second];
    }

    internal VdifReader ReaderOf(Stream recording) =>
        new(recording, FramesPerSecond) { IgnoreLeapSeconds = IgnoreLeapSeconds };
}
