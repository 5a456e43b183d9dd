namespace CorrelationStats.Recordings;

/// <summary>Which parts of two complex samples a table of joint counts pairs. Real samples have only the first.</summary>
internal enum Parts
{
    Like,
    ImaginaryWithReal,
    RealWithImaginary,
}

/// <summary>Gathers the joint counts of two streams, and their sums in each block of time.</summary>
internal sealed class PairCounter
{
    private readonly int _bits;
    private readonly double[] _xWeights, _yWeights;
    private readonly CellCounts[] _totals;
    private readonly long[][] _pending;
    private readonly TimeBlocks _blocks;
    private TimeBlock? _open;

    /// <summary>A counter that shares the memory for blocks of time with the others of <paramref name="pairs"/> in all.</summary>
    public PairCounter(ChannelSource x, ChannelSource y, int pairs)
    {
        (X, Y, _bits) = (x, y, Math.Max(x.Codes.Bits, y.Codes.Bits));
        (_xWeights, _yWeights, _blocks) = (WeightsByCode(x.Codes), WeightsByCode(y.Codes), new(1 << _bits, pairs));
        _totals = x.IsComplex ? [new(_bits), new(_bits), new(_bits)] : [new(_bits)];
        _pending = _bits < 8 ? Array.ConvertAll(_totals, _ => new long[1 << (2 * _bits)]) : [];
    }

    public ChannelSource X { get; }

    public ChannelSource Y { get; }

    public long Samples { get; private set; }

    /// <summary>Adds samples that both streams hold, the first of them being number <paramref name="start"/> of its second.</summary>
    public void Add(SampleRun x, SampleRun y, int samples, long second, long start)
    {
        for (int done = 0, count; done < samples; done += count)
        {
            if (_blocks.AreTooMany)
            {
                Settle();
                _blocks.Reduce();
            }

            TimeBlock block = _blocks.At(second, start + done, out long room);
            if (block != _open)
            {
                Settle();
                _open = block;
            }

            count = (int)Math.Min(room, Math.Min(samples - done, ChannelSource.MaxSamples));
            ReadOnlySpan<byte> xReal = X.Take(x.Skip(done), count, 0, _bits), yReal = Y.Take(y.Skip(done), count, 0, _bits);
            Count(Parts.Like, xReal, yReal, count, block);
            if (X.IsComplex)
            {
                ReadOnlySpan<byte> xImaginary = X.Take(x.Skip(done), count, 1, _bits), yImaginary = Y.Take(y.Skip(done), count, 1, _bits);
                Count(Parts.Like, xImaginary, yImaginary, count, block);
                Count(Parts.ImaginaryWithReal, xImaginary, yReal, count, block);
                Count(Parts.RealWithImaginary, xReal, yImaginary, count, block);
            }

            block.Samples += count;
        }

        Samples += samples;
    }

    /// <summary>The counts by stored code.</summary>
    public CellCounts Totals(Parts parts) => _totals[(int)parts];

    /// <summary>Brings the totals up to date, and gives the blocks.</summary>
    public TimeBlock[] Finish()
    {
        Settle();
        return _blocks.Finish(Samples);
    }

    private static double[] WeightsByCode(CodeBook codes) => Array.ConvertAll(codes.LevelOfCode, level => codes.Weights[level]);

    private static void AddProducts(TimeBlock block, Parts parts, double sum)
    {
        block.Real += parts == Parts.Like ? sum : 0;
        block.Imaginary += parts == Parts.Like ? 0 : parts == Parts.ImaginaryWithReal ? sum : -sum;
    }

    private void Count(Parts parts, ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int values, TimeBlock block)
    {
        if (_bits < 8)
        {
            JointCounter.Add(x, y, _bits, values, _pending[(int)parts]);
            return;
        }

        // A table of 65,536 cells is too large to settle for each block, so these sums are taken as the samples come.
        (CellCounts totals, long[] xStates, long[] yStates, long once, double sum) = (_totals[(int)parts], block.X, block.Y, parts == Parts.Like ? 1 : 0, 0);
        for (int i = 0; i < values; i++)
        {
            (int a, int b) = (x[i], y[i]);
            totals.Add(a, b, 1);
            xStates[a] += once;
            yStates[b] += once;
            sum += _xWeights[a] * _yWeights[b];
        }

        AddProducts(block, parts, sum);
    }

    // Moves the counts since the last change of block into that block and the totals.
    private void Settle()
    {
        for (int table = 0; table < _pending.Length && _open is not null; table++)
        {
            (long[] pending, double sum) = (_pending[table], 0);
            for (int cell = 0; cell < pending.Length; cell++)
            {
                if (pending[cell] is var count and not 0)
                {
                    (int a, int b) = (cell >> _bits, cell & ((1 << _bits) - 1));
                    _totals[table].Add(a, b, count);
                    pending[cell] = 0;
                    _open.X[a] += table == 0 ? count : 0;
                    _open.Y[b] += table == 0 ? count : 0;
                    sum += count * _xWeights[a] * _yWeights[b];
                }
            }

            AddProducts(_open, (Parts)table, sum);
        }

        _open = null;
    }
}
