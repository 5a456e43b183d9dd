namespace CorrelationStats.MonteCarlo;

/// <summary>A reproducible stream of independent normals of mean 0 and variance 1.</summary>
/// <remarks>
/// A seed and a stream give the same values on every processor and in every version, however the calls are split.
/// Floats and doubles are two independent sequences. A generator is not safe to share between threads: give each
/// thread its own stream. It is not fit for cryptography.
/// </remarks>
public sealed class GaussianGenerator
{
    private readonly long _seed;
    private readonly long _stream;
    private readonly int _vectorBits;
    private NormalBuffer? _floats;
    private NormalBuffer? _doubles;

    /// <summary>Starts a stream at its beginning.</summary>
    /// <param name="seed">Any value. Adjacent seeds give independent values.</param>
    /// <param name="stream">
    /// Any value. Stream k holds the floats behind realization k of a simulation with the same seed.
    /// </param>
    /// <remarks>The seed comes first: seed 1, stream 2 is unrelated to seed 2, stream 1.</remarks>
    public GaussianGenerator(long seed, long stream = 0)
        : this(seed, stream, VectorWidth.Best)
    {
    }

    internal GaussianGenerator(long seed, long stream, int vectorBits)
    {
        _seed = seed;
        _stream = stream;
        _vectorBits = vectorBits;
    }

    /// <summary>Writes the next floats. They are never zero, and reach ±7.35.</summary>
    /// <param name="destination">Any length.</param>
    public void Fill(Span<float> destination)
    {
        _floats ??= new(this, RandomStream.Purpose.Floats);
        while (!destination.IsEmpty)
        {
            Range next = _floats.Take(destination.Length);
            Span<float> values = _floats.Normals.Floats[next];
            values.CopyTo(destination);
            destination = destination[values.Length..];
        }
    }

    /// <summary>Writes the next doubles. They are made from 128 random bits a pair, and reach ±9.4.</summary>
    /// <param name="destination">Any length.</param>
    public void Fill(Span<double> destination)
    {
        _doubles ??= new(this, RandomStream.Purpose.Doubles);
        while (!destination.IsEmpty)
        {
            Range next = _doubles.Take(destination.Length);
            Span<double> values = _doubles.Normals.Doubles[next];
            values.CopyTo(destination);
            destination = destination[values.Length..];
        }
    }

    /// <summary>The floats or the doubles of one stream, drawn a block at a time.</summary>
    private sealed class NormalBuffer
    {
        private readonly BlockSequence _blocks;
        private readonly bool _holdsDoubles;
        private readonly int _length;
        private int _taken;

        public NormalBuffer(GaussianGenerator owner, RandomStream.Purpose purpose)
        {
            _blocks = new(owner._seed, owner._stream, purpose, owner._vectorBits);
            _holdsDoubles = purpose == RandomStream.Purpose.Doubles;

            // Floats are read where they were drawn. A double takes two words, and is made in a buffer of its own.
            Normals = _holdsDoubles ? new AlignedBuffer(StreamLayout.BlockLength) : _blocks.Block;
            _length = _holdsDoubles ? StreamLayout.BlockLength / 2 : StreamLayout.BlockLength;
            _taken = _length;
        }

        public AlignedBuffer Normals { get; }

        /// <summary>Where the next values lie in <see cref="Normals"/>: at least one, and at most as wanted.</summary>
        public Range Take(int wanted)
        {
            if (_taken == _length)
            {
                Refill();
            }

            int start = _taken;
            _taken += Math.Min(wanted, _length - start);
            return start.._taken;
        }

        private void Refill()
        {
            _blocks.DrawNext();
            if (_holdsDoubles)
            {
                DoubleBoxMuller.Transform(_blocks.Block.Integers, Normals.Doubles);
            }

            _taken = 0;
        }
    }
}
