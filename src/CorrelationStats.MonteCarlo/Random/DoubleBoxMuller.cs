using System.Runtime.CompilerServices;
using static CorrelationStats.WideLanes;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in double precision: four random words become two standard normals.</summary>
/// <remarks>
/// The normals are R cos θ and R sin θ, with R = ±√(−2 ln u), u uniform in (0, 1] and θ uniform in (−π/2, π/2).
/// The logarithm and sine are Taylor series, since the runtime's own round differently from one processor to the next.
/// </remarks>
internal static class DoubleBoxMuller
{
    private const int Lanes = StreamLayout.Lanes;
    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;
    private const int MantissaBits = 52;
    private const double MinusTwoLn2 = -1.3862943611198906;

    // With this many terms, what either series leaves out is below 10⁻¹⁷.
    private const int SeriesTerms = 11;

    // atanh(s)/s in powers of s², for |s| < 0.172.
    private static readonly double[] s_atanh = HighestPowerFirst(k => 1.0 / (2 * k + 1));

    // sin(x)/x in powers of x², for |x| < π/2.
    private static readonly double[] s_sine = HighestPowerFirst(SineCoefficient);

    /// <summary>Turns each step of words into a row of R cos θ and a row of R sin θ.</summary>
    /// <param name="words">The four rows of a step are the high and low halves for R, and then those for θ.</param>
    /// <param name="normals">Half as many as there are words.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(ReadOnlySpan<int> words, Span<double> normals)
    {
        for (int step = 0; step < words.Length / StreamLayout.StepLength; step++)
        {
            for (int lane = 0; lane < Lanes; lane += 2 * Count)
            {
                ReadOnlySpan<int> rows = words[(step * StreamLayout.StepLength + lane)..];
                LoadHalves(rows, rows[Lanes..], out WideLanes radius0, out WideLanes radius1);
                LoadHalves(rows[(2 * Lanes)..], rows[(3 * Lanes)..], out WideLanes angle0, out WideLanes angle1);
                Span<double> results = normals[(step * 2 * Lanes + lane)..];
                TransformVector(radius0, angle0, results);
                TransformVector(radius1, angle1, results[Count..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformVector(WideLanes radiusWord, WideLanes angleWord, Span<double> results)
    {
        // With the word's low 63 bits as k, 2⁶³u = k + ½. So u ≥ 2⁻⁶⁴, and the tails reach 9.4σ.
        WideLanes scaled = ToDouble(radiusWord & Integer(long.MaxValue)) + Double(0.5);

        // u = 2ᵉm with m in [√½, √2), so that the logarithm keeps its relative precision as u nears 1.
        WideLanes shifted = SubtractIntegers(scaled, Integer(SqrtHalfBits + (63L << MantissaBits)));
        WideLanes exponent = ToDouble(shifted >> MantissaBits);
        WideLanes m = AddIntegers(shifted & Integer((1L << MantissaBits) - 1), Integer(SqrtHalfBits));

        // R² = −2e ln 2 − 4 atanh(s), where s = (m − 1)/(m + 1). The word's top bit picks one half of the circle.
        WideLanes s = (m - Double(1)) / (m + Double(1));
        WideLanes square = Fma(s * Double(-4), Polynomial(s_atanh, s * s), exponent * Double(MinusTwoLn2));
        WideLanes radius = Sqrt(square) | (radiusWord & Integer(long.MinValue));

        // θ = πt/2, where t is an odd multiple of 2⁻⁵³. So 1 − |t| is exact, and the cosine is precise near its zeros.
        WideLanes t = ToDouble((angleWord >> 10) | Integer(1)) * Double(1.0 / (1L << 53));
        Store(radius * SineOfRightAngles(Double(1) - Abs(t)), results);
        Store(radius * SineOfRightAngles(t), results[Lanes..]);
    }

    /// <summary>sin(πt/2), for |t| ≤ 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideLanes SineOfRightAngles(WideLanes t)
    {
        WideLanes x = t * Double(Math.PI / 2);
        return x * Polynomial(s_sine, x * x);
    }

    /// <summary>Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideLanes Polynomial(double[] coefficients, WideLanes x)
    {
        WideLanes sum = default;
        foreach (double coefficient in coefficients)
        {
            sum = Fma(sum, x, Double(coefficient));
        }

        return sum;
    }

    private static double[] HighestPowerFirst(Func<int, double> coefficient) =>
        [.. Enumerable.Range(0, SeriesTerms).Reverse().Select(coefficient)];

    /// <summary>(−1)ᵏ/(2k + 1)!.</summary>
    private static double SineCoefficient(int k) => k == 0 ? 1 : -SineCoefficient(k - 1) / (2 * k * (2 * k + 1));
}
