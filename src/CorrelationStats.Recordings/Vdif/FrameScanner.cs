namespace CorrelationStats.Recordings;

/// <summary>Cuts a stream into whole frames, valid or not, and keeps account of the bytes that are none.</summary>
internal sealed class FrameScanner
{
    // A file that is not VDIF is given up after so many bytes, fill aside.
    private const int MaxLeadingJunk = 1 << 24;

    // A legacy frame can be shorter than a full header.
    private const int ShortestFrame = VdifHeader.LegacyBytes + 8;

    private readonly StreamWindow _window;
    private readonly FrameEvidence _evidence;
    private readonly List<VdifByteRange> _junk = [];

    public FrameScanner(Stream stream)
    {
        _window = new StreamWindow(stream);
        _evidence = new FrameEvidence(_window);
    }

    public long Position => _window.Position;

    public long JunkBytes { get; private set; }

    public IReadOnlyList<VdifByteRange> Junk => _junk;

    public VdifByteRange? CutFrame { get; private set; }

    private bool FoundNothing => Position == JunkBytes;

    public bool TryRead(out VdifFrame frame)
    {
        if (!IsAtOrdinaryFrame(out VdifHeader header) && !TryFindFrame(out header))
        {
            frame = default;
            return false;
        }

        if (!header.IsInvalid)
        {
            _evidence.Remember(header);
        }

        frame = new VdifFrame(header, _window.Bytes[header.HeaderBytes..header.FrameBytes], Position);
        _window.Consume(header.FrameBytes);
        return true;
    }

    /// <summary>The common case: a frame of a known thread, and another right behind it.</summary>
    private bool IsAtOrdinaryFrame(out VdifHeader header)
    {
        header = _window.Has(VdifHeader.FullBytes) ? new VdifHeader(_window.Bytes) : default;
        return _evidence.IsKnown(header)
            && _window.Has(header.FrameBytes + VdifHeader.FullBytes)
            && _evidence.IsKnown(new VdifHeader(_window.Bytes[header.FrameBytes..]));
    }

    private bool TryFindFrame(out VdifHeader header)
    {
        for (bool expected = true; TryFindHeader(expected, out header); expected = false)
        {
            int intruder = _evidence.FindIntruder(header);
            if (intruder > 0)
            {
                if (!header.IsInvalid && intruder >= header.HeaderBytes)
                {
                    RefuseIfDamaged(header, new VdifHeader(_window.Bytes[intruder..]), Position);
                }

                Skip(intruder);
                continue;
            }

            if (!header.IsInvalid)
            {
                RefuseIfWrong(header, _evidence.Usual(header), Position);
            }

            if (_window.Has(header.FrameBytes))
            {
                return true;
            }

            CutRest();
            break;
        }

        return false;
    }

    private bool TryFindHeader(bool expected, out VdifHeader header)
    {
        long start = Position;
        bool whole = TryPeek(out header);
        if (!whole && !FoundNothing && _window.Bytes.ContainsAnyExcept(default(byte)) && FillPattern.Length(_window.Bytes) == 0)
        {
            CutRest();
            return false;
        }

        // What stands where a header is due may be a damaged one; the headers around it tell.
        VdifHeader first = header;
        bool suspect = whole && !first.IsInvalid && FillPattern.Length(_window.Bytes[..VdifHeader.LegacyBytes]) < VdifHeader.LegacyBytes;
        for (long searched = 0; whole; whole = TryPeek(out header) || _window.Bytes.Length >= ShortestFrame)
        {
            if (_evidence.Confirms(header, expected && Position == start))
            {
                if (suspect && Position - start >= first.HeaderBytes)
                {
                    RefuseIfDamaged(first, header, start);
                }

                return true;
            }

            if (suspect && Position - start >= first.HeaderBytes)
            {
                RefuseIfDamaged(first, _evidence.Latest, start);
            }

            if (searched >= MaxLeadingJunk && FoundNothing)
            {
                throw HeaderRules.NotVdif(Position, first);
            }

            // The last zeros of a fill may be the first of a header.
            int fill = FillPattern.Length(_window.Bytes) - VdifHeader.LegacyBytes;
            int count = fill > 0 ? fill : HeaderRules.NextCandidate(_window.Bytes);
            searched += fill > 0 ? 0 : count;
            Skip(count);
        }

        Skip(_window.Bytes.Length);
        return FoundNothing ? throw HeaderRules.NotVdif(Position, first) : false;
    }

    private bool TryPeek(out VdifHeader header)
    {
        bool full = _window.Has(VdifHeader.FullBytes);
        header = _window.Bytes.Length >= VdifHeader.LegacyBytes ? new VdifHeader(_window.Bytes) : default;
        return full || header.IsLegacy;
    }

    private void RefuseIfDamaged(in VdifHeader suspect, in VdifHeader witness, long offset)
    {
        if (witness.FrameBytes > 0 && suspect.IsNeighbourOf(witness) && suspect.BitsPerSample == witness.BitsPerSample)
        {
            RefuseIfWrong(suspect, suspect.Thread == witness.Thread ? witness : _evidence.Usual(suspect), offset);
        }
    }

    private static void RefuseIfWrong(in VdifHeader header, in VdifHeader usual, long offset)
    {
        if (!HeaderRules.IsReadable(header))
        {
            throw HeaderRules.Refusal(offset, HeaderRules.Fault(header));
        }

        if (usual.FrameBytes > 0 && !header.HasFormatOf(usual))
        {
            throw HeaderRules.Refusal(offset, HeaderRules.Change(header, usual));
        }
    }

    private void CutRest()
    {
        CutFrame = new VdifByteRange(Position, _window.Bytes.Length);
        _window.Consume(_window.Bytes.Length);
    }

    private void Skip(int count)
    {
        if (_junk.Count > 0 && _junk[^1] is var last && last.Offset + last.Length == Position)
        {
            _junk[^1] = last with { Length = last.Length + count };
        }
        else if (count > 0 && _junk.Count < VdifSummary.MaxListed)
        {
            _junk.Add(new VdifByteRange(Position, count));
        }

        JunkBytes += count;
        _window.Consume(count);
    }
}
