namespace CorrelationStats.Recordings;

/// <summary>Sums over one stretch of time: of the products, and of each stream's states by stored code.</summary>
internal sealed class TimeBlock(int codes)
{
    public readonly long[] X = new long[codes], Y = new long[codes];

    /// <summary>The second in which the block starts, and the number of its first sample in that second.</summary>
    public long Second, Start;

    public long Samples;
    public double Real, Imaginary;

    /// <summary>Takes over the sums of another block, and leaves that empty.</summary>
    public void Absorb(TimeBlock other)
    {
        (Samples, Real, Imaginary) = (Samples + other.Samples, Real + other.Real, Imaginary + other.Imaginary);
        (other.Samples, other.Real, other.Imaginary) = (0, 0, 0);
        for (int code = 0; code < X.Length; code++)
        {
            (X[code], other.X[code]) = (X[code] + other.X[code], 0);
            (Y[code], other.Y[code]) = (Y[code] + other.Y[code], 0);
        }
    }
}

/// <summary>A bounded number of blocks of time, which double in length whenever they grow too many.</summary>
/// <remarks>A block is fixed by the time of its samples, so the blocks at the end do not depend on the order in which frames came.</remarks>
/// <param name="codes">The codes that a sample can have.</param>
/// <param name="pairs">How many pairs share the memory for blocks.</param>
internal sealed class TimeBlocks(int codes, int pairs)
{
    // A frame number has 24 bits, and a frame holds at most 2³⁰ samples.
    private const int SampleBits = 54;

    // What the blocks of all pairs may take, and what a block costs beside its counts.
    private const int SharedBytes = 24 << 20, Overhead = 128;

    // Many blocks measure the scatter closely, but each holds a count for every code. Merging leaves at least half of them.
    private readonly int _most = Math.Clamp(SharedBytes / pairs / (Overhead + 16 * codes), 3 * BlockScatter.FewestBlocks, codes <= 4 ? 2048 : codes <= 16 ? 512 : 256);

    // The first _count are in order of time. The others are empty, and kept so that merging leaves no garbage.
    private readonly List<TimeBlock> _blocks = [];
    private int _count, _lengthBits = 6;

    public bool AreTooMany => _count > _most;

    /// <summary>The block of a sample, and how many samples it has room for from there.</summary>
    public TimeBlock At(long second, long sample, out long room)
    {
        long start = sample;
        RoundDown(ref second, ref start);
        room = start + (1L << Math.Min(_lengthBits, SampleBits)) - sample;

        // The search begins at the latest block, where a recording in order ends it.
        int low = 0;
        for (int high = _count, tried = high - 1; low < high; tried = (low + high) / 2)
        {
            TimeBlock block = _blocks[tried];
            long later = block.Second != second ? block.Second - second : block.Start - start;
            if (later == 0)
            {
                return block;
            }

            (low, high) = later < 0 ? (tried + 1, high) : (low, tried);
        }

        TimeBlock added = TakeEmpty();
        (added.Second, added.Start) = (second, start);
        _blocks.Insert(low, added);
        _count++;
        return added;
    }

    /// <summary>Merges blocks until they are few enough. Those that <see cref="At"/> gave are then void.</summary>
    public void Reduce(int most = int.MaxValue)
    {
        while (_count > Math.Min(most, _most))
        {
            _lengthBits++;
            int kept = 0;
            for (int i = 0; i < _count; i++)
            {
                TimeBlock block = _blocks[i];
                RoundDown(ref block.Second, ref block.Start);
                if (kept > 0 && _blocks[kept - 1] is var last && last.Second == block.Second && last.Start == block.Start)
                {
                    last.Absorb(block);
                }
                else
                {
                    _blocks[i] = _blocks[kept];
                    _blocks[kept++] = block;
                }
            }

            _count = kept;
        }
    }

    /// <summary>About √N blocks in order of time: long enough to outlast correlations, and numerous enough to measure their scatter.</summary>
    public TimeBlock[] Finish(long samples)
    {
        Reduce((int)Math.Min(1.5 * Math.Sqrt(samples) + 1, int.MaxValue));
        return _blocks.GetRange(0, _count).ToArray();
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

    private void RoundDown(ref long second, ref long sample)
    {
        int secondBits = Math.Max(_lengthBits - SampleBits, 0), sampleBits = _lengthBits - secondBits;
        (second, sample) = (second >> secondBits << secondBits, sample >> sampleBits << sampleBits);
    }
}
