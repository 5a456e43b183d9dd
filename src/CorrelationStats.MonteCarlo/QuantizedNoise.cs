using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Two endless streams of correlated Gaussian noise, as their samplers would record them.</summary>
/// <remarks>
/// The samples are those of realization 0 of a <see cref="Simulation"/> with the same signals and seed, on every
/// processor and however the calls are split. For signals that are not white, that simulation must have over 128
/// complex or 256 real samples. Not safe to share between threads.
/// </remarks>
public sealed class QuantizedNoise
{
    // A level must fit a byte.
    private const int MostLevels = 256;

    private const int BlockSamples = StreamLayout.BlockSamples;

    // The real and imaginary parts of one input in a block.
    private const int BlockParts = 2 * BlockSamples;

    private readonly Sampler _x;
    private readonly Sampler _y;
    private readonly PolarRho _rho;
    private readonly NormalSource _normals;
    private readonly long _seed;
    private readonly int _vectorBits;
    private long _blocksDrawn;
    private int _partsTaken = BlockParts;

    /// <summary>Starts both streams at their beginning.</summary>
    /// <param name="x">The first sampler, of at most 256 levels.</param>
    /// <param name="y">The second sampler, likewise.</param>
    /// <param name="rho">Normalized covariance of the inputs, ⟨x y*⟩/2, of magnitude at most 1.</param>
    /// <param name="seed">Selects the random samples. Any value.</param>
    /// <remarks>It is y that is conjugated: exchanging the streams changes the sign of the phase.</remarks>
    public QuantizedNoise(CharacteristicCurve x, CharacteristicCurve y, Complex rho, long seed = 1)
        : this(x, y, rho, seed, VectorWidth.Best)
    {
    }

    /// <summary>Starts two streams with any spectra at their beginning.</summary>
    /// <param name="x">The first sampler, of at most 256 levels.</param>
    /// <param name="y">The second sampler, likewise.</param>
    /// <param name="signals">Any signals. White ones give the same levels as their ρ does.</param>
    /// <param name="realSamples">
    /// Whether each level is a real sample, which needs real lags. Otherwise real and imaginary parts alternate.
    /// </param>
    /// <param name="seed">Selects the random samples. Any value.</param>
    /// <remarks>The lags are as close as in a <see cref="Simulation(Correlator, SignalPair)"/>.</remarks>
    [OverloadResolutionPriority(-1)]
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The required bool keeps the two overloads apart.")]
    public QuantizedNoise(
        CharacteristicCurve x, CharacteristicCurve y, SignalPair signals, bool realSamples, long seed = 1)
        : this(x, y, signals, realSamples, seed, VectorWidth.Best)
    {
    }

    internal QuantizedNoise(CharacteristicCurve x, CharacteristicCurve y, Complex rho, long seed, int vectorBits)
        : this(x, y, SignalPair.White(rho), realSamples: false, seed, vectorBits)
    {
    }

    private QuantizedNoise(
        CharacteristicCurve x, CharacteristicCurve y, SignalPair signals, bool realSamples, long seed, int vectorBits)
    {
        _x = new(CheckLevels(x, nameof(x)));
        _y = new(CheckLevels(y, nameof(y)));
        SignalPair.RequireSuitable(signals, realSamples);
        _rho = PolarRho.Of(SimulationSettings.RhoOf(signals));
        _normals = NormalSource.Factory(signals, realSamples, long.MaxValue, vectorBits, CancellationToken.None)();
        _seed = seed;
        _vectorBits = vectorBits;
    }

    /// <summary>Writes the next levels of both streams, one a byte, 0 being the lowest.</summary>
    /// <param name="x">Any length.</param>
    /// <param name="y">As long as <paramref name="x"/>.</param>
    /// <remarks>
    /// Real and imaginary parts alternate, so N complex samples take 2N bytes. Each byte is a real sample
    /// instead if those were asked for, and can serve as one for white signals at a real ρ.
    /// <c>VdifWriter</c>, in CorrelationStats.Recordings, packs such levels into frames.
    /// </remarks>
    public void Fill(Span<byte> x, Span<byte> y)
    {
        if (x.Length != y.Length)
        {
            throw Require.Invalid(
                nameof(y), $"y has room for {y.Length} levels, but must have the length of x, {x.Length}.");
        }

        int done = 0;
        while (done < x.Length)
        {
            if (_partsTaken == BlockParts)
            {
                DrawBlock();
            }

            int count = Math.Min(x.Length - done, BlockParts - _partsTaken);
            _x.Levels.AsSpan(_partsTaken, count).CopyTo(x[done..]);
            _y.Levels.AsSpan(_partsTaken, count).CopyTo(y[done..]);
            done += count;
            _partsTaken += count;
        }
    }

    private static CharacteristicCurve CheckLevels(CharacteristicCurve curve, string name)
    {
        if (Require.NotNull(curve, name).Levels > MostLevels)
        {
            throw Require.Invalid(name, $"{name} has {curve.Levels} levels, but a byte holds at most {MostLevels}.");
        }

        return curve;
    }

    private void DrawBlock()
    {
        (long segment, long blockOfSegment) = Math.DivRem(_blocksDrawn, StreamLayout.SegmentBlocks);
        if (blockOfSegment == 0)
        {
            _normals.Seek(_seed, realization: 0, segment);
        }

        _normals.Draw(StreamLayout.BlockSteps);
        _blocksDrawn++;
        switch (_vectorBits)
        {
            case 512:
                MakeLevels<Lanes512>();
                break;
            case 256:
                MakeLevels<Lanes256>();
                break;
            default:
                MakeLevels<Lanes128>();
                break;
        }

        _partsTaken = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeLevels<T>()
        where T : struct, ILanes<T>
    {
        var pair = new CorrelatedPair<T>(_rho);
        var rotation = new PhaseRotation<T>(_rho);
        ref float normals = ref _normals.Block.First;
        ref float x = ref _x.Samples.First;
        ref float y = ref _y.Samples.First;
        for (int i = 0; i < BlockSamples; i += T.Count)
        {
            int offset = StreamLayout.OffsetOfSample(i);
            pair.Make(ref normals, offset + StreamLayout.RealMajor, out T xRe, out T yRe);
            pair.Make(ref normals, offset + StreamLayout.ImaginaryMajor, out T xIm, out T yIm);
            rotation.Apply(ref yRe, ref yIm);
            T.Store(xRe, ref x, i);
            T.Store(yRe, ref y, i);
            T.Store(xIm, ref x, BlockSamples + i);
            T.Store(yIm, ref y, BlockSamples + i);
        }

        _x.Quantize<T>();
        _y.Quantize<T>();
    }

    /// <summary>One input's block of samples, before and after quantization.</summary>
    private sealed class Sampler(CharacteristicCurve curve)
    {
        private readonly LevelFinder _finder = new(curve);

        /// <summary>The real parts, then the imaginary parts. Quantizing overwrites them.</summary>
        public AlignedBuffer Samples { get; } = new(BlockParts);

        /// <summary>Their levels, real and imaginary in turn.</summary>
        public byte[] Levels { get; } = new byte[BlockParts];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Quantize<T>()
            where T : struct, ILanes<T>
        {
            _finder.ReplaceByLevels<T>(Samples, BlockParts);
            Span<int> levels = Samples.Integers;
            AcrossLanes.InterleaveAsBytes(levels[..BlockSamples], levels[BlockSamples..], Levels);
        }
    }
}
