namespace CorrelationStats.MonteCarlo;

/// <summary>A reproducible stream of independent normals of mean 0 and variance 1.</summary>
/// <remarks>
/// A seed and a stream give the same values on every processor and in every version, however the calls are split.
/// Floats and doubles are two independent sequences. A generator is not safe to share between threads: give each
/// thread its own stream. It is not fit for cryptography.
/// </remarks>
public sealed class GaussianGenerator
{
    private readonly long _seed, _stream;
    private readonly int _vectorBits;
    private Sequence? _floats, _doubles;

    /// <summary>Starts a stream at its beginning.</summary>
    /// <param name="seed">Any value. Adjacent seeds give independent values.</param>
    /// <param name="stream">Any value. Stream k holds the floats behind realization k of a <c>Simulation</c> with the same seed.</param>
    public GaussianGenerator(long seed, long stream = 0)
        : this(seed, stream, VectorWidth.Best)
    {
    }

    internal GaussianGenerator(long seed, long stream, int vectorBits) => (_seed, _stream, _vectorBits) = (seed, stream, vectorBits);

    /// <summary>Writes the next floats. They are never zero, and reach ±7.35.</summary>
    /// <param name="destination">Any length.</param>
    public void Fill(Span<float> destination)
    {
        Sequence floats = _floats ??= new(this, RandomStream.Purpose.Floats);
        while (!destination.IsEmpty)
        {
            Range next = floats.Take(destination.Length);
            Span<float> values = floats.Normals.Floats[next];
            values.CopyTo(destination);
            destination = destination[values.Length..];
        }
    }

    /// <summary>Writes the next doubles. They are made from 128 random bits a pair, and reach ±9.4.</summary>
    /// <param name="destination">Any length.</param>
    public void Fill(Span<double> destination)
    {
        Sequence doubles = _doubles ??= new(this, RandomStream.Purpose.Doubles);
        while (!destination.IsEmpty)
        {
            Range next = doubles.Take(destination.Length);
            Span<double> values = doubles.Normals.Doubles[next];
            values.CopyTo(destination);
            destination = destination[values.Length..];
        }
    }

    /// <summary>The floats or the doubles of one stream, drawn a block at a time.</summary>
    private sealed class Sequence
    {
        private readonly GaussianGenerator _owner;
        private readonly RandomStream.Purpose _purpose;
        private readonly RandomStream _random;
        private readonly int _length;
        private long _blocks;
        private int _taken;

        public Sequence(GaussianGenerator owner, RandomStream.Purpose purpose)
        {
            (_owner, _purpose, _random) = (owner, purpose, RandomStream.Create(owner._vectorBits));
            bool floats = purpose == RandomStream.Purpose.Floats;
            Normals = floats ? _random.Block : new AlignedBuffer(StreamLayout.BlockLength);
            _taken = _length = floats ? StreamLayout.BlockLength : StreamLayout.BlockLength / 2;
        }

        public AlignedBuffer Normals { get; }

        /// <summary>Where the next values lie in <see cref="Normals"/>: at least one, and at most <paramref name="wanted"/>.</summary>
        public Range Take(int wanted)
        {
            if (_taken == _length)
            {
                DrawBlock();
            }

            int start = _taken;
            _taken += Math.Min(wanted, _length - start);
            return start.._taken;
        }

        private void DrawBlock()
        {
            if (_blocks % StreamLayout.SegmentBlocks == 0)
            {
                _random.Seek(_owner._seed, _owner._stream, _blocks / StreamLayout.SegmentBlocks, _purpose);
            }

            if (_purpose == RandomStream.Purpose.Floats)
            {
                _random.DrawNormals(StreamLayout.BlockSteps);
            }
            else
            {
                _random.DrawWords(StreamLayout.BlockSteps);
                DoubleBoxMuller.Transform(_random.Block.Integers, Normals.Doubles);
            }

            _blocks++;
            _taken = 0;
        }
    }
}
