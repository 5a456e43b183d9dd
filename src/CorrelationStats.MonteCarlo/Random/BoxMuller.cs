using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in single precision: two random words become two standard normals.</summary>
/// <remarks>
/// The normals are R cos θ and R sin θ, with R = ±√(−2 ln u), u uniform in (0, 1] and θ uniform in (−π/2, π/2).
/// The runtime's Log and SinCos reduce any argument, take five times as long, and round differently from one processor
/// to the next. These polynomials cover only the ranges needed; fit_box_muller.py, beside the tests, makes them.
/// No normal is ever zero, so every sample has a sign, and y = −x at ρ = −1 is quantized as the mirror image of x.
/// </remarks>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TFused">Their form within the polynomials.</typeparam>
internal readonly struct BoxMuller<T, TFused>()
    where T : struct, ILanes<T>
    where TFused : struct, IFusedLanes<TFused, T>
{
    private const int SqrtHalfBits = 0x3F3504F3;
    private const int MantissaBits = 23;
    private const float MinusTwoLn2 = -1.3862944f;

    // Added to R², to keep the radius above zero when u rounds to 1.
    private const float SmallestSquare = 1e-12f;

    // The coefficients are fields because the JIT reloads a literal at every use, which starves the multipliers.
    // −2 ln(1 + f)/f in powers of f.
    private readonly TFused _log0 = TFused.Float(-2f);
    private readonly TFused _log1 = TFused.Float(0.9999998f);
    private readonly TFused _log2 = TFused.Float(-0.6666789f);
    private readonly TFused _log3 = TFused.Float(0.5000355f);
    private readonly TFused _log4 = TFused.Float(-0.3992448f);
    private readonly TFused _log5 = TFused.Float(0.33140624f);
    private readonly TFused _log6 = TFused.Float(-0.29832706f);
    private readonly TFused _log7 = TFused.Float(0.28615484f);
    private readonly TFused _log8 = TFused.Float(-0.17477664f);

    // sin(πt/2)/t in powers of t².
    private readonly TFused _sin0 = TFused.Float(1.5707964f);
    private readonly TFused _sin1 = TFused.Float(-0.6459651f);
    private readonly TFused _sin2 = TFused.Float(0.07969593f);
    private readonly TFused _sin3 = TFused.Float(-0.0046831043f);
    private readonly TFused _sin4 = TFused.Float(0.00015592924f);

    // cos(πt/2)/(1 − t²) in powers of t².
    private readonly TFused _cos0 = TFused.Float(1f);
    private readonly TFused _cos1 = TFused.Float(-0.23370051f);
    private readonly TFused _cos2 = TFused.Float(0.01996862f);
    private readonly TFused _cos3 = TFused.Float(-0.00089353643f);
    private readonly TFused _cos4 = TFused.Float(2.35942e-05f);

    /// <summary>R cos θ and R sin θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Transform(T radiusWord, T angleWord, out T cosine, out T sine)
    {
        T radius = SignedRadius(radiusWord, angleWord);

        // θ = πt/2, where the word's top 24 bits make t an odd multiple of 2⁻²⁴ in (−1, 1).
        T t = TFused.ScaleAndAdd(T.ToFloat(angleWord >> 8), T.Float(1f / (1 << 23)), T.Float(1f / (1 << 24)));
        TFused t2 = TFused.From(t * t);
        TFused sinePolynomial = Fma(Fma(Fma(Fma(_sin4, t2, _sin3), t2, _sin2), t2, _sin1), t2, _sin0);
        sine = TFused.ToLanes(sinePolynomial) * (t * radius);

        // The factor 1 − t², rounded once, holds the cosine's zeros.
        TFused cosinePolynomial = Fma(Fma(Fma(Fma(_cos4, t2, _cos3), t2, _cos2), t2, _cos1), t2, _cos0);
        TFused zeros = TFused.NegatedFma(TFused.From(t), TFused.From(t), TFused.Float(1));
        cosine = TFused.ToLanes(cosinePolynomial) * (TFused.ToLanes(zeros) * radius);
    }

    // R = √(−2 ln u), signed by the word's top bit, which picks one half of the circle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T SignedRadius(T radiusWord, T angleWord)
    {
        // 2³¹u has 31 whole bits, and a fraction from the angle's spare bits. So u ≥ 2⁻³⁹, and the tails reach 7.35σ.
        T fraction = T.ToFloat(T.AndOr(angleWord, T.Integer(0xFF), T.Integer(1)));
        T scaled = TFused.ScaleAndAdd(fraction, T.Float(1f / 256), T.ToFloat(radiusWord & T.Integer(int.MaxValue)));

        // u = 2ᵉ(1 + f) with 1 + f in [√½, √2), so that the logarithm keeps its relative precision as u nears 1.
        T shifted = T.SubtractIntegers(scaled, T.Integer(SqrtHalfBits + (31 << MantissaBits)));
        TFused exponent = TFused.From(T.ToFloat(shifted >> MantissaBits));
        T excess = T.AddIntegers(shifted & T.Integer((1 << MantissaBits) - 1), T.Integer(SqrtHalfBits)) - T.Float(1);

        // Even and odd powers apart halve the chain of dependent operations.
        TFused f = TFused.From(excess), f2 = TFused.From(excess * excess);
        TFused even = Fma(Fma(Fma(_log8, f2, _log6), f2, _log4), f2, _log2);
        TFused odd = Fma(Fma(_log7, f2, _log5), f2, _log3);
        TFused logOverF = Fma(Fma(odd, f, even), f2, Fma(_log1, f, _log0));

        // R² = −2 ln(1 + f) − 2e ln 2.
        TFused square = Fma(logOverF, f, Fma(exponent, TFused.Float(MinusTwoLn2), TFused.Float(SmallestSquare)));
        return T.AndOr(radiusWord, T.Integer(int.MinValue), T.Sqrt(TFused.ToLanes(square)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFused Fma(TFused a, TFused b, TFused c) => TFused.Fma(a, b, c);
}
