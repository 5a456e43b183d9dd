using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in double precision: four random words become two independent standard normals.</summary>
/// <remarks>
/// The method is that of <see cref="BoxMuller{T}"/>, with Taylor series cut below 10⁻¹⁷. Each operation is correctly
/// rounded, so the width of <see cref="Vector{T}"/> does not show in the results.
/// </remarks>
internal static class DoubleBoxMuller
{
    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;
    private const int MantissaBits = 52;

    // atanh(s)/s in s², for |s| < 0.172, and sin(x)/x in x², for |x| < π/2. The highest power is first.
    private static readonly double[] s_atanh = [.. Enumerable.Range(0, 11).Select(k => 1.0 / (2 * k + 1)).Reverse()];
    private static readonly double[] s_sine = [.. Enumerable.Range(0, 11).Select(SineCoefficient).Reverse()];

    /// <summary>Turns each step of words (the radius's high and low words, then the angle's) into a row of R cos θ and a row of R sin θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(ReadOnlySpan<int> words, Span<double> normals)
    {
        const int Lanes = StreamLayout.Lanes;
        for (int step = 0; step < words.Length / StreamLayout.StepLength; step++)
        {
            for (int lane = 0; lane < Lanes; lane += Vector<int>.Count)
            {
                ReadOnlySpan<int> rows = words[(step * StreamLayout.StepLength + lane)..];
                Join(rows, rows[Lanes..], out Vector<long> radius0, out Vector<long> radius1);
                Join(rows[(2 * Lanes)..], rows[(3 * Lanes)..], out Vector<long> angle0, out Vector<long> angle1);
                Span<double> results = normals[(step * 2 * Lanes + lane)..];
                Pair(radius0, angle0, results);
                Pair(radius1, angle1, results[Vector<long>.Count..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(ReadOnlySpan<int> high, ReadOnlySpan<int> low, out Vector<long> first, out Vector<long> second)
    {
        Vector.Widen(new Vector<int>(high), out first, out second);
        Vector.Widen(new Vector<int>(low).As<int, uint>(), out Vector<ulong> firstLow, out Vector<ulong> secondLow);
        first = (first << 32) | firstLow.As<ulong, long>();
        second = (second << 32) | secondLow.As<ulong, long>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pair(Vector<long> radiusWord, Vector<long> angleWord, Span<double> results)
    {
        // 2⁶³u = k + ½, so u ≥ 2⁻⁶⁴ and the tails reach 9.4σ.
        Vector<double> scaled = Vector.ConvertToDouble(radiusWord & new Vector<long>(long.MaxValue)) + new Vector<double>(0.5);
        Vector<long> shifted = scaled.As<double, long>() - new Vector<long>(SqrtHalfBits + (63L << MantissaBits));
        Vector<double> exponent = Vector.ConvertToDouble(shifted >> MantissaBits);
        Vector<double> m = ((shifted & new Vector<long>((1L << MantissaBits) - 1)) + new Vector<long>(SqrtHalfBits)).As<long, double>();
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One);
        Vector<double> square = Vector.FusedMultiplyAdd(s * -4, Polynomial(s_atanh, s * s), exponent * -1.3862943611198906);
        Vector<double> radius = Vector.SquareRoot(square) | (radiusWord & new Vector<long>(long.MinValue)).As<long, double>();

        // t is an odd multiple of 2⁻⁵³, so 1 − |t| is exact and the cosine is precise near its zeros too.
        Vector<double> t = Vector.ConvertToDouble((angleWord >> 10) | Vector<long>.One) * (1.0 / (1L << 53));
        (radius * Sine(Vector<double>.One - Vector.Abs(t))).CopyTo(results);
        (radius * Sine(t)).CopyTo(results[StreamLayout.Lanes..]);
    }

    /// <summary>sin(πt/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Sine(Vector<double> t)
    {
        Vector<double> x = t * (Math.PI / 2);
        return x * Polynomial(s_sine, x * x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Polynomial(double[] coefficients, Vector<double> x)
    {
        Vector<double> sum = Vector<double>.Zero;
        foreach (double coefficient in coefficients)
        {
            sum = Vector.FusedMultiplyAdd(sum, x, new Vector<double>(coefficient));
        }

        return sum;
    }

    private static double SineCoefficient(int k) => k == 0 ? 1 : -SineCoefficient(k - 1) / (2 * k * (2 * k + 1));
}
