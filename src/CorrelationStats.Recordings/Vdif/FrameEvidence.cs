namespace CorrelationStats.Recordings;

/// <summary>
/// Decides whether the bytes at the front of the window are a frame. VDIF has no sync word, so the evidence is
/// likeness to the headers before, and like headers where the length says that the next ones are.
/// </summary>
internal sealed class FrameEvidence(StreamWindow window)
{
    private const int MaxHops = 8;

    // The largest step in frame number between headers that vouch for each other.
    private const int MaxStep = 255;

    // How much junk may part a frame of a new thread from the header that confirms it.
    private const int Reach = 1 << 16;

    // Searches across junk are paid from an allowance that grows with the bytes consumed, which keeps the time linear.
    private const int AllowancePerByte = 128;
    private const int CostOfMatch = 512;
    private long _spent = -64L * Reach;

    private readonly VdifHeader[] _latestOfThread = new VdifHeader[1024];

    /// <summary>The latest valid header; of length 0 before the first.</summary>
    public VdifHeader Latest { get; private set; }

    public void Remember(in VdifHeader header) => Latest = _latestOfThread[header.Thread] = header;

    /// <summary>The latest valid header of the same thread; of length 0 before the first.</summary>
    public ref readonly VdifHeader Usual(in VdifHeader header) => ref _latestOfThread[header.Thread];

    public bool IsKnown(in VdifHeader header) => header.HasFormatOf(Usual(header)) && header.FrameBytes > 0;

    /// <param name="header">The header at the front of the window.</param>
    /// <param name="expected">Whether it stands at the start of the file or the end of a frame, where less evidence will do.</param>
    public bool Confirms(in VdifHeader header, bool expected)
    {
        if (!HeaderRules.HasPossibleLength(header))
        {
            return false;
        }

        bool familiar = header.IsInvalid
            ? header.FrameBytes == Latest.FrameBytes && (expected || header.HasLayoutOf(Latest))
            : header.HasLayoutOf(Latest) && header.IsNeighbourOf(Latest);
        if (familiar || (IsKnown(header) && (expected || header.IsNeighbourOf(Usual(header)))))
        {
            return true;
        }

        return (expected || !IsSparse(header))
            && (IsFollowed(header, expected) || (!header.IsInvalid && HeaderRules.IsReadable(header) && IsFollowedAcrossJunk(header, expected)));
    }

    /// <summary>Where another frame starts inside the one at the front, which must then have been cut short; or −1.</summary>
    public int FindIntruder(in VdifHeader header)
    {
        VdifHeader model = header.IsInvalid && Latest.FrameBytes > 0 ? Latest : header;
        return FindNeighbour(model, 1, header.FrameBytes, out _);
    }

    // Tables of small integers, common in other binary files, make chains of like headers. Samples are seldom so full of zeros.
    private bool IsSparse(in VdifHeader header)
    {
        int end = Math.Min(header.FrameBytes, 128);
        return !window.Has(end) || 3 * window.Bytes[header.HeaderBytes..end].Count(default(byte)) > end - header.HeaderBytes;
    }

    private bool IsFollowed(in VdifHeader header, bool expected)
    {
        bool readable = HeaderRules.IsReadable(header);
        bool trusted = expected && (readable || header.IsInvalid);
        int needed = expected ? 1 : 2;
        int alike = 0;
        int offset = header.FrameBytes;
        VdifHeader previous = header;
        for (int hop = 0; hop < MaxHops && offset <= HeaderRules.MaxFrameBytes + Reach; hop++)
        {
            if (!window.Has(offset + VdifHeader.FullBytes) && window.Bytes.Length < offset + VdifHeader.LegacyBytes + 8)
            {
                // The end of the file is a witness too, if the frames lead up to it.
                bool reached = window.Bytes.Length >= offset;
                return reached ? trusted || alike > 0 : expected && readable && Latest.FrameBytes > 0 && header.IsNeighbourOf(Latest);
            }

            var next = new VdifHeader(window.Bytes[offset..]);
            if (!HeaderRules.HasPossibleLength(next) || !(next.IsInvalid || HeaderRules.IsReadable(next) || next.HasLayoutOf(header)))
            {
                return false;
            }

            // Any bytes that repeat make equal headers, so those prove nothing.
            if (next == header && !expected && hop > 0)
            {
                return false;
            }

            if (next != previous || (expected && header.IsInvalid))
            {
                alike += AreAlike(header, next, expected) ? 1 : 0;
                if (alike >= needed || (trusted && (IsKnown(next) || (hop > 0 && AreAlike(previous, next, expected)))))
                {
                    return true;
                }
            }

            previous = next;
            offset += next.FrameBytes;
        }

        // Frames too long to follow further.
        return alike > 0 && offset > HeaderRules.MaxFrameBytes;
    }

    private static bool AreAlike(in VdifHeader a, in VdifHeader b, bool expected)
    {
        if (a.IsInvalid || b.IsInvalid)
        {
            // An invalid frame's time means nothing, and some writers fill in no more than its length.
            return expected ? a.FrameBytes == b.FrameBytes : a.IsInvalid != b.IsInvalid && a.HasLayoutOf(b) && HeaderRules.IsReadable(a);
        }

        return (a.HasLayoutOf(b) && (expected || Continues(a, b)))
            || (a.IsNeighbourOf(b) && a.Thread != b.Thread && Continues(a, b) && HeaderRules.IsReadable(a));
    }

    // Whether b could come a few frames from a in a recording. Threads may disagree about the second.
    private static bool Continues(in VdifHeader a, in VdifHeader b)
    {
        int step = Math.Abs(b.FrameNumber - a.FrameNumber);
        bool nextSecond = b.Second == a.Second + 1 && b.FrameNumber <= Math.Min(a.FrameNumber, MaxStep);
        return a.ExtendedDataVersion == b.ExtendedDataVersion
            && (nextSecond || (step <= MaxStep && (a.Thread != b.Thread || (step > 0 && a.Second == b.Second))));
    }

    // Machine code repeats itself at odd distances, so after junk it takes two gaps that are equal, as packet wrappers are, or one of 0.
    private bool IsFollowedAcrossJunk(in VdifHeader header, bool expected)
    {
        int second = FindSuccessor(0);
        if (second < 0 || expected)
        {
            return second >= 0;
        }

        int third = FindSuccessor(second);
        int firstGap = second - header.FrameBytes;
        int secondGap = third - second - new VdifHeader(window.Bytes[second..]).FrameBytes;
        return third >= 0 && (firstGap == secondGap || firstGap == 0 || secondGap == 0);
    }

    private int FindSuccessor(int offset)
    {
        var header = new VdifHeader(window.Bytes[offset..]);
        int next = FindAcrossJunk(header, offset + header.FrameBytes);
        return next >= 0 && Continues(header, new VdifHeader(window.Bytes[next..])) ? next : -1;
    }

    private int FindAcrossJunk(in VdifHeader model, int from)
    {
        if (_spent > AllowancePerByte * window.Position)
        {
            return -1;
        }

        int found = FindNeighbour(model, from, from + Reach, out int matches);
        _spent += (found < 0 ? Math.Min(Reach, window.Bytes.Length - from) : found - from) + ((long)CostOfMatch * matches);
        return found;
    }

    /// <summary>The first header in [from, to) near the model in time, with its layout or that of a known thread; or −1.</summary>
    private int FindNeighbour(in VdifHeader model, int from, int to, out int matches)
    {
        const int StationOffset = 12;
        window.Has(to + VdifHeader.FullBytes);
        ReadOnlySpan<byte> bytes = window.Bytes;
        ReadOnlySpan<byte> station = [(byte)model.Station, (byte)(model.Station >> 8)];
        to = Math.Min(to, bytes.Length - VdifHeader.LegacyBytes + 1);
        for (matches = 0; from < to; from++, matches++)
        {
            int skipped = bytes.Slice(from + StationOffset, to - from + 1).IndexOf(station);
            if (skipped < 0)
            {
                break;
            }

            from += skipped;
            var other = new VdifHeader(bytes[from..]);
            if ((other.HasLayoutOf(model) || IsKnown(other)) && other.IsNeighbourOf(model))
            {
                return from;
            }
        }

        return -1;
    }
}
