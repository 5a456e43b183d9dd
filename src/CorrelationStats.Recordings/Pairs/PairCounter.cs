namespace CorrelationStats.Recordings;

/// <summary>Gathers the joint counts of two streams, and their sums in each block of time.</summary>
/// <remarks>
/// Below 8 bits, the samples go into small pending tables, which are flushed into the block and the totals whenever
/// the block changes. An 8-bit table has 65,536 cells, too many to flush so often, so those samples are added directly.
/// </remarks>
internal sealed class PairCounter
{
    // The depth at which both streams are counted: that of the deeper one.
    private readonly int _bits;
    private readonly double[] _xWeightOfCode;
    private readonly double[] _yWeightOfCode;

    // Both are indexed by PairedParts.
    private readonly CellCounts[] _totals;
    private readonly long[][] _pending;

    private readonly TimeBlocks _blocks;
    private TimeBlock? _pendingBlock;

    /// <summary>Makes one of <paramref name="pairs"/> counters, which share the memory for blocks of time.</summary>
    public PairCounter(ChannelSource x, ChannelSource y, int pairs)
    {
        (X, Y) = (x, y);
        _bits = Math.Max(x.Codes.Bits, y.Codes.Bits);
        _xWeightOfCode = x.Codes.ByCode(x.Codes.Weights);
        _yWeightOfCode = y.Codes.ByCode(y.Codes.Weights);
        _blocks = new(1 << _bits, pairs);
        _totals = x.IsComplex ? [new(_bits), new(_bits), new(_bits)] : [new(_bits)];
        _pending = _bits < 8 ? Array.ConvertAll(_totals, _ => new long[1 << (2 * _bits)]) : [];
    }

    public ChannelSource X { get; }

    public ChannelSource Y { get; }

    public long Samples { get; private set; }

    /// <summary>The samples that met, but were masked in either stream.</summary>
    public long MaskedSamples { get; private set; }

    /// <summary>
    /// Adds samples that both streams hold. The first is number <paramref name="start"/> of its second.
    /// </summary>
    public void Add(SampleRun x, SampleRun y, int samples, long second, long start)
    {
        if (X.IsMaskedIn(x) || Y.IsMaskedIn(y))
        {
            MaskedSamples += samples;
            return;
        }

        int done = 0;
        while (done < samples)
        {
            if (_blocks.AreTooMany)
            {
                Flush();
                _blocks.Reduce();
            }

            TimeBlock block = _blocks.At(second, start + done, out long room);
            if (block != _pendingBlock)
            {
                Flush();
                _pendingBlock = block;
            }

            int count = (int)Math.Min(room, Math.Min(samples - done, ChannelSource.MaxSamples));
            AddToBlock(x.Skip(done), y.Skip(done), count, block);
            done += count;
        }

        Samples += samples;
    }

    /// <summary>The counts by stored code. They are complete only after <see cref="Finish"/>.</summary>
    public CellCounts Totals(PairedParts parts) => _totals[(int)parts];

    /// <summary>Brings the totals up to date, and gives the blocks.</summary>
    public TimeBlock[] Finish()
    {
        Flush();
        return _blocks.Finish(Samples);
    }

    private void AddToBlock(SampleRun x, SampleRun y, int samples, TimeBlock block)
    {
        ReadOnlySpan<byte> xReal = X.Take(x, samples, ChannelSource.RealPart, _bits);
        ReadOnlySpan<byte> yReal = Y.Take(y, samples, ChannelSource.RealPart, _bits);
        Count(PairedParts.Like, xReal, yReal, samples, block);
        if (X.IsComplex)
        {
            ReadOnlySpan<byte> xImaginary = X.Take(x, samples, ChannelSource.ImaginaryPart, _bits);
            ReadOnlySpan<byte> yImaginary = Y.Take(y, samples, ChannelSource.ImaginaryPart, _bits);
            Count(PairedParts.Like, xImaginary, yImaginary, samples, block);
            Count(PairedParts.ImaginaryWithReal, xImaginary, yReal, samples, block);
            Count(PairedParts.RealWithImaginary, xReal, yImaginary, samples, block);
        }

        block.Samples += samples;
    }

    private void Count(PairedParts parts, ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int values, TimeBlock block)
    {
        if (_bits < 8)
        {
            JointCounter.Add(x, y, _bits, values, _pending[(int)parts]);
            return;
        }

        // The like parts hold each value once, so only they count towards the states.
        // Adding 0 for the others keeps a branch out of the loop.
        long stateIncrement = parts == PairedParts.Like ? 1 : 0;
        CellCounts totals = _totals[(int)parts];
        long[] xCounts = block.XCounts;
        long[] yCounts = block.YCounts;
        double sum = 0;
        for (int i = 0; i < values; i++)
        {
            int xCode = x[i];
            int yCode = y[i];
            totals.Add(xCode, yCode, 1);
            xCounts[xCode] += stateIncrement;
            yCounts[yCode] += stateIncrement;
            sum += _xWeightOfCode[xCode] * _yWeightOfCode[yCode];
        }

        block.AddProducts(parts, sum);
    }

    // Moves the pending counts into their block and into the totals.
    private void Flush()
    {
        if (_pendingBlock is { } block)
        {
            for (int table = 0; table < _pending.Length; table++)
            {
                Flush((PairedParts)table, block);
            }
        }

        _pendingBlock = null;
    }

    private void Flush(PairedParts parts, TimeBlock block)
    {
        long[] pending = _pending[(int)parts];
        double sum = 0;
        for (int cell = 0; cell < pending.Length; cell++)
        {
            long count = pending[cell];
            if (count == 0)
            {
                continue;
            }

            int xCode = cell >> _bits;
            int yCode = cell & ((1 << _bits) - 1);
            pending[cell] = 0;
            _totals[(int)parts].Add(xCode, yCode, count);
            sum += count * _xWeightOfCode[xCode] * _yWeightOfCode[yCode];
            if (parts == PairedParts.Like)
            {
                block.XCounts[xCode] += count;
                block.YCounts[yCode] += count;
            }
        }

        block.AddProducts(parts, sum);
    }
}
