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

    // Highest power first: atanh(s)/s in powers of s², for |s| < 0.172, and sin(x)/x in powers of x², for |x| < π/2.
    private static readonly (double Atanh, double Sine)[] s_series =
        [.. Enumerable.Range(0, SeriesTerms).Reverse().Select(k => (1.0 / (2 * k + 1), SineCoefficient(k)))];

    /// <summary>Turns each step of words into a row of R cos θ and a row of R sin θ.</summary>
    /// <param name="words">The four rows of a step are the high and low halves for R, and then those for θ.</param>
    /// <param name="normals">Half as many as there are words.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(ReadOnlySpan<int> words, Span<double> normals)
    {
        // The words are joined in the places of the normals that they become.
        for (int row = 0; row < words.Length / (2 * Lanes); row++)
        {
            ReadOnlySpan<int> halves = words.Slice(2 * row * Lanes, 2 * Lanes);
            JoinHalves(halves, halves[Lanes..], normals.Slice(row * Lanes, Lanes));
        }

        ReadOnlySpan<(double Atanh, double Sine)> series = s_series;
        for (int start = 0; start < words.Length / 2; start += 2 * Lanes)
        {
            for (int lane = 0; lane < Lanes; lane += Count)
            {
                TransformVector(normals.Slice(start + lane, Lanes + Count), series);
            }
        }
    }

    /// <summary>Replaces one vector of words for R, and that for θ a row later, by normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransformVector(Span<double> rows, ReadOnlySpan<(double Atanh, double Sine)> series)
    {
        WideLanes radiusWord = Load(rows), angleWord = Load(rows[Lanes..]);

        // With the word's low 63 bits as k, 2⁶³u = k + ½. So u ≥ 2⁻⁶⁴, and the tails reach 9.4σ.
        WideLanes scaled = ToDouble(radiusWord & Integer(long.MaxValue)) + Double(0.5);

        // u = 2ᵉm with m in [√½, √2), so that the logarithm keeps its relative precision as u nears 1.
        WideLanes shifted = SubtractIntegers(scaled, Integer(SqrtHalfBits + (63L << MantissaBits)));
        WideLanes exponent = ToDouble(shifted >> MantissaBits);
        WideLanes m = AddIntegers(shifted & Integer((1L << MantissaBits) - 1), Integer(SqrtHalfBits));

        // ln m = 2 atanh(s).
        WideLanes s = (m - Double(1)) / (m + Double(1));

        // θ = πt/2, where t is an odd multiple of 2⁻⁵³. So 1 − |t| is exact, and cos θ, as the sine of the complement,
        // is precise near its zeros.
        WideLanes t = ToDouble((angleWord >> 10) | Integer(1)) * Double(1.0 / (1L << 53));
        WideLanes angle = t * Double(Math.PI / 2);
        WideLanes complement = (Double(1) - Abs(t)) * Double(Math.PI / 2);

        // Horner's rule for three series at once, since each step of one must wait for the step before.
        WideLanes atanh = Double(series[0].Atanh), sine = Double(series[0].Sine), cosine = sine;
        WideLanes sSquared = s * s, angleSquared = angle * angle, complementSquared = complement * complement;
        for (int term = 1; term < series.Length; term++)
        {
            WideLanes sineCoefficient = Double(series[term].Sine);
            atanh = Fma(atanh, sSquared, Double(series[term].Atanh));
            sine = Fma(sine, angleSquared, sineCoefficient);
            cosine = Fma(cosine, complementSquared, sineCoefficient);
        }

        // R² = −2e ln 2 − 4 atanh(s). The word's top bit picks one half of the circle.
        WideLanes square = Fma(s * Double(-4), atanh, exponent * Double(MinusTwoLn2));
        WideLanes radius = Sqrt(square) | (radiusWord & Integer(long.MinValue));
        Store(radius * (complement * cosine), rows);
        Store(radius * (angle * sine), rows[Lanes..]);
    }

    /// <summary>(−1)ᵏ/(2k + 1)!.</summary>
    private static double SineCoefficient(int k) => k == 0 ? 1 : -SineCoefficient(k - 1) / (2 * k * (2 * k + 1));
}
