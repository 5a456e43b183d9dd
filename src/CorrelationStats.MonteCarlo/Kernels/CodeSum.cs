using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The quantized Σ x y*, as an exact sum of products of integer codes.</summary>
/// <remarks>
/// Each lane sums a block's products in one 32-bit integer. That sum is split into four signed bytes, and each byte is
/// added to a total of its own, which cannot overflow within a segment. The result is then
/// scale × Σ (total of byte k) × (value of byte k), so weights enter once a segment and in double precision.
/// The bytes can be the digits of an ordinary sum in base 256, or four separate counters.
/// </remarks>
/// <param name="pair">Makes the samples.</param>
/// <param name="rotation">Gives them their phase.</param>
/// <param name="xCoder">Quantizes X.</param>
/// <param name="yCoder">Quantizes Y.</param>
/// <param name="byteValues">What a unit in each of the four bytes is worth, lowest byte first.</param>
/// <param name="scale">A factor common to them.</param>
internal sealed class CodeSum<T, TRotation, TCoder>(
    CorrelatedPair<T> pair, TRotation rotation, TCoder xCoder, TCoder yCoder, double[] byteValues, double scale)
    : ProductSum
    where T : struct, ILanes<T>
    where TRotation : struct, IPhaseRotation<T>
    where TCoder : struct, ICoder<T>
{
    private const int Lanes = StreamLayout.Lanes;
    private const int StepLength = StreamLayout.StepLength;
    private const int Bytes = sizeof(int);

    // A row of totals for each byte of the real sum, then for each byte of the imaginary sum.
    private readonly AlignedBuffer _byteTotals = new(2 * Bytes * Lanes);
    private readonly AlignedBuffer _laneMasks = LaneMasks();

    public override void Add(in SampleBlock block)
    {
        // Whole steps run without masks; then the last step, if it is only partly used.
        int wholeSteps = block.ImaginaryParts / Lanes;
        Span<float> normals = block.Normals.Floats;
        if (wholeSteps > 0)
        {
            AddSteps<AllLanes>(normals[..(wholeSteps * StepLength)], Lanes, Lanes);
        }

        if (wholeSteps < block.Steps)
        {
            Span<float> lastStep = normals.Slice(wholeSteps * StepLength, StepLength);
            int samplesDone = wholeSteps * Lanes;
            AddSteps<FirstLanes>(lastStep, block.RealParts - samplesDone, block.ImaginaryParts - samplesDone);
        }
    }

    public override Complex Take()
    {
        Span<int> totals = _byteTotals.Integers;
        var sum = new Complex(WeightedSum(totals), WeightedSum(totals[(Bytes * Lanes)..]));
        totals.Clear();
        return sum;
    }

    /// <summary>A row of ones, then one of zeros. Read n places before the middle, it keeps n lanes.</summary>
    private static AlignedBuffer LaneMasks()
    {
        var masks = new AlignedBuffer(2 * Lanes);
        masks.Integers[..Lanes].Fill(-1);
        return masks;
    }

    /// <summary>Adds the four signed bytes of a sum to four rows of totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBytes(T sum, ref float totals, int offset)
    {
        for (int i = offset; i < offset + Bytes * Lanes; i += Lanes)
        {
            // A negative byte has borrowed from those above it, and subtracting it pays that back.
            T lowestByte = (sum << 24) >> 24;
            T.Store(T.AddIntegers(T.Load(ref totals, i), lowestByte), ref totals, i);
            sum = T.SubtractIntegers(sum, lowestByte) >> 8;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddSteps<TUsed>(Span<float> normals, int realLanes, int imaginaryLanes)
        where TUsed : struct
    {
        // Local copies stay in registers.
        CorrelatedPair<T> localPair = pair;
        TRotation localRotation = rotation;
        TCoder x = xCoder;
        TCoder y = yCoder;
        ref float masks = ref _laneMasks.First;
        ref float totals = ref _byteTotals.First;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T real = default;
            T imaginary = default;
            for (int i = lane; i < normals.Length; i += StepLength)
            {
                ref float step = ref Unsafe.Add(ref MemoryMarshal.GetReference(normals), i);
                localPair.Make(ref step, StreamLayout.RealMajor, out T xRe, out T yRe);
                localPair.Make(ref step, StreamLayout.ImaginaryMajor, out T xIm, out T yIm);
                localRotation.Apply(ref yRe, ref yIm);
                xRe = x.Code(xRe);
                xIm = x.Code(xIm);
                yRe = y.Code(yRe);
                yIm = y.Code(yIm);
                if (typeof(TUsed) == typeof(FirstLanes))
                {
                    // Every product has a factor from x, so clearing x is enough.
                    xRe &= T.Load(ref masks, lane + Lanes - realLanes);
                    xIm &= T.Load(ref masks, lane + Lanes - imaginaryLanes);
                }

                // The two parts of x y*: Gwinn (2004), eq. 22.
                T realTerm = T.AddIntegers(T.MultiplyIntegers(xRe, yRe), T.MultiplyIntegers(xIm, yIm));
                real = T.AddIntegers(real, realTerm);
                T imaginaryTerm = T.SubtractIntegers(T.MultiplyIntegers(xIm, yRe), T.MultiplyIntegers(xRe, yIm));
                imaginary = T.AddIntegers(imaginary, imaginaryTerm);
            }

            AddBytes(real, ref totals, lane);
            AddBytes(imaginary, ref totals, lane + Bytes * Lanes);
        }
    }

    private double WeightedSum(ReadOnlySpan<int> totals)
    {
        double sum = 0;
        for (int k = 0; k < Bytes; k++)
        {
            sum += AcrossLanes.Sum(totals.Slice(k * Lanes, Lanes)) * byteValues[k];
        }

        return sum * scale;
    }

    // Type arguments, so that the JIT compiles the loop once with masks and once without.
    private struct AllLanes;

    private struct FirstLanes;
}
