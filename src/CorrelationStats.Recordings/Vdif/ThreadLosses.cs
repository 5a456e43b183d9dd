namespace CorrelationStats.Recordings;

/// <summary>Sums up a thread's runs of frames, given in time order, in bounded memory.</summary>
internal sealed class LossLedger(SlotScale scale)
{
    public long Lost { get; private set; }

    public long Jumps { get; private set; }

    /// <summary>The first gaps within scans.</summary>
    public List<VdifGap> Gaps { get; private init; } = [];

    /// <summary>The first stretches between jumps in time.</summary>
    public List<SlotRange> Scans { get; private init; } = [];

    /// <summary>The slot after the last run entered.</summary>
    public long End { get; private set; }

    public LossLedger Copy() => new(scale) { End = End, Lost = Lost, Jumps = Jumps, Gaps = [.. Gaps], Scans = [.. Scans] };

    public void Enter(SlotRange run, int highestFrameNumber)
    {
        if (Scans.Count == 0)
        {
            Scans.Add(run);
        }
        else if (scale.IsJump(End, run.Start))
        {
            if (++Jumps < VdifSummary.MaxListed)
            {
                Scans.Add(run);
            }
        }
        else
        {
            VdifGap gap = scale.Gap(new SlotRange(End, run.Start), highestFrameNumber);
            Lost += gap.Frames;
            if (gap.Frames > 0 && Gaps.Count < VdifSummary.MaxListed)
            {
                Gaps.Add(gap);
            }

            if (Jumps < VdifSummary.MaxListed)
            {
                Scans[^1] = Scans[^1] with { End = run.End };
            }
        }

        End = run.End;
    }
}
