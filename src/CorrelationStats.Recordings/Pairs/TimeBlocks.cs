namespace CorrelationStats.Recordings;

/// <summary>A bounded number of blocks of time, which double in length whenever they grow too many.</summary>
/// <remarks>
/// Think of a time as one long number, with the second in its high bits and the sample of that second in its low ones.
/// A block holds the times that differ only in their lowest bits. So the blocks at the end do not depend on the order
/// in which the frames came, and the sample rate need not be known.
/// </remarks>
/// <param name="codes">How many codes a sample can have.</param>
/// <param name="pairs">How many pairs share the memory for blocks.</param>
internal sealed class TimeBlocks(int codes, int pairs)
{
    // The bits of a sample's number in its second: a frame number has 24, and a frame holds at most 2³⁰ samples.
    private const int SampleBits = 54;

    // No block is shorter than 64 samples, so that even in a short recording it outlasts brief correlations.
    private const int FirstLengthBits = 6;

    // What the blocks of all pairs may take together, and what one block costs beside its counts.
    private const int SharedBytes = 24 << 20;
    private const int OverheadBytes = 128;

    // Merging halves the number of blocks, and must leave enough to measure their scatter.
    private const int SmallestLimit = 3 * BlockScatter.FewestBlocks;

    // Merging stops between a half and the whole of its limit, so this limit leaves about √N blocks.
    private const double FinalLimitOverRootSamples = 1.5;

    private readonly int _limit = Limit(codes, pairs);

    // The first _count are in order of time. The others are empty, and kept so that merging leaves no garbage.
    private readonly List<TimeBlock> _blocks = [];
    private int _count;
    private int _lengthBits = FirstLengthBits;

    public bool AreTooMany => _count > _limit;

    /// <summary>The block of a sample, and how many samples it has room for from there.</summary>
    public TimeBlock At(long second, long sample, out long room)
    {
        (long Second, long Sample) start = StartOfBlock(second, sample);
        room = start.Sample + (1L << Math.Min(_lengthBits, SampleBits)) - sample;

        // A binary search. It tries the latest block first, which ends it at once if the frames are in order.
        int low = 0;
        int high = _count;
        for (int tried = high - 1; low < high; tried = (low + high) / 2)
        {
            TimeBlock block = _blocks[tried];
            (long triedSecond, long triedSample) = block.Start;
            long lead = triedSecond != start.Second ? triedSecond - start.Second : triedSample - start.Sample;
            if (lead == 0)
            {
                return block;
            }

            if (lead < 0)
            {
                low = tried + 1;
            }
            else
            {
                high = tried;
            }
        }

        TimeBlock added = TakeEmpty();
        added.Start = start;
        _blocks.Insert(low, added);
        _count++;
        return added;
    }

    /// <summary>Merges blocks until they are few enough. Those that <see cref="At"/> gave are then void.</summary>
    public void Reduce(int most = int.MaxValue)
    {
        while (_count > Math.Min(most, _limit))
        {
            DoubleLength();
        }
    }

    /// <summary>About √N blocks, in order of time.</summary>
    /// <remarks>
    /// As N grows they become both long enough to be independent and many enough to show their scatter.
    /// </remarks>
    public TimeBlock[] Finish(long samples)
    {
        Reduce((int)Math.Min(FinalLimitOverRootSamples * Math.Sqrt(samples) + 1, int.MaxValue));
        return _blocks.GetRange(0, _count).ToArray();
    }

    // Many blocks measure the scatter closely, but each holds two counts for every code, so deep samples get fewer.
    private static int Limit(int codes, int pairs)
    {
        int wanted = codes switch
        {
            <= 4 => 2048,
            <= 16 => 512,
            _ => 256,
        };
        int bytesPerBlock = OverheadBytes + 2 * codes * sizeof(long);
        return Math.Clamp(SharedBytes / pairs / bytesPerBlock, SmallestLimit, wanted);
    }

    private void DoubleLength()
    {
        _lengthBits++;
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            TimeBlock block = _blocks[i];
            block.Start = StartOfBlock(block.Start.Second, block.Start.Sample);
            if (kept > 0 && _blocks[kept - 1].Start == block.Start)
            {
                _blocks[kept - 1].Absorb(block);
            }
            else
            {
                // The swap moves the emptied blocks towards the end.
                (_blocks[kept], _blocks[i]) = (block, _blocks[kept]);
                kept++;
            }
        }

        _count = kept;
    }

    private TimeBlock TakeEmpty()
    {
        if (_blocks.Count == _count)
        {
            return new(codes);
        }

        TimeBlock empty = _blocks[^1];
        _blocks.RemoveAt(_blocks.Count - 1);
        return empty;
    }

    // Clears the lowest bits of a time: first those of the sample, and for blocks of several seconds those too.
    private (long Second, long Sample) StartOfBlock(long second, long sample)
    {
        int sampleBits = Math.Min(_lengthBits, SampleBits);
        int secondBits = _lengthBits - sampleBits;
        return (second >> secondBits << secondBits, sample >> sampleBits << sampleBits);
    }
}
