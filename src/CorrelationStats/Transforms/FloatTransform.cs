using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>A fast Fourier transform for streams: in place, in floats, with the spectrum in scrambled order.</summary>
/// <remarks>
/// <para>
/// Math.NET's takes some forty times as long. This one gives the same bits at every vector width. It is immutable, and
/// threads may share it. Real and imaginary parts lie in separate arrays, best in an <see cref="AlignedBuffer"/> each.
/// </para>
/// <para>
/// It is Cooley and Tukey's, in radix 4. Each pass splits every block in four, and block j of any pass has the one
/// twiddle factor exp(−2πi·r/4), where r is j's binary digits mirrored about the point. So whole vectors are treated
/// alike until a block is one row of 16 floats. That finishes 16 interleaved transforms. A single transform goes on
/// with tiles of 16 rows, transposed so that each block has a lane.
/// </para>
/// </remarks>
internal sealed class FloatTransform
{
    /// <summary>The floats in a row, and the number of interleaved transforms.</summary>
    public const int Columns = 16;

    /// <summary>The shortest single transform, which is one tile.</summary>
    public const int ShortestSingle = Tile;

    /// <summary>A twiddle factor is stored as w, w² and w³, each with its real part first.</summary>
    public const int FloatsPerTwiddle = 6;

    private const int Tile = Columns * Columns;
    private const int Longest = 1 << 24;

    // A tile has rows of twiddle factors for its first pass, and for each of the four blocks of its second.
    private const int TwiddleRows = FloatsPerTwiddle * Columns;
    private const int TwiddlesPerTile = 5 * TwiddleRows;

    // A block of this size fits the first-level cache, and gets all its passes before the next block gets any.
    private const int CachedBlock = 1024;

    private readonly bool _isSingle;
    private readonly float[] _twiddles;
    private readonly AlignedBuffer _tileTwiddles;

    private FloatTransform(int length, bool isSingle)
    {
        if (!BitOperations.IsPow2(length))
        {
            throw Require.OutOfRange(nameof(length), length, "a power of two");
        }

        Length = length;
        _isSingle = isSingle;
        int blocksOfLastPass = Math.Max(Floats / (4 * Columns), 1);
        _twiddles = new float[blocksOfLastPass * FloatsPerTwiddle];
        for (int block = 0; block < blocksOfLastPass; block++)
        {
            WriteTwiddle(block, _twiddles.AsSpan(block * FloatsPerTwiddle), stride: 1);
        }

        int rowsInTiles = isSingle ? length / Columns : 0;
        _tileTwiddles = new(rowsInTiles / Columns * TwiddlesPerTile);
        for (int row = 0; row < rowsInTiles; row++)
        {
            Span<float> lane = _tileTwiddles.Floats[(row / Columns * TwiddlesPerTile + row % Columns)..];
            WriteTwiddle(row, lane, stride: Columns);
            for (int quarter = 0; quarter < 4; quarter++)
            {
                WriteTwiddle(4 * row + quarter, lane[((quarter + 1) * TwiddleRows)..], stride: Columns);
            }
        }
    }

    /// <summary>n, the points of one transform.</summary>
    public int Length { get; }

    /// <summary>The length of each of the two arrays.</summary>
    public int Floats => _isSingle ? Length : Length * Columns;

    // An odd power of two starts with one pass in radix 2.
    private bool StartsByHalving => BitOperations.Log2((uint)Floats) % 2 == 1;

    /// <summary>One transform of consecutive points. The length is a power of two, from 256.</summary>
    public static FloatTransform OfOneSeries(int length) =>
        new((int)Require.InRange(length, ShortestSingle, Longest), isSingle: true);

    /// <summary>Sixteen transforms, with point t of series s at 16t + s. The length is any power of two.</summary>
    /// <remarks>It has nothing to transpose, but needs 16 times the cache. So it suits short lengths.</remarks>
    public static FloatTransform OfSixteenSeries(int length) =>
        new((int)Require.InRange(length, 1, Longest / Columns), isSingle: false);

    /// <summary>The channel k, from 0 to n − 1, that a spectrum holds at an index of its arrays.</summary>
    public int ChannelAt(int index)
    {
        (int row, int column) = Math.DivRem(index % Tile, Columns);
        int position = _isSingle ? index - index % Tile + column * Columns + row : index / Columns;
        return (int)(Mirrored(position) * Length);
    }

    /// <summary>Replaces v(t) by Σ v(t)·exp(−2πi·kt/n), in the order of <see cref="ChannelAt"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward<T>(Span<float> real, Span<float> imaginary)
        where T : struct, ILanes<T>
    {
        CheckLengths(real, imaginary);
        if (!StartsByHalving)
        {
            Split<T>(ref real[0], ref imaginary[0], Floats, block: 0);
            return;
        }

        int half = Floats / 2;
        Butterflies<T>.Halve(ref real[0], half);
        Butterflies<T>.Halve(ref imaginary[0], half);
        Split<T>(ref real[0], ref imaginary[0], half, block: 0);
        Split<T>(ref real[half], ref imaginary[half], half, block: 1);
    }

    /// <summary>Undoes <see cref="Forward"/>, but leaves every value n times too large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse<T>(Span<float> real, Span<float> imaginary)
        where T : struct, ILanes<T>
    {
        CheckLengths(real, imaginary);
        if (!StartsByHalving)
        {
            Join<T>(ref real[0], ref imaginary[0], Floats, block: 0);
            return;
        }

        int half = Floats / 2;
        Join<T>(ref real[0], ref imaginary[0], half, block: 0);
        Join<T>(ref real[half], ref imaginary[half], half, block: 1);
        Butterflies<T>.Halve(ref real[0], half);
        Butterflies<T>.Halve(ref imaginary[0], half);
    }

    /// <summary>The binary digits mirrored about the point: 1, 2 and 3 give ½, ¼ and ¾.</summary>
    private static double Mirrored(int number)
    {
        double mirrored = 0;
        for (double place = 0.5; number > 0; number >>= 1, place /= 2)
        {
            mirrored += (number & 1) * place;
        }

        return mirrored;
    }

    private static void WriteTwiddle(int block, Span<float> destination, int stride)
    {
        double cycles = Mirrored(block) / 4;
        for (int power = 1; power <= 3; power++)
        {
            Complex factor = Transform.Turn(power * cycles);
            destination[(2 * power - 2) * stride] = (float)factor.Real;
            destination[(2 * power - 1) * stride] = (float)factor.Imaginary;
        }
    }

    private void CheckLengths(Span<float> real, Span<float> imaginary)
    {
        if (real.Length != Floats || imaginary.Length != Floats)
        {
            Require.InRange(real.Length, Floats, Floats);
            Require.InRange(imaginary.Length, Floats, Floats);
        }
    }

    private ref float TwiddleOf(int block) => ref _twiddles[block * FloatsPerTwiddle];

    /// <summary>All the forward passes of one block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split<T>(ref float real, ref float imaginary, int size, int block)
        where T : struct, ILanes<T>
    {
        if (size > CachedBlock)
        {
            Butterflies<T>.Pass<ToSpectrum>(ref real, ref imaginary, size, blocks: 1, ref TwiddleOf(block));
            for (int quarter = 0; quarter < 4; quarter++)
            {
                ref float quarterReal = ref Unsafe.Add(ref real, quarter * size / 4);
                ref float quarterImaginary = ref Unsafe.Add(ref imaginary, quarter * size / 4);
                Split<T>(ref quarterReal, ref quarterImaginary, size / 4, 4 * block + quarter);
            }

            return;
        }

        for (int blocks = 1, part = size; part > Columns; blocks *= 4, part /= 4)
        {
            Butterflies<T>.Pass<ToSpectrum>(ref real, ref imaginary, part, blocks, ref TwiddleOf(block * blocks));
        }

        for (int start = 0; _isSingle && start < size; start += Tile)
        {
            ref float tileReal = ref Unsafe.Add(ref real, start);
            ref float tileImaginary = ref Unsafe.Add(ref imaginary, start);
            Span<float> twiddles = _tileTwiddles.Floats[((block * size + start) / Tile * TwiddlesPerTile)..];
            AcrossLanes.TransposeTile(ref tileReal);
            AcrossLanes.TransposeTile(ref tileImaginary);
            Butterflies<T>.WholeTile<ToSpectrum>(ref tileReal, ref tileImaginary, ref twiddles[0]);
            Butterflies<T>.QuartersOfTile<ToSpectrum>(ref tileReal, ref tileImaginary, ref twiddles[TwiddleRows]);
        }
    }

    /// <summary>The passes of <see cref="Split"/>, backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join<T>(ref float real, ref float imaginary, int size, int block)
        where T : struct, ILanes<T>
    {
        if (size > CachedBlock)
        {
            for (int quarter = 0; quarter < 4; quarter++)
            {
                ref float quarterReal = ref Unsafe.Add(ref real, quarter * size / 4);
                ref float quarterImaginary = ref Unsafe.Add(ref imaginary, quarter * size / 4);
                Join<T>(ref quarterReal, ref quarterImaginary, size / 4, 4 * block + quarter);
            }

            Butterflies<T>.Pass<ToSeries>(ref real, ref imaginary, size, blocks: 1, ref TwiddleOf(block));
            return;
        }

        for (int start = 0; _isSingle && start < size; start += Tile)
        {
            ref float tileReal = ref Unsafe.Add(ref real, start);
            ref float tileImaginary = ref Unsafe.Add(ref imaginary, start);
            Span<float> twiddles = _tileTwiddles.Floats[((block * size + start) / Tile * TwiddlesPerTile)..];
            Butterflies<T>.QuartersOfTile<ToSeries>(ref tileReal, ref tileImaginary, ref twiddles[TwiddleRows]);
            Butterflies<T>.WholeTile<ToSeries>(ref tileReal, ref tileImaginary, ref twiddles[0]);
            AcrossLanes.TransposeTile(ref tileReal);
            AcrossLanes.TransposeTile(ref tileImaginary);
        }

        for (int part = 4 * Columns, blocks = size / part; blocks > 0; blocks /= 4, part *= 4)
        {
            Butterflies<T>.Pass<ToSeries>(ref real, ref imaginary, part, blocks, ref TwiddleOf(block * blocks));
        }
    }

    /// <summary>A type argument, so that the JIT compiles each pass once for each direction.</summary>
    internal struct ToSpectrum;

    /// <summary>The other direction.</summary>
    internal struct ToSeries;
}
