namespace CorrelationStats.Recordings;

/// <summary>The latest valid headers that were accepted, against which new ones are judged.</summary>
/// <remarks>Where there has been none, the header is the default one, whose frame length is 0.</remarks>
internal sealed class KnownHeaders
{
    private readonly VdifHeader[] _latestOfThread = new VdifHeader[VdifHeader.MaxThreads];

    /// <summary>The latest header of any thread.</summary>
    public VdifHeader Latest { get; private set; }

    public bool IsEmpty => Latest.FrameBytes == 0;

    public void Remember(in VdifHeader header)
    {
        Latest = header;
        _latestOfThread[header.Thread] = header;
    }

    public ref readonly VdifHeader LatestOf(int thread) => ref _latestOfThread[thread];

    /// <summary>Whether the header's thread has been seen, and with the same format.</summary>
    public bool Recognizes(in VdifHeader header) =>
        header.HasFormatOf(LatestOf(header.Thread)) && header.FrameBytes > 0;
}
