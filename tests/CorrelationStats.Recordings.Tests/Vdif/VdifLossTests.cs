using System.Buffers.Binary;
using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class VdifLossTests
{
    [Fact]
    public void LossesAndRepeatsDoNotDependOnOrder()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 30; trial++)
        {
            int[] slots = [.. Enumerable.Range(0, 150).Select(_ => random.Next(100))];
            Reading reading = Of(Slots(Plain, slots), 25);
            VdifThreadSummary thread = Assert.Single(reading.Summary.Threads);
            int[] missing = [.. Enumerable.Range(slots.Min(), slots.Max() - slots.Min()).Except(slots)];
            Assert.Equal(slots.Distinct().Select(slot => slot % 25), reading.Numbers);
            Assert.Equal((missing.Length, 150 - slots.Distinct().Count()), (thread.LostFrames, reading.Summary.RepeatedFrames));
            Assert.Equal(missing, thread.Gaps.SelectMany(gap => Enumerable.Range(((int)(gap.Second - Second) * 25) + gap.FrameNumber, (int)gap.Frames)));
            Assert.Equal((slots.Min() % 25, slots.Max() % 25), (thread.First.FrameNumber, thread.Last.FrameNumber));
        }
    }

    [Fact]
    public void ARepeatedFirstFrameIsSkipped()
    {
        Reading reading = Of(Numbered(Plain, 0, 0, 0, 1));
        Assert.Equal([0, 1], reading.Numbers);
        Assert.Equal(2, reading.Summary.RepeatedFrames);
    }

    [Fact]
    public void LossesAtTheEndOfASecondAreCountedOnlyWithTheRate()
    {
        byte[] file = Slots(Plain, 21, 22, 26, 27);
        VdifSummary with = Of(file, 25).Summary;
        VdifSummary without = Of(file).Summary;
        Assert.Equal([new VdifGap(Second, 23, 3)], with.Threads[0].Gaps.AsEnumerable());
        Assert.Equal([new VdifGap(Second + 1, 0, 1)], without.Threads[0].Gaps.AsEnumerable());
        Assert.Equal((true, false), (with.CountsLossesAtEndOfSecond, without.CountsLossesAtEndOfSecond));
    }

    [Fact]
    public void AWholeSecondIsMissedEvenWithoutTheRate() =>
        Assert.Equal([new VdifGap(Second + 1, 0, 25)], Of(Slots(Plain, 23, 24, 50)).Summary.Threads[0].Gaps.AsEnumerable());

    [Fact]
    public void AThreadThatStartsLateOrEndsEarlyHasLostFrames()
    {
        VdifSummary summary = Of(Join(Numbered(Plain, 0, 1, 2, 3, 4, 5), Numbered(Plain with { Thread = 1 }, 3, 4, 5)[..^48])).Summary;
        VdifThreadSummary late = summary.Threads[1];
        Assert.Equal((0, 4), (summary.Threads[0].LostFrames, late.LostFrames));
        Assert.Equal([new VdifGap(Second, 0, 3), new VdifGap(Second, 5, 1)], late.Gaps.AsEnumerable());
    }

    [Fact]
    public void ThreadsThatDisagreeAboutTheTimeHaveLostNothing()
    {
        VdifSummary summary = Of(Join(Numbered(Plain, 0, 1), Numbered(Plain with { Thread = 1, Seconds = 14_000_000 }, 0, 1)), 1600).Summary;
        Assert.Equal((4, 0), (summary.ValidFrames, summary.LostFrames));
    }

    [Fact]
    public void ALongSilenceIsALossOnlyIfAnotherThreadGoesOn()
    {
        byte[] silent = Slots(Plain, 0, 1, 499);
        VdifThreadSummary alone = Of(silent, 25).Summary.Threads[0];
        VdifThreadSummary beside = Of(Join(silent, Slots(Plain with { Thread = 1 }, Enumerable.Range(0, 500))), 25).Summary.Threads[0];
        Assert.Equal((0, 1), (alone.LostFrames, alone.TimeJumps));
        Assert.Equal((497, 0), (beside.LostFrames, beside.TimeJumps));
    }

    [Fact]
    public void EveryOtherFrameLostIsCountedExactlyInBoundedMemory()
    {
        // The runs would take 9.6 MB if all were kept. The last frame comes long after its time was written off.
        const int Frames = 600_000;
        byte[] file = Join(Enumerable.Repeat((Plain with { IsLegacy = true, Epoch = 0 }).FrameOfBytes(new byte[8]), Frames + 1));
        for (int i = 0; i < Frames; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan((24 * i) + 4), 2 * i);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        var reader = new VdifReader(new MemoryStream(file));
        while (reader.TryRead(out _))
        {
        }

        VdifThreadSummary thread = reader.Summary().Threads[0];
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3 << 20);
        Assert.Equal((Frames - 1, 100, 1), (thread.LostFrames, thread.Gaps.Length, thread.UncheckedFrames));
    }

    private static byte[] Slots(VdifBuilder builder, params IEnumerable<int> slots) =>
        Join(slots.Select(slot => builder.After(slot, 25).FrameOfBytes(Noise(PayloadBytes, slot))));
}
