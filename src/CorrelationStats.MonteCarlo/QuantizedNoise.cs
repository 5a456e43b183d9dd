using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Two endless streams of correlated white Gaussian noise, as their samplers would record them.</summary>
/// <remarks>
/// The samples are those of realization 0 of a <c>Simulation</c> with the same ρ and seed, on every processor and however the
/// calls are split. Not safe to share between threads.
/// </remarks>
public sealed class QuantizedNoise
{
    private const int MostLevels = 256, Parts = 2 * StreamLayout.BlockSamples;

    private readonly Input _x, _y;
    private readonly PolarRho _rho;
    private readonly RandomStream _random;
    private readonly long _seed;
    private readonly int _vectorBits;
    private long _blocks;
    private int _taken = Parts;

    /// <summary>Starts both streams at their beginning.</summary>
    /// <param name="x">The first sampler, of at most 256 levels.</param>
    /// <param name="y">The second sampler, likewise.</param>
    /// <param name="rho">Normalized covariance of the inputs, ⟨x y*⟩/2, of magnitude at most 1.</param>
    /// <param name="seed">Selects the random samples. Any value.</param>
    public QuantizedNoise(CharacteristicCurve x, CharacteristicCurve y, Complex rho, long seed = 1)
        : this(x, y, rho, seed, VectorWidth.Best)
    {
    }

    internal QuantizedNoise(CharacteristicCurve x, CharacteristicCurve y, Complex rho, long seed, int vectorBits)
    {
        (_x, _y, _rho) = (new(Checked(x, nameof(x))), new(Checked(y, nameof(y))), PolarRho.Of(Require.Correlation(rho)));
        (_seed, _vectorBits, _random) = (seed, vectorBits, RandomStream.Create(vectorBits));
    }

    /// <summary>Writes the next levels of both streams, one a byte, 0 being the lowest.</summary>
    /// <param name="x">Any length. Real and imaginary parts alternate; at a real ρ, each can serve as a real sample.</param>
    /// <param name="y">As long as <paramref name="x"/>.</param>
    public void Fill(Span<byte> x, Span<byte> y)
    {
        if (x.Length != y.Length)
        {
            throw Require.Invalid(nameof(y), $"y has room for {y.Length} levels, but must have the length of x, {x.Length}.");
        }

        for (int done = 0; done < x.Length;)
        {
            if (_taken == Parts)
            {
                DrawBlock();
            }

            int count = Math.Min(x.Length - done, Parts - _taken);
            _x.Levels.AsSpan(_taken, count).CopyTo(x[done..]);
            _y.Levels.AsSpan(_taken, count).CopyTo(y[done..]);
            (done, _taken) = (done + count, _taken + count);
        }
    }

    private static CharacteristicCurve Checked(CharacteristicCurve curve, string name) =>
        Require.NotNull(curve, name).Levels <= MostLevels ? curve : throw Require.Invalid(name, $"{name} has {curve.Levels} levels, but a byte holds at most {MostLevels}.");

    private void DrawBlock()
    {
        if (_blocks % StreamLayout.SegmentBlocks == 0)
        {
            _random.Seek(_seed, 0, _blocks / StreamLayout.SegmentBlocks, RandomStream.Purpose.Floats);
        }

        _random.DrawNormals(StreamLayout.BlockSteps);
        switch (_vectorBits)
        {
            case 512:
                Quantize<Lanes512>();
                break;
            case 256:
                Quantize<Lanes256>();
                break;
            default:
                Quantize<Lanes128>();
                break;
        }

        (_blocks, _taken) = (_blocks + 1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quantize<T>()
        where T : struct, ILanes<T>
    {
        var ellipse = new Ellipse<T>(_rho);
        var turn = new PhaseTurn<T>(_rho);
        ref float normals = ref _random.Block.First, x = ref _x.Samples.First, y = ref _y.Samples.First;
        for (int i = 0; i < StreamLayout.BlockSamples; i += T.Count)
        {
            int offset = i / StreamLayout.Lanes * StreamLayout.StepLength + i % StreamLayout.Lanes;
            ellipse.Mix(ref normals, offset + StreamLayout.RealMajor, out T xReal, out T yReal);
            ellipse.Mix(ref normals, offset + StreamLayout.ImaginaryMajor, out T xImaginary, out T yImaginary);
            turn.Apply(ref yReal, ref yImaginary);
            T.Store(xReal, ref x, i);
            T.Store(yReal, ref y, i);
            T.Store(xImaginary, ref x, StreamLayout.BlockSamples + i);
            T.Store(yImaginary, ref y, StreamLayout.BlockSamples + i);
        }

        _x.Quantize<T>();
        _y.Quantize<T>();
    }

    private sealed class Input(CharacteristicCurve curve)
    {
        private readonly LevelFinder _finder = new(curve);

        /// <summary>A block's real parts, then its imaginary parts.</summary>
        public AlignedBuffer Samples { get; } = new(Parts);

        /// <summary>Their levels, real and imaginary in turn.</summary>
        public byte[] Levels { get; } = new byte[Parts];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Quantize<T>()
            where T : struct, ILanes<T>
        {
            _finder.Replace<T>(Samples, Parts);
            Span<Vector128<uint>> levels = MemoryMarshal.Cast<int, Vector128<uint>>(Samples.Integers[..Parts]);
            Span<Vector128<uint>> real = levels[..(levels.Length / 2)], imaginary = levels[real.Length..];
            Span<Vector128<ushort>> pairs = MemoryMarshal.Cast<byte, Vector128<ushort>>(Levels.AsSpan());
            for (int i = 0; i < pairs.Length; i++)
            {
                pairs[i] = Vector128.Narrow(real[2 * i] | imaginary[2 * i] << 8, real[2 * i + 1] | imaginary[2 * i + 1] << 8);
            }
        }
    }
}
