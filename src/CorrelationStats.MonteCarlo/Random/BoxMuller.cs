using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in single precision: two random words become two standard normals.</summary>
/// <remarks>
/// The normals are R cos θ and R sin θ, with R = ±√(−2 ln u), u uniform in (0, 1] and θ uniform in (−π/2, π/2).
/// The runtime's Log and SinCos reduce any argument, take five times as long, and round differently from one processor
/// to the next. These polynomials cover only the ranges needed; fit_box_muller.py, beside the tests, makes them.
/// No normal is ever zero, so every sample has a sign, and y = −x at ρ = −1 is quantized as the mirror image of x.
/// </remarks>
internal readonly struct BoxMuller<T>()
    where T : struct, ILanes<T>
{
    private const int SqrtHalfBits = 0x3F3504F3;
    private const int MantissaBits = 23;
    private const float MinusTwoLn2 = -1.3862944f;

    // Added to R², to keep the radius above zero when u rounds to 1.
    private const float SmallestSquare = 1e-12f;

    // The coefficients are fields because the JIT reloads a literal at every use, which starves the multipliers.
    // −2 ln(1 + f)/f in powers of f.
    private readonly T _log0 = T.Float(-2f);
    private readonly T _log1 = T.Float(0.9999998f);
    private readonly T _log2 = T.Float(-0.6666789f);
    private readonly T _log3 = T.Float(0.5000355f);
    private readonly T _log4 = T.Float(-0.3992448f);
    private readonly T _log5 = T.Float(0.33140624f);
    private readonly T _log6 = T.Float(-0.29832706f);
    private readonly T _log7 = T.Float(0.28615484f);
    private readonly T _log8 = T.Float(-0.17477664f);

    // sin(πt/2)/t in powers of t².
    private readonly T _sin0 = T.Float(1.5707964f);
    private readonly T _sin1 = T.Float(-0.6459651f);
    private readonly T _sin2 = T.Float(0.07969593f);
    private readonly T _sin3 = T.Float(-0.0046831043f);
    private readonly T _sin4 = T.Float(0.00015592924f);

    // cos(πt/2)/(1 − t²) in powers of t².
    private readonly T _cos0 = T.Float(1f);
    private readonly T _cos1 = T.Float(-0.23370051f);
    private readonly T _cos2 = T.Float(0.01996862f);
    private readonly T _cos3 = T.Float(-0.00089353643f);
    private readonly T _cos4 = T.Float(2.35942e-05f);

    /// <summary>R cos θ and R sin θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Transform(T radiusWord, T angleWord, out T cosine, out T sine)
    {
        T radius = SignedRadius(radiusWord, angleWord);

        // θ = πt/2, where the word's top 24 bits make t an odd multiple of 2⁻²⁴ in (−1, 1).
        T t = T.Fma(T.ToFloat(angleWord >> 8), T.Float(1f / (1 << 23)), T.Float(1f / (1 << 24)));
        T t2 = t * t;
        T sinePolynomial = T.Fma(T.Fma(T.Fma(T.Fma(_sin4, t2, _sin3), t2, _sin2), t2, _sin1), t2, _sin0);
        sine = sinePolynomial * (t * radius);

        // The factor 1 − t², rounded once, holds the cosine's zeros.
        T cosinePolynomial = T.Fma(T.Fma(T.Fma(T.Fma(_cos4, t2, _cos3), t2, _cos2), t2, _cos1), t2, _cos0);
        cosine = cosinePolynomial * (T.NegatedFma(t, t, T.Float(1)) * radius);
    }

    // R = √(−2 ln u), signed by the word's top bit, which picks one half of the circle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T SignedRadius(T radiusWord, T angleWord)
    {
        // 2³¹u has 31 whole bits, and a fraction from the angle's spare bits. So u ≥ 2⁻³⁹, and the tails reach 7.35σ.
        T fraction = T.ToFloat(T.AndOr(angleWord, T.Integer(0xFF), T.Integer(1)));
        T scaled = T.Fma(fraction, T.Float(1f / 256), T.ToFloat(radiusWord & T.Integer(int.MaxValue)));

        // u = 2ᵉ(1 + f) with 1 + f in [√½, √2), so that the logarithm keeps its relative precision as u nears 1.
        T shifted = T.SubtractIntegers(scaled, T.Integer(SqrtHalfBits + (31 << MantissaBits)));
        T exponent = T.ToFloat(shifted >> MantissaBits);
        T f = T.AddIntegers(shifted & T.Integer((1 << MantissaBits) - 1), T.Integer(SqrtHalfBits)) - T.Float(1);

        // Even and odd powers apart halve the chain of dependent operations.
        T f2 = f * f;
        T even = T.Fma(T.Fma(T.Fma(_log8, f2, _log6), f2, _log4), f2, _log2);
        T odd = T.Fma(T.Fma(_log7, f2, _log5), f2, _log3);
        T logOverF = T.Fma(T.Fma(odd, f, even), f2, T.Fma(_log1, f, _log0));

        // R² = −2 ln(1 + f) − 2e ln 2.
        T square = T.Fma(logOverF, f, T.Fma(exponent, T.Float(MinusTwoLn2), T.Float(SmallestSquare)));
        return T.AndOr(radiusWord, T.Integer(int.MinValue), T.Sqrt(square));
    }
}
