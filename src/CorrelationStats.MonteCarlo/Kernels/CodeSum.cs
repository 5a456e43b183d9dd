using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>A quantizer whose output is an integer code. A block's products of codes must fit 32 bits.</summary>
internal interface ICoder<T>
    where T : struct, ILanes<T>
{
    T Code(T value);
}

/// <summary>The quantized Σ x y* as an exact sum of integers. Weights enter once a segment, in double precision.</summary>
/// <param name="ellipse">Makes the samples.</param>
/// <param name="turn">Gives them their phase.</param>
/// <param name="xCoder">Quantizes X.</param>
/// <param name="yCoder">Quantizes Y.</param>
/// <param name="byteValues">What a unit in each of the sum's four signed bytes is worth, lowest first.</param>
/// <param name="scale">A factor common to them.</param>
internal sealed class CodeSum<T, TTurn, TCoder>(Ellipse<T> ellipse, TTurn turn, TCoder xCoder, TCoder yCoder, double[] byteValues, double scale) : ProductSum
    where T : struct, ILanes<T>
    where TTurn : struct, ITurn<T>
    where TCoder : struct, ICoder<T>
{
    private const int Lanes = StreamLayout.Lanes, Bytes = 4;

    // A row of counts for each byte of the real sum, then of the imaginary sum.
    private readonly AlignedBuffer _counts = new(2 * Bytes * Lanes);
    private readonly AlignedBuffer _window = Window();

    public override void Add(in SampleBlock block)
    {
        // Whole steps run without masks; then the last step, if it is only partly used.
        int whole = block.ImaginaryParts / Lanes;
        Span<float> normals = block.Normals.Floats;
        if (whole > 0)
        {
            AddSteps<AllLanes>(normals[..(whole * StreamLayout.StepLength)], Lanes, Lanes);
        }

        if (whole < block.Steps)
        {
            AddSteps<FirstLanes>(normals.Slice(whole * StreamLayout.StepLength, StreamLayout.StepLength), block.RealParts - whole * Lanes, block.ImaginaryParts - whole * Lanes);
        }
    }

    public override Complex Take()
    {
        Span<int> counts = _counts.Integers;
        var sum = new Complex(Weigh(counts), Weigh(counts[(Bytes * Lanes)..]));
        counts.Clear();
        return sum;
    }

    /// <summary>A row of ones and a row of zeros. Read n places before the middle, it keeps the first n lanes.</summary>
    private static AlignedBuffer Window()
    {
        var window = new AlignedBuffer(2 * Lanes);
        window.Integers[..Lanes].Fill(-1);
        return window;
    }

    /// <summary>Adds the four signed bytes of a sum to four rows of counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Count(T sum, ref float counts, int offset)
    {
        for (int i = offset; i < offset + Bytes * Lanes; i += Lanes)
        {
            T lowest = (sum << 24) >> 24;
            T.Store(T.AddIntegers(T.Load(ref counts, i), lowest), ref counts, i);
            sum = T.SubtractIntegers(sum, lowest) >> 8;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddSteps<TUsed>(Span<float> normals, int realLanes, int imaginaryLanes)
        where TUsed : struct
    {
        // Local copies stay in registers.
        Ellipse<T> axes = ellipse;
        TTurn phase = turn;
        TCoder x = xCoder, y = yCoder;
        ref float window = ref _window.First;
        ref float counts = ref _counts.First;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T real = default, imaginary = default;
            for (int i = lane; i < normals.Length; i += StreamLayout.StepLength)
            {
                ref float step = ref Unsafe.Add(ref MemoryMarshal.GetReference(normals), i);
                axes.Mix(ref step, StreamLayout.RealMajor, out T xr, out T yr);
                axes.Mix(ref step, StreamLayout.ImaginaryMajor, out T xi, out T yi);
                phase.Apply(ref yr, ref yi);
                xr = x.Code(xr);
                xi = x.Code(xi);
                yr = y.Code(yr);
                yi = y.Code(yi);
                if (typeof(TUsed) == typeof(FirstLanes))
                {
                    xr &= T.Load(ref window, lane + Lanes - realLanes);
                    xi &= T.Load(ref window, lane + Lanes - imaginaryLanes);
                }

                real = T.AddIntegers(real, T.AddIntegers(T.MultiplyIntegers(xr, yr), T.MultiplyIntegers(xi, yi)));
                imaginary = T.AddIntegers(imaginary, T.SubtractIntegers(T.MultiplyIntegers(xi, yr), T.MultiplyIntegers(xr, yi)));
            }

            Count(real, ref counts, lane);
            Count(imaginary, ref counts, lane + Bytes * Lanes);
        }
    }

    private double Weigh(ReadOnlySpan<int> counts)
    {
        double sum = 0;
        for (int b = 0; b < Bytes; b++)
        {
            Vector<int> count = Vector<int>.Zero;
            for (int lane = 0; lane < Lanes; lane += Vector<int>.Count)
            {
                count += new Vector<int>(counts[(b * Lanes + lane)..]);
            }

            sum += Vector.Sum(count) * byteValues[b];
        }

        return sum * scale;
    }

    // Type arguments, so that the JIT compiles the loop once with masks and once without.
    private struct AllLanes;

    private struct FirstLanes;
}
