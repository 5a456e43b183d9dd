using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>The times for which a thread has had a frame, kept as sorted runs of consecutive slots.</summary>
/// <remarks>
/// A late frame closes its gap, so the order of the frames does not matter. To bound the memory, the earlier half of
/// the runs is settled when there are too many: their gaps are counted as lost for good, and the runs are forgotten.
/// </remarks>
internal sealed class ThreadHistory(VdifHeader first, long statedHertz)
{
    private readonly ThreadLosses _settled = new();
    private readonly List<SlotRange> _runs = [];

    // How many seconds have had the highest frame number, and the earliest of them.
    private long _secondsAtHighest;
    private long _earliestSecondAtHighest = long.MaxValue;

    /// <summary>The earliest header in time.</summary>
    public VdifHeader First { get; private set; } = first;

    /// <summary>The latest header in time.</summary>
    public VdifHeader Last { get; private set; } = first;

    public long Frames { get; private set; }

    /// <summary>The frames that came after their time had been settled.</summary>
    public long UncheckedFrames { get; private set; }

    public int HighestFrameNumber { get; private set; }

    /// <summary>The seconds that have had that frame number, but for one in whose midst the thread starts.</summary>
    public long WholeSecondsAtHighest =>
        _secondsAtHighest - (_earliestSecondAtHighest == First.Second && First.FrameNumber > 0 ? 1 : 0);

    /// <summary>The <see cref="ExtendedData.StatedHertz"/> of the first frame read.</summary>
    public long StatedHertz => statedHertz;

    public bool StatedRateChanges { get; private set; }

    public long MaskedSamples { get; private set; }

    public long UnreadableMasks { get; private set; }

    /// <summary>Notes a frame; false if its time has been seen.</summary>
    public bool TryAdd(in VdifFrame frame, int maxRuns)
    {
        VdifHeader header = frame.Header;
        long slot = SlotScale.SlotOf(header);
        Span<SlotRange> runs = CollectionsMarshal.AsSpan(_runs);
        if (!runs.IsEmpty && runs[^1].End == slot)
        {
            // The common case: the frame comes next in order.
            runs[^1] = runs[^1] with { End = slot + 1 };
            Last = header;
        }
        else if (!TryInsert(header, slot, maxRuns))
        {
            return false;
        }

        if (header.FrameNumber >= HighestFrameNumber)
        {
            NoteHighest(header);
        }

        if (header.ExtendedDataVersion != 0)
        {
            NoteExtendedData(frame);
        }

        Frames++;
        return true;
    }

    /// <summary>The losses as they would be if no more frames came.</summary>
    public ThreadLosses LossesSoFar()
    {
        ThreadLosses losses = _settled.Copy();
        foreach (SlotRange run in _runs)
        {
            losses.Add(run, HighestFrameNumber);
        }

        return losses;
    }

    private void NoteHighest(in VdifHeader header)
    {
        if (header.FrameNumber > HighestFrameNumber)
        {
            HighestFrameNumber = header.FrameNumber;
            _secondsAtHighest = 0;
            _earliestSecondAtHighest = long.MaxValue;
        }

        _secondsAtHighest++;
        _earliestSecondAtHighest = Math.Min(_earliestSecondAtHighest, header.Second);
    }

    private void NoteExtendedData(in VdifFrame frame)
    {
        if (frame.Header.ExtendedDataVersion != ExtendedData.MaskVersion)
        {
            StatedRateChanges |= frame.ExtendedData.StatedHertz != statedHertz;
            return;
        }

        UnreadableMasks += frame.ExtendedData.HasUnreadableMask ? 1 : 0;
        if (frame.Mask.MaskedChannels is > 0 and int masked)
        {
            MaskedSamples += (long)masked * frame.Header.SamplesPerFrame;
        }
    }

    private bool TryInsert(in VdifHeader header, long slot, int maxRuns)
    {
        First = slot < SlotScale.SlotOf(First) ? header : First;
        Last = slot > SlotScale.SlotOf(Last) ? header : Last;
        if (slot < _settled.End)
        {
            UncheckedFrames++;
            return true;
        }

        int before = SlotRange.LastStartingBy(_runs, slot);
        if (before >= 0 && slot < _runs[before].End)
        {
            return false;
        }

        int after = before + 1;
        bool joinsBefore = before >= 0 && _runs[before].End == slot;
        bool joinsAfter = after < _runs.Count && _runs[after].Start == slot + 1;
        if (joinsBefore && joinsAfter)
        {
            _runs[before] = _runs[before] with { End = _runs[after].End };
            _runs.RemoveAt(after);
        }
        else if (joinsBefore)
        {
            _runs[before] = _runs[before] with { End = slot + 1 };
        }
        else if (joinsAfter)
        {
            _runs[after] = _runs[after] with { Start = slot };
        }
        else
        {
            _runs.Insert(after, new SlotRange(slot, slot + 1));
            if (_runs.Count >= maxRuns)
            {
                SettleEarliest(_runs.Count - (maxRuns / 2));
            }
        }

        return true;
    }

    private void SettleEarliest(int count)
    {
        for (int i = 0; i < count; i++)
        {
            _settled.Add(_runs[i], HighestFrameNumber);
        }

        _runs.RemoveRange(0, count);
    }
}
