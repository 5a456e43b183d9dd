using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>a·b + c, rounded once, for code that may not use a fused multiply-add instruction.</summary>
/// <remarks>
/// <para>
/// That is so on older x86 processors, and under Native AOT's default instruction set. The runtime would call the C
/// library for each lane. These give the same bits with ordinary vector arithmetic.
/// </para>
/// <para>
/// Rounding twice goes wrong when the first rounding lands halfway between two results of the second. Rounding first
/// "to odd", to the neighbour whose last bit is 1, cannot land there (Boldo and Melquiond, 2008).
/// </para>
/// </remarks>
internal static class SoftwareFma
{
    /// <summary>The bits that a double has and a float lacks.</summary>
    public const int DroppedBits = 29;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // Veltkamp's factor, 2²⁷ + 1, splits a double into two halves whose products are exact.
    private const double Splitter = (1 << 27) + 1;

    /// <summary>Whether the instruction is missing.</summary>
    /// <remarks>
    /// Operations on lanes ask the instruction sets directly. Through this property the compiler would inline both
    /// sides of the test before it dropped one, and a long kernel would pass its limit on inlining.
    /// </remarks>
    public static bool IsNeeded { [MethodImpl(Inline)] get => !Fma.IsSupported && !AdvSimd.Arm64.IsSupported; }

    /// <summary>For any floats.</summary>
    /// <remarks>The product of two floats is exact as a double, so only the sum can be rounded twice.</remarks>
    [MethodImpl(Inline)]
    public static Vector128<float> MultiplyAdd(Vector128<float> a, Vector128<float> b, Vector128<float> c)
    {
        Vector128<double> lowerProduct = Vector128.WidenLower(a) * Vector128.WidenLower(b);
        Vector128<double> upperProduct = Vector128.WidenUpper(a) * Vector128.WidenUpper(b);
        Vector128<double> lower = lowerProduct + Vector128.WidenLower(c);
        Vector128<double> upper = upperProduct + Vector128.WidenUpper(c);

        // A sum halfway between two floats, subnormal or not, has at most one more digit than a float. It is harmless
        // if the product is as short as a float, as for b = ½: a sum of two floats can safely be rounded twice.
        Vector128<int> isDoubtful = Vector128.AndNot(
            EndInZeros(lower, upper, DroppedBits - 1), EndInZeros(lowerProduct, upperProduct, DroppedBits));
        if (isDoubtful.ExtractMostSignificantBits() != 0)
        {
            // Rare, but inlined: a call would make the kernel keep its vectors in memory.
            lower = AddToOdd(Vector128.WidenLower(a) * Vector128.WidenLower(b), Vector128.WidenLower(c));
            upper = AddToOdd(Vector128.WidenUpper(a) * Vector128.WidenUpper(b), Vector128.WidenUpper(c));
        }

        return Vector128.Narrow(lower, upper);
    }

    /// <summary>For doubles that are zero or from 10⁻¹⁰⁰ to 10¹⁰⁰ in size, so that no step leaves the range.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c)
    {
        // a·b + c is exactly the rounded sum, plus the error of the sum, plus the error of the product.
        Vector<double> product = a * b;
        Vector<double> sum = product + c;
        Vector<double> errors = AddToOdd(SumError(product, c, sum), ProductError(a, b, product));

        // Adding errors of +0 would turn a sum of −0 into +0, but subtracting them does not.
        return sum - (Vector<double>.Zero - errors);
    }

    /// <summary>What the rounding of x·x leaves out: exact for the same range of doubles.</summary>
    [MethodImpl(Inline)]
    public static double SquareError(double x)
    {
        if (!IsNeeded)
        {
            return Math.FusedMultiplyAdd(x, x, -(x * x));
        }

        var lanes = new Vector<double>(x);
        return ProductError(lanes, lanes, lanes * lanes).ToScalar();
    }

    [MethodImpl(Inline)]
    private static Vector128<double> AddToOdd(Vector128<double> x, Vector128<double> y) =>
        AddToOdd(x.AsVector(), y.AsVector()).AsVector128();

    /// <summary>x + y if that is exact, and otherwise the neighbouring double whose last bit is 1.</summary>
    [MethodImpl(Inline)]
    private static Vector<double> AddToOdd(Vector<double> x, Vector<double> y)
    {
        Vector<double> sum = x + y;
        Vector<double> error = SumError(x, y, sum);

        // An infinite sum has an error of NaN, and counts as exact.
        Vector<long> inexact = Vector.GreaterThan(Vector.Abs(error), Vector<double>.Zero) & Vector<long>.One;

        // An error of the other sign means that the sum was rounded away from zero. Undo that, and set the last bit.
        Vector<long> roundedAway = (Vector.AsVectorInt64(sum ^ error) >>> 63) & inexact;
        return Vector.AsVectorDouble((Vector.AsVectorInt64(sum) - roundedAway) | inexact);
    }

    /// <summary>x + y − sum, exactly, by Knuth's two-sum.</summary>
    [MethodImpl(Inline)]
    private static Vector<double> SumError(Vector<double> x, Vector<double> y, Vector<double> sum)
    {
        Vector<double> fromY = sum - x;
        return (x - (sum - fromY)) + (y - fromY);
    }

    /// <summary>x·y − product, exactly, by Dekker's method.</summary>
    [MethodImpl(Inline)]
    private static Vector<double> ProductError(Vector<double> x, Vector<double> y, Vector<double> product)
    {
        Vector<double> xHigh = HighHalf(x), xLow = x - xHigh;
        Vector<double> yHigh = HighHalf(y), yLow = y - yHigh;
        return xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
    }

    [MethodImpl(Inline)]
    private static Vector<double> HighHalf(Vector<double> x)
    {
        Vector<double> scaled = x * Splitter;
        return scaled - (scaled - x);
    }

    /// <summary>A mask of those of four doubles whose last <paramref name="bits"/> bits, below 32, are zeros.</summary>
    [MethodImpl(Inline)]
    private static Vector128<int> EndInZeros(Vector128<double> lower, Vector128<double> upper, int bits)
    {
        const byte EvenElements = 0b10_00_10_00;
        Vector128<int> lowWords = Sse.IsSupported
            ? Sse.Shuffle(lower.AsSingle(), upper.AsSingle(), EvenElements).AsInt32()
            : Vector128.Narrow(lower.AsInt64(), upper.AsInt64());
        return Vector128.Equals(lowWords << (32 - bits), Vector128<int>.Zero);
    }
}
