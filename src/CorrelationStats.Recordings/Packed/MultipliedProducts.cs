using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// Sums of products of four-bit and eight-bit codes whose weights are small enough to multiply in 16-bit lanes.
/// </summary>
/// <remarks>
/// These codes have too many pairs for a vector's table of products, so each code is turned into its weight and the
/// weights are multiplied. A four-bit code looks its weight up. An eight-bit code has too many values even for that,
/// so its weight is computed as first + step · level.
/// </remarks>
internal static class MultipliedProducts<T>
    where T : struct, IByteLanes<T>
{
    // From one vector, a 32-bit lane gains at most four products of 2²⁰, or eight of 2¹⁴ with four-bit codes.
    // A block of 256 vectors therefore brings it to 2³⁰ at most.
    private const int LargestEightBitWeight = 1024;
    private const int BlockVectors = 256;

    // The eight-bit code of the lowest level in each encoding. In both, level = code XOR that code.
    private const int OffsetBinaryLowest = 0;
    private const int TwosComplementLowest = 128;

    /// <summary>
    /// Adds the products of two spans of equally many whole vectors, if the weights allow: signed bytes for four bits,
    /// and for eight bits evenly spaced weights within ±1024, in offset binary or two's complement.
    /// </summary>
    public static bool TryAdd(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref ExactSum sum)
    {
        bool fourBit = weights.Length == 16;
        int lowestCode = 0;
        bool suitable = fourBit
            ? !weights.ContainsAnyExceptInRange(sbyte.MinValue, sbyte.MaxValue)
            : AreSmallAndEvenlySpaced(weights, out lowestCode);
        if (!suitable)
        {
            return false;
        }

        Span<byte> fourBitWeights = stackalloc byte[ByteLanes.TableLength];
        for (int code = 0; code < fourBitWeights.Length; code++)
        {
            fourBitWeights[code] = (byte)weights[code];
        }

        for (int start = 0; start < x.Length; start += BlockVectors * T.Count)
        {
            int length = Math.Min(BlockVectors * T.Count, x.Length - start);
            ref byte xBlock = ref MemoryMarshal.GetReference(x.Slice(start, length));
            ref byte yBlock = ref MemoryMarshal.GetReference(y.Slice(start, length));
            (long real, long imaginary) = fourBit
                ? SumFourBit(ref xBlock, ref yBlock, length, fourBitWeights, isComplex)
                : SumEightBit(ref xBlock, ref yBlock, length, weights, lowestCode, isComplex);
            sum.Real += real;
            sum.Imaginary += imaginary;
        }

        return true;
    }

    private static bool AreSmallAndEvenlySpaced(ReadOnlySpan<int> weights, out int lowestCode)
    {
        lowestCode = OffsetBinaryLowest;
        if (weights.ContainsAnyExceptInRange(-LargestEightBitWeight, LargestEightBitWeight))
        {
            return false;
        }

        if (AreEvenlySpaced(weights, lowestCode))
        {
            return true;
        }

        lowestCode = TwosComplementLowest;
        return AreEvenlySpaced(weights, lowestCode);
    }

    private static bool AreEvenlySpaced(ReadOnlySpan<int> weights, int lowestCode)
    {
        int first = weights[lowestCode];
        int step = weights[lowestCode + 1] - first;
        for (int code = 0; code < weights.Length; code++)
        {
            if (weights[code] != first + (step * (code ^ lowestCode)))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static (long Real, long Imaginary) SumFourBit(
        ref byte x, ref byte y, nint length, ReadOnlySpan<byte> weights, bool isComplex)
    {
        T table = T.Table(weights);
        T real = default, imaginary = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T xBytes = T.Load(ref x, i), yBytes = T.Load(ref y, i);
            T xEven = T.LookupLow(table, xBytes), xOdd = T.LookupLow(table, xBytes >>> 4);
            T yEven = T.LookupLow(table, yBytes), yOdd = T.LookupLow(table, yBytes >>> 4);

            // The weights are signed bytes, two in each 16-bit lane, and are widened one after the other.
            Accumulate(Upper(xEven), Upper(xOdd), Upper(yEven), Upper(yOdd), isComplex, ref real, ref imaginary);
            Accumulate(Lower(xEven), Lower(xOdd), Lower(yEven), Lower(yOdd), isComplex, ref real, ref imaginary);
        }

        return (T.Total32(real), T.Total32(imaginary));
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static (long Real, long Imaginary) SumEightBit(
        ref byte x, ref byte y, nint length, ReadOnlySpan<int> weights, int lowestCode, bool isComplex)
    {
        T first = T.Shorts((short)weights[lowestCode]);
        T step = T.Shorts((short)(weights[lowestCode + 1] - weights[lowestCode]));
        T toLevel = T.Bytes((byte)lowestCode);
        T lowByte = T.Shorts(0xFF);
        T real = default, imaginary = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T xLevels = T.Load(ref x, i) ^ toLevel;
            T yLevels = T.Load(ref y, i) ^ toLevel;
            T xEven = T.Add16(first, T.Multiply16(step, xLevels & lowByte));
            T xOdd = T.Add16(first, T.Multiply16(step, xLevels >>> 8));
            T yEven = T.Add16(first, T.Multiply16(step, yLevels & lowByte));
            T yOdd = T.Add16(first, T.Multiply16(step, yLevels >>> 8));
            Accumulate(xEven, xOdd, yEven, yOdd, isComplex, ref real, ref imaginary);
        }

        return (T.Total32(real), T.Total32(imaginary));
    }

    /// <summary>The upper byte of each 16-bit lane, with its sign extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Upper(T bytes) => bytes >> 8;

    /// <summary>The lower byte of each 16-bit lane, with its sign extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Lower(T bytes) => bytes << 8 >> 8;

    /// <summary>
    /// Adds x·y*. In complex samples the even codes are the real parts, and the odd codes the imaginary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T xEven, T xOdd, T yEven, T yOdd, bool isComplex, ref T real, ref T imaginary)
    {
        real = T.Add32(real, T.Add32(T.MultiplyPairs(xEven, yEven), T.MultiplyPairs(xOdd, yOdd)));
        if (isComplex)
        {
            imaginary = T.Add32(imaginary, T.Subtract32(T.MultiplyPairs(xOdd, yEven), T.MultiplyPairs(xEven, yOdd)));
        }
    }
}
