namespace CorrelationStats.Recordings;

/// <summary>
/// Cuts a stream into whole frames, valid or not, and keeps account of the junk: the bytes in no frame.
/// </summary>
/// <remarks>
/// <para>
/// Nearly every frame belongs to a known thread and has another right behind it, and is taken at once. Otherwise the
/// scanner moves on, byte by byte, to the first header that <see cref="FrameEvidence"/> confirms. A header that is
/// clearly part of the recording but cannot be right is refused, since skipping it as junk would hide the fault.
/// </para>
/// <para>
/// To refuse is to throw. Fill is what recorders write in place of missing data (<see cref="FillPattern"/>). A header
/// whose FrameBytes is 0 stands for "none seen yet". A legacy header is the short form, of 16 bytes in place of 32.
/// </para>
/// </remarks>
internal sealed class FrameScanner
{
    // A file with no frame in this many bytes, not counting fill, is taken not to be VDIF. That is room for eight of
    // the longest frames, and spares a search through the whole of a large file of another kind.
    private const int MaxLeadingJunkBytes = 1 << 24;

    private readonly StreamWindow _window;
    private readonly KnownHeaders _known = new();
    private readonly FrameEvidence _evidence;
    private readonly List<VdifByteRange> _junk = [];

    // The refusal that names the format which the file's start shows, if it shows one.
    private InvalidDataException? _otherFormat;

    public FrameScanner(Stream stream)
    {
        _window = new StreamWindow(stream);
        _evidence = new FrameEvidence(_window, _known);
    }

    public long Position => _window.Position;

    public long JunkBytes { get; private set; }

    /// <summary>The first stretches of junk.</summary>
    public IReadOnlyList<VdifByteRange> Junk => _junk;

    /// <summary>The last frame, if the end of the stream cuts it short.</summary>
    public VdifByteRange? CutFrame { get; private set; }

    private bool HasSeenOnlyJunk => Position == JunkBytes;

    private bool HasSeenMostlyJunk => HasSeenOnlyJunk || OtherFormats.AreChanceFrames(Position - JunkBytes, JunkBytes);

    public bool TryRead(out VdifFrame frame)
    {
        if (!IsAtOrdinaryFrame(out VdifHeader header) && !TrySkipToFrameUnlessOtherFormat(out header))
        {
            frame = default;
            return false;
        }

        if (!header.IsInvalid)
        {
            _known.Remember(header);
        }

        var extendedData = new ExtendedData(_window.Bytes[VdifHeader.LegacyBytes..header.HeaderBytes]);
        frame = new VdifFrame(header, extendedData, _window.Bytes[header.HeaderBytes..header.FrameBytes], Position);
        _window.Consume(header.FrameBytes);
        return true;
    }

    /// <summary>The common case: a frame of a known thread, and another right behind it.</summary>
    private bool IsAtOrdinaryFrame(out VdifHeader header)
    {
        header = _window.TryFill(VdifHeader.FullBytes) ? new VdifHeader(_window.Bytes) : default;
        return _known.Recognizes(header)
            && _window.TryFill(header.FrameBytes + VdifHeader.FullBytes)
            && _known.Recognizes(new VdifHeader(_window.Bytes[header.FrameBytes..]));
    }

    /// <summary>
    /// A file that starts as another format, and then fails or ends as mostly junk, is refused as that.
    /// </summary>
    private bool TrySkipToFrameUnlessOtherFormat(out VdifHeader header)
    {
        if (Position == 0)
        {
            _otherFormat = OtherFormats.Refusal(_window);
        }

        bool found;
        try
        {
            found = TrySkipToFrame(out header);
        }
        catch (InvalidDataException) when (_otherFormat is not null && HasSeenMostlyJunk)
        {
            throw _otherFormat;
        }

        bool hasSeenEnough = !found || JunkBytes >= MaxLeadingJunkBytes;
        return _otherFormat is not null && hasSeenEnough && HasSeenMostlyJunk ? throw _otherFormat : found;
    }

    /// <summary>Brings the next whole frame to the front of the window; false at the end of the stream.</summary>
    private bool TrySkipToFrame(out VdifHeader header)
    {
        bool expected = true;
        while (TrySkipToHeader(expected, out header))
        {
            int inside = _evidence.FindHeaderInside(header);
            if (inside < 0)
            {
                return TryLoadFrame(header);
            }

            // Another frame starts inside this one. Either this one's length is wrong, or it was cut short and is junk.
            if (!header.IsInvalid && inside >= header.HeaderBytes)
            {
                RefuseIfDamaged(header, new VdifHeader(_window.Bytes[inside..]), Position);
            }

            SkipJunk(inside);
            expected = false;
        }

        return false;
    }

    /// <summary>
    /// Checks the header at the front and reads the rest of its frame; false if the stream ends first.
    /// </summary>
    private bool TryLoadFrame(in VdifHeader header)
    {
        if (!header.IsInvalid)
        {
            RefuseIfWrong(header, _known.LatestOf(header.Thread), Position);
        }

        if (_window.TryFill(header.FrameBytes))
        {
            return true;
        }

        TakeRestAsCutFrame();
        return false;
    }

    /// <summary>Brings the next confirmed header to the front of the window; false at the end of the stream.</summary>
    /// <param name="expected">Whether the front is now at the start of the file or the end of a frame.</param>
    /// <param name="header">The header found.</param>
    private bool TrySkipToHeader(bool expected, out VdifHeader header)
    {
        long start = Position;
        bool hasCandidate = TryPeekHeader(out header);
        if (!hasCandidate && IsAtCutHeader())
        {
            TakeRestAsCutFrame();
            return false;
        }

        // If the bytes at the start are not confirmed, they may still be a damaged header. The headers around tell.
        VdifHeader first = header;
        bool firstMayBeDamaged = hasCandidate && !first.IsInvalid && !IsAtFill();
        long bytesSearched = 0;
        while (hasCandidate)
        {
            bool confirmed = _evidence.Confirms(header, expected && Position == start);

            // A real header that starts within the first one's bytes would show that those were no header at all.
            if (firstMayBeDamaged && Position - start >= first.HeaderBytes)
            {
                RefuseIfDamaged(first, confirmed ? header : _known.Latest, start);
            }

            if (confirmed)
            {
                return true;
            }

            if (bytesSearched >= MaxLeadingJunkBytes && HasSeenOnlyJunk)
            {
                throw HeaderErrors.NotVdif(Position, first);
            }

            bytesSearched += SkipToNextCandidate();

            // Too few bytes for a full header may still hold a short legacy frame further on.
            hasCandidate = TryPeekHeader(out header) || _window.Bytes.Length >= VdifHeader.ShortestFrameBytes;
        }

        SkipJunk(_window.Bytes.Length);
        if (HasSeenOnlyJunk)
        {
            throw HeaderErrors.NotVdif(Position, first);
        }

        return false;
    }

    /// <summary>Skips at least one byte, and returns how many of those skipped were not fill.</summary>
    private int SkipToNextCandidate()
    {
        // The end of the fill is left, since its last zeros may be the first bytes of a header.
        int fillBytes = FillPattern.Length(_window.Bytes) - VdifHeader.LegacyBytes;
        if (fillBytes > 0)
        {
            SkipJunk(fillBytes);
            return 0;
        }

        int count = HeaderRules.NextCandidate(_window.Bytes);
        SkipJunk(count);
        return count;
    }

    /// <summary>Reads the front of the window as a header; false if the stream ends inside it.</summary>
    private bool TryPeekHeader(out VdifHeader header)
    {
        bool hasFullHeader = _window.TryFill(VdifHeader.FullBytes);
        header = _window.Bytes.Length >= VdifHeader.LegacyBytes ? new VdifHeader(_window.Bytes) : default;
        return hasFullHeader || header.IsLegacy;
    }

    private bool IsAtFill() => FillPattern.Length(_window.Bytes[..VdifHeader.LegacyBytes]) == VdifHeader.LegacyBytes;

    /// <summary>
    /// Whether the last few bytes of the stream are the start of a header: they follow frames, and are not fill.
    /// </summary>
    private bool IsAtCutHeader() =>
        !HasSeenOnlyJunk && _window.Bytes.ContainsAnyExcept((byte)0) && FillPattern.Length(_window.Bytes) == 0;

    /// <summary>
    /// Refuses a doubtful header that is wrong, if its likeness to a good one shows that it is no junk.
    /// </summary>
    private void RefuseIfDamaged(in VdifHeader doubtful, in VdifHeader good, long offset)
    {
        if (good.FrameBytes > 0 && doubtful.IsNeighbourOf(good) && doubtful.BitsPerSample == good.BitsPerSample)
        {
            VdifHeader sameThread = doubtful.Thread == good.Thread ? good : _known.LatestOf(doubtful.Thread);
            RefuseIfWrong(doubtful, sameThread, offset);
        }
    }

    /// <summary>
    /// Refuses a header that cannot be read, or that contradicts another of its thread, if there is one.
    /// </summary>
    private static void RefuseIfWrong(in VdifHeader header, in VdifHeader sameThread, long offset)
    {
        if (!HeaderRules.IsReadable(header))
        {
            throw HeaderErrors.Unreadable(offset, header);
        }

        if (sameThread.FrameBytes > 0 && !header.HasFormatOf(sameThread))
        {
            throw HeaderErrors.ChangedFormat(offset, header, sameThread);
        }
    }

    private void TakeRestAsCutFrame()
    {
        CutFrame = new VdifByteRange(Position, _window.Bytes.Length);
        _window.Consume(_window.Bytes.Length);
    }

    private void SkipJunk(int count)
    {
        bool extendsLastStretch = _junk.Count > 0 && _junk[^1].Offset + _junk[^1].Length == Position;
        if (extendsLastStretch)
        {
            _junk[^1] = _junk[^1] with { Length = _junk[^1].Length + count };
        }
        else if (count > 0 && _junk.Count < VdifSummary.MaxListed)
        {
            _junk.Add(new VdifByteRange(Position, count));
        }

        JunkBytes += count;
        _window.Consume(count);
    }
}
