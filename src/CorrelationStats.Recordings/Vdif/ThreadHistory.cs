using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// The times for which a thread has had a frame, as sorted runs. A late frame closes its gap, so order does not matter
/// until there are too many runs; then the earlier half is written off to a ledger.
/// </summary>
internal sealed class ThreadHistory(VdifHeader first, SlotScale scale)
{
    private readonly LossLedger _ledger = new(scale);
    private readonly List<SlotRange> _runs = [];

    public VdifHeader First { get; private set; } = first;

    public VdifHeader Last { get; private set; } = first;

    public long Frames { get; private set; }

    public long UncheckedFrames { get; private set; }

    public int HighestFrameNumber { get; private set; }

    /// <summary>Notes a frame; false if its time has been seen.</summary>
    public bool TryAdd(in VdifHeader header, int maxRuns)
    {
        long slot = scale.SlotOf(header);
        Span<SlotRange> runs = CollectionsMarshal.AsSpan(_runs);
        if (!runs.IsEmpty && runs[^1].End == slot)
        {
            runs[^1] = runs[^1] with { End = slot + 1 };
            Last = header;
        }
        else if (!TryInsert(header, slot, maxRuns))
        {
            return false;
        }

        HighestFrameNumber = Math.Max(HighestFrameNumber, header.FrameNumber);
        Frames++;
        return true;
    }

    /// <summary>The ledger as it would be if no more frames came.</summary>
    public LossLedger Close()
    {
        LossLedger ledger = _ledger.Copy();
        _runs.ForEach(run => ledger.Enter(run, HighestFrameNumber));
        return ledger;
    }

    private bool TryInsert(in VdifHeader header, long slot, int maxRuns)
    {
        First = slot < scale.SlotOf(First) ? header : First;
        Last = slot > scale.SlotOf(Last) ? header : Last;
        if (slot < _ledger.End)
        {
            UncheckedFrames++;
            return true;
        }

        int before = SlotRange.Locate(_runs, slot);
        if (before >= 0 && slot < _runs[before].End)
        {
            return false;
        }

        bool joinsBefore = before >= 0 && _runs[before].End == slot;
        bool joinsAfter = before + 1 < _runs.Count && _runs[before + 1].Start == slot + 1;
        var run = new SlotRange(joinsBefore ? _runs[before].Start : slot, joinsAfter ? _runs[before + 1].End : slot + 1);
        if (joinsBefore || joinsAfter)
        {
            _runs[joinsBefore ? before : before + 1] = run;
            _runs.RemoveRange(before + 1, joinsBefore && joinsAfter ? 1 : 0);
        }
        else
        {
            _runs.Insert(before + 1, run);
            if (_runs.Count >= maxRuns)
            {
                WriteOff(_runs.Count - (maxRuns / 2));
            }
        }

        return true;
    }

    private void WriteOff(int count)
    {
        for (int i = 0; i < count; i++)
        {
            _ledger.Enter(_runs[i], HighestFrameNumber);
        }

        _runs.RemoveRange(0, count);
    }
}
