namespace CorrelationStats.Recordings;

/// <summary>Sums over one stretch of time: of the products, and of each stream's states by stored code.</summary>
internal sealed class TimeBlock(int codes)
{
    public long Samples { get; set; }

    public double Real { get; set; }

    public double Imaginary { get; set; }

    public long[] X { get; } = new long[codes];

    public long[] Y { get; } = new long[codes];

    public void Add(TimeBlock other)
    {
        (Samples, Real, Imaginary) = (Samples + other.Samples, Real + other.Real, Imaginary + other.Imaginary);
        for (int code = 0; code < X.Length; code++)
        {
            X[code] += other.X[code];
            Y[code] += other.Y[code];
        }
    }
}

/// <summary>A bounded number of blocks of time, which double in length whenever they grow too many.</summary>
/// <remarks>A block is fixed by the time of its samples, so the blocks at the end do not depend on the order in which frames came.</remarks>
internal sealed class TimeBlocks(int codes)
{
    // A frame number has 24 bits, and a frame holds at most 2³⁰ samples.
    private const int SampleBits = 54;

    // Many blocks measure the scatter closely, but each holds a count for every code.
    private readonly int _most = codes <= 4 ? 2048 : codes <= 16 ? 512 : 256;
    private Dictionary<Place, TimeBlock> _blocks = [];
    private int _lengthBits = 6;
    private (Place Place, TimeBlock? Block) _last;

    /// <summary>The block of a sample, and how many samples it has room for from there.</summary>
    public (TimeBlock Block, long Room) At(long second, long sample)
    {
        Place place = new Place(second, sample).Coarser(_lengthBits);
        if (_last.Block is not { } block || place != _last.Place)
        {
            if (!_blocks.TryGetValue(place, out block))
            {
                _blocks[place] = block = new(codes);
            }

            _last = (place, block);
        }

        return (block, place.Sample + (1L << Math.Min(_lengthBits, SampleBits)) - sample);
    }

    public bool AreTooMany => _blocks.Count > _most;

    /// <summary>Merges blocks until they are few enough. Those that <see cref="At"/> gave are then void.</summary>
    public void Reduce(int most = int.MaxValue)
    {
        while (_blocks.Count > Math.Min(most, _most))
        {
            var merged = new Dictionary<Place, TimeBlock>(_most + 1);
            _lengthBits++;
            foreach ((Place place, TimeBlock block) in _blocks)
            {
                if (!merged.TryAdd(place.Coarser(_lengthBits), block))
                {
                    merged[place.Coarser(_lengthBits)].Add(block);
                }
            }

            (_blocks, _last) = (merged, default);
        }
    }

    /// <summary>About √N blocks in order of time: long enough to outlast correlations, and numerous enough to measure their scatter.</summary>
    public TimeBlock[] Finish(long samples)
    {
        Reduce((int)Math.Min(1.5 * Math.Sqrt(samples) + 1, int.MaxValue));
        Place[] places = [.. _blocks.Keys];
        TimeBlock[] blocks = [.. _blocks.Values];
        Array.Sort(places, blocks);
        return blocks;
    }

    private readonly record struct Place(long Second, long Sample) : IComparable<Place>
    {
        public Place Coarser(int bits) =>
            bits <= SampleBits ? new(Second, Sample >> bits << bits) : new(Second >> (bits - SampleBits) << (bits - SampleBits), 0);

        public int CompareTo(Place other) => Second != other.Second ? Second.CompareTo(other.Second) : Sample.CompareTo(other.Sample);
    }
}
