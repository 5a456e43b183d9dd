namespace CorrelationStats.Recordings;

/// <summary>Decides whether the bytes at the front of the window are a frame.</summary>
/// <remarks>
/// <para>VDIF has no sync word and no checksum, so a header is believed on one of three grounds, tried in turn:</para>
/// <list type="number">
/// <item>It resembles the headers that came before.</item>
/// <item>Similar headers stand where its frame length says that the next ones are.</item>
/// <item>Similar headers follow after some junk, as when each frame is still wrapped in its network packet.</item>
/// </list>
/// <para>
/// A header is <i>expected</i> at the start of the file and at the end of a frame. Less evidence will do there than in
/// the midst of junk, where every offset is tried and chance has many more opportunities.
/// </para>
/// <para>
/// Junk is bytes in no frame, and the window is the buffered bytes of the stream from the present position on. A header
/// is <i>invalid</i> if its writer set the invalid-data flag, and <i>readable</i> if its length, bits a sample and
/// channels are ones that can be decoded. Two headers have the same <i>layout</i> if they agree in station and in how
/// the frame is built, whatever their threads. They are <i>neighbours</i> if they come from one station within
/// <see cref="VdifClock.MaxPauseSeconds"/> of each other.
/// </para>
/// </remarks>
internal sealed class FrameEvidence(StreamWindow window, KnownHeaders known)
{
    // How many frames are followed in search of similar headers. More would cross longer runs of other threads' frames
    // or of invalid ones, at the price of more look-ahead.
    private const int MaxFramesFollowed = 8;
    private const int MaxBytesFollowed = HeaderRules.MaxFrameBytes + HeaderSearch.MaxJunkBytes;

    // The largest step in frame number between headers that confirm each other. It allows for lost and reordered
    // frames, and is still a tiny part of the 2²⁴ numbers that chance could give.
    private const int MaxFrameNumberStep = 255;

    // How much of the start of a frame is tested for zeros: enough to tell, and too little to cost time.
    private const int ZeroTestBytes = 128;

    private readonly HeaderSearch _search = new(window, known);

    /// <param name="header">The header at the front of the window.</param>
    /// <param name="expected">Whether it stands at the start of the file or the end of a frame.</param>
    public bool Confirms(in VdifHeader header, bool expected)
    {
        if (!HeaderRules.HasPossibleLength(header))
        {
            return false;
        }

        if (ResemblesEarlierHeaders(header, expected))
        {
            return true;
        }

        if (!expected && HasTooManyZeros(header))
        {
            return false;
        }

        return IsFollowedDirectly(header, expected) || IsFollowedAcrossJunk(header, expected);
    }

    /// <summary>
    /// Where another frame starts inside the one at the front, which must then have been cut short; or −1.
    /// </summary>
    public int FindHeaderInside(in VdifHeader header)
    {
        // An invalid frame's time means nothing, so the latest valid header is the better model.
        VdifHeader model = header.IsInvalid && !known.IsEmpty ? known.Latest : header;
        return _search.Find(model, from: 1, to: header.FrameBytes);
    }

    private bool ResemblesEarlierHeaders(in VdifHeader header, bool expected)
    {
        VdifHeader latest = known.Latest;
        bool resemblesLatest = header.IsInvalid
            ? header.FrameBytes == latest.FrameBytes && (expected || header.HasLayoutOf(latest))
            : header.HasLayoutOf(latest) && header.IsNeighbourOf(latest);
        if (resemblesLatest)
        {
            return true;
        }

        return known.Recognizes(header) && (expected || header.IsNeighbourOf(known.LatestOf(header.Thread)));
    }

    /// <summary>
    /// Whether over a third of the first bytes of the payload are zero, or the stream ends among them.
    /// </summary>
    /// <remarks>
    /// Tables of small integers, common in other binary files, look like chains of similar headers. They are full of
    /// zeros, as samples seldom are.
    /// </remarks>
    private bool HasTooManyZeros(in VdifHeader header)
    {
        int end = Math.Min(header.FrameBytes, ZeroTestBytes);
        if (!window.TryFill(end))
        {
            return true;
        }

        ReadOnlySpan<byte> samples = window.Bytes[header.HeaderBytes..end];
        return 3 * samples.Count((byte)0) > samples.Length;
    }

    /// <summary>
    /// Follows the frame lengths from header to header, until enough of them are similar to the first.
    /// </summary>
    private bool IsFollowedDirectly(in VdifHeader header, bool expected)
    {
        // A sensible header in the expected place needs only a sign that its length is right.
        bool plausible = expected && (HeaderRules.IsReadable(header) || header.IsInvalid);
        int similarNeeded = expected ? 1 : 2;
        int similar = 0;
        int offset = header.FrameBytes;
        VdifHeader previous = header;
        for (int followed = 0; followed < MaxFramesFollowed && offset <= MaxBytesFollowed; followed++)
        {
            window.TryFill(offset + VdifHeader.FullBytes);
            if (window.Bytes.Length < offset)
            {
                return IsCutLastFrame(header, expected);
            }

            if (window.Bytes.Length < offset + VdifHeader.ShortestFrameBytes)
            {
                // The frames lead up to the end of the file, which is evidence too.
                return plausible || similar > 0;
            }

            var next = new VdifHeader(window.Bytes[offset..]);
            if (!CanFollow(header, next))
            {
                return false;
            }

            // Any bytes that repeat make equal headers, so those prove nothing. Only invalid frames are often equal.
            if (next == header && !expected && followed > 0)
            {
                return false;
            }

            if (next != previous || (expected && header.IsInvalid))
            {
                if (AreSimilar(header, next, expected))
                {
                    similar++;
                }

                // The lengths have led to a header of a known thread, or to two later ones that are similar.
                bool leadsToFrames = known.Recognizes(next) || (followed > 0 && AreSimilar(previous, next, expected));
                if (similar >= similarNeeded || (plausible && leadsToFrames))
                {
                    return true;
                }
            }

            previous = next;
            offset += next.FrameBytes;
        }

        // Where the frames are too long to follow further, one similar header must do.
        return similar > 0 && offset > HeaderRules.MaxFrameBytes;
    }

    /// <summary>
    /// Whether to believe a header whose frames run past the end of the file. Only earlier ones can confirm it.
    /// </summary>
    private bool IsCutLastFrame(in VdifHeader header, bool expected) =>
        expected && HeaderRules.IsReadable(header) && !known.IsEmpty && header.IsNeighbourOf(known.Latest);

    // A header that cannot be read still counts if it has the first one's layout. The file is then refused for its
    // true fault, such as its bits a sample, and not for being something other than VDIF.
    private static bool CanFollow(in VdifHeader first, in VdifHeader next) =>
        HeaderRules.HasPossibleLength(next)
        && (next.IsInvalid || HeaderRules.IsReadable(next) || next.HasLayoutOf(first));

    private static bool AreSimilar(in VdifHeader earlier, in VdifHeader later, bool expected)
    {
        if (earlier.IsInvalid || later.IsInvalid)
        {
            // An invalid frame's time means nothing, and some writers fill in no more than its length.
            bool oneIsValid = earlier.IsInvalid != later.IsInvalid;
            return expected
                ? earlier.FrameBytes == later.FrameBytes
                : oneIsValid && earlier.HasLayoutOf(later) && HeaderRules.IsReadable(earlier);
        }

        if (earlier.HasLayoutOf(later))
        {
            return expected || ComesSoonAfter(earlier, later);
        }

        // Different threads of one station may have different layouts.
        return earlier.Thread != later.Thread
            && earlier.IsNeighbourOf(later)
            && ComesSoonAfter(earlier, later)
            && HeaderRules.IsReadable(earlier);
    }

    /// <summary>Whether the later header could come a few frames after the earlier one in a recording.</summary>
    private static bool ComesSoonAfter(in VdifHeader earlier, in VdifHeader later)
    {
        if (earlier.ExtendedDataVersion != later.ExtendedDataVersion)
        {
            return false;
        }

        // Frame numbers start again from 0 in each second.
        bool numbersRestart = later.FrameNumber <= Math.Min(earlier.FrameNumber, MaxFrameNumberStep);
        if (later.Second == earlier.Second + 1 && numbersRestart)
        {
            return true;
        }

        // Different threads may share a frame number, and may disagree about the second.
        int step = Math.Abs(later.FrameNumber - earlier.FrameNumber);
        return step <= MaxFrameNumberStep
            && (earlier.Thread != later.Thread || (step > 0 && earlier.Second == later.Second));
    }

    private bool IsFollowedAcrossJunk(in VdifHeader header, bool expected)
    {
        if (header.IsInvalid || !HeaderRules.IsReadable(header))
        {
            return false;
        }

        int secondOffset = FindSuccessor(0);
        if (secondOffset < 0)
        {
            return false;
        }

        if (expected)
        {
            return true;
        }

        int thirdOffset = FindSuccessor(secondOffset);
        if (thirdOffset < 0)
        {
            return false;
        }

        // Machine code also repeats itself, but at irregular distances. So the junk must be of one length both times,
        // as the wrappers of packets are, or be absent once.
        int firstJunk = secondOffset - header.FrameBytes;
        int secondJunk = thirdOffset - secondOffset - new VdifHeader(window.Bytes[secondOffset..]).FrameBytes;
        return firstJunk == secondJunk || firstJunk == 0 || secondJunk == 0;
    }

    /// <summary>
    /// The offset of the next header after the frame at an offset, if it comes soon after in time; or −1.
    /// </summary>
    private int FindSuccessor(int offset)
    {
        var header = new VdifHeader(window.Bytes[offset..]);
        int next = _search.FindAcrossJunk(header, offset + header.FrameBytes);
        return next >= 0 && ComesSoonAfter(header, new VdifHeader(window.Bytes[next..])) ? next : -1;
    }
}
