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
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // A double has 29 more bits than a float. They end its low word, and this shift leaves only them.
    private const int FloatBitsInLowWord = 32 - 29;

    private const int SmallestNormalFloatBits = 0x0080_0000;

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
        Vector128<double> lower = Vector128.WidenLower(a) * Vector128.WidenLower(b) + Vector128.WidenLower(c);
        Vector128<double> upper = Vector128.WidenUpper(a) * Vector128.WidenUpper(b) + Vector128.WidenUpper(c);
        Vector128<float> result = Vector128.Narrow(lower, upper);

        // A halfway sum drops a 1 followed by zeros. A subnormal result drops more bits, which that test would miss.
        Vector128<int> dropped = LowWords(lower, upper) << FloatBitsInLowWord;
        Vector128<int> isDoubtful = Vector128.Equals(dropped, Vector128.Create(int.MinValue)) | IsTiny(result);
        if (isDoubtful.ExtractMostSignificantBits() != 0)
        {
            // A call returns a vector through memory. A variable of its own lets the usual result stay in a register.
            MultiplyAddThroughOdd(a, b, c, out Vector128<float> careful);
            result = careful;
        }

        return result;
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MultiplyAddThroughOdd(
        Vector128<float> a, Vector128<float> b, Vector128<float> c, out Vector128<float> result)
    {
        result = Vector128.Narrow(
            Sum(Vector128.WidenLower(a) * Vector128.WidenLower(b), Vector128.WidenLower(c)),
            Sum(Vector128.WidenUpper(a) * Vector128.WidenUpper(b), Vector128.WidenUpper(c)));

        static Vector128<double> Sum(Vector128<double> x, Vector128<double> y) =>
            AddToOdd(x.AsVector(), y.AsVector()).AsVector128();
    }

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

    /// <summary>The low 32 bits of each of four doubles.</summary>
    [MethodImpl(Inline)]
    private static Vector128<int> LowWords(Vector128<double> lower, Vector128<double> upper)
    {
        const byte EvenElements = 0b10_00_10_00;
        return Sse.IsSupported
            ? Sse.Shuffle(lower.AsSingle(), upper.AsSingle(), EvenElements).AsInt32()
            : Vector128.Narrow(lower.AsInt64(), upper.AsInt64());
    }

    /// <summary>The mask of 0 &lt; |x| ≤ 2⁻¹²⁶. A sum that rounds to zero was exact as a double.</summary>
    [MethodImpl(Inline)]
    private static Vector128<int> IsTiny(Vector128<float> x)
    {
        // Doubling drops the sign. The offset takes zero to the largest integer, and wraps all else to the smallest.
        Vector128<int> size = (x.AsInt32() << 1) + Vector128.Create(int.MaxValue);
        return Vector128.LessThan(size, Vector128.Create(int.MinValue + 2 * SmallestNormalFloatBits));
    }
}
