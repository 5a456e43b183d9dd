namespace CorrelationStats.Recordings;

/// <summary>Reads VDIF recordings once, and gives their spectra, corrected for quantization.</summary>
/// <remarks>
/// <para>
/// It gives both autos and the cross-spectrum of each pair, or each stream's own spectrum if there are no pairs. Each
/// lag is the mean over the pairs of samples that are present, across frames and seconds. It is corrected at the
/// thresholds that the state counts of its streams imply.
/// </para>
/// <para>
/// Frames may come in any order within 64 MB. Memory does not grow with the length of a recording. It grows as the
/// channels times the pairs, or the streams, and a pass that needs over 1 GB for those is refused. Immutable.
/// </para>
/// </remarks>
public sealed class RecordingSpectrometer
{
    // It checks the settings. Each pair gets its own, with the curves that were measured.
    private readonly Spectrometer _unquantized;

    /// <summary>Describes a spectrometer.</summary>
    /// <param name="channels">L, an even number from 4 to 65,536.</param>
    public RecordingSpectrometer(int channels = 1024) => _unquantized = new(Correlator.Unquantized, channels);

    /// <inheritdoc cref="Spectrometer.Channels"/>
    public int Channels => _unquantized.Channels;

    /// <inheritdoc cref="Spectrometer.Window"/>
    public LagWindow Window
    {
        get => _unquantized.Window;
        init => _unquantized = new(Correlator.Unquantized, Channels) { Window = value };
    }

    /// <summary>The pairs, the weights and how to read the recordings.</summary>
    public RecordingAnalysis Analysis { get; init => field = Require.NotNull(value, nameof(Analysis)); } = new();

    /// <summary>Finds the spectra of one recording.</summary>
    /// <param name="recording">Read from where it stands to its end, and left open. It need not be seekable.</param>
    /// <param name="progress">Told the number of bytes read, now and then, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// It takes over a second from a few hundred million pairs of samples. A pair of 8-bit streams that fill their
    /// levels takes two or three seconds more.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The recording cannot be read; the message gives the byte offset and the cause.
    /// </exception>
    /// <exception cref="ArgumentException">The spectra would need more memory than the limit.</exception>
    public RecordingSpectra Run(
        Stream recording, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run([Require.NotNull(recording)], progress, cancellationToken);

    /// <summary>Finds the spectra of two recordings side by side.</summary>
    /// <param name="first">
    /// File 0. Read from where it stands to its end, and left open. It need not be seekable.
    /// </param>
    /// <param name="second">File 1, likewise.</param>
    /// <param name="progress">Told the number of bytes read from both, now and then, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// It takes over a second from a few hundred million pairs of samples. A pair of 8-bit streams that fill their
    /// levels takes two or three seconds more.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// A recording cannot be read; the message starts with "File 0: " or "File 1: ", and gives the byte offset and the
    /// cause.
    /// </exception>
    /// <exception cref="ArgumentException">The spectra would need more memory than the limit.</exception>
    public RecordingSpectra RunSideBySide(
        Stream first, Stream second, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run(RecordingAnalysis.TwoRecordings(first, second), progress, cancellationToken);

    private RecordingSpectra Run(Stream[] recordings, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        var run = new AnalysisRun(Analysis, recordings);
        LagCollector lags = run.CollectLags(Channels);
        RecordingReport report = run.Run(progress, cancellationToken);
        return new SpectrumReporter(report, lags, Channels, Window).Report(cancellationToken);
    }
}
