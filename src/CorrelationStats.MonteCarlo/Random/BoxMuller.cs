using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in single precision: two random words become two independent standard normals.</summary>
/// <remarks>
/// The runtime's Log and SinCos reduce any argument, take five times as long, and round differently from one processor
/// to the next. These polynomials cover only the ranges needed; fit_box_muller.py, beside the tests, makes them.
/// No normal is ever zero, so every sample has a sign, and y = −x at ρ = −1 is quantized as the mirror image of x.
/// </remarks>
internal readonly struct BoxMuller<T>()
    where T : struct, ILanes<T>
{
    private const int SqrtHalfBits = 0x3F3504F3, MantissaBits = 23;

    // The coefficients are fields because the JIT reloads a literal at every use, which starves the multipliers.
    // −2 ln(1 + f)/f in powers of f.
    private readonly T _l0 = T.Float(-2f), _l1 = T.Float(0.9999998f), _l2 = T.Float(-0.6666789f), _l3 = T.Float(0.5000355f), _l4 = T.Float(-0.3992448f);
    private readonly T _l5 = T.Float(0.33140624f), _l6 = T.Float(-0.29832706f), _l7 = T.Float(0.28615484f), _l8 = T.Float(-0.17477664f);

    // sin(πt/2)/t in powers of t².
    private readonly T _s0 = T.Float(1.5707964f), _s1 = T.Float(-0.6459651f), _s2 = T.Float(0.07969593f), _s3 = T.Float(-0.0046831043f), _s4 = T.Float(0.00015592924f);

    // cos(πt/2)/(1 − t²) in powers of t².
    private readonly T _c0 = T.Float(1f), _c1 = T.Float(-0.23370051f), _c2 = T.Float(0.01996862f), _c3 = T.Float(-0.00089353643f), _c4 = T.Float(2.35942e-05f);

    /// <summary>R cos θ and R sin θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Transform(T radiusWord, T angleWord, out T cosine, out T sine)
    {
        T radius = SignedRadius(radiusWord, angleWord);

        // θ = πt/2, where the word's top 24 bits make t an odd multiple of 2⁻²⁴ in (−1, 1).
        T t = T.Fma(T.ToFloat(angleWord >> 8), T.Float(1f / (1 << 23)), T.Float(1f / (1 << 24)));
        T t2 = t * t;
        sine = T.Fma(T.Fma(T.Fma(T.Fma(_s4, t2, _s3), t2, _s2), t2, _s1), t2, _s0) * (t * radius);

        // The factor 1 − t², rounded once, holds the cosine's zeros.
        cosine = T.Fma(T.Fma(T.Fma(T.Fma(_c4, t2, _c3), t2, _c2), t2, _c1), t2, _c0) * (T.NegatedFma(t, t, T.Float(1)) * radius);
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
        T even = T.Fma(T.Fma(T.Fma(_l8, f2, _l6), f2, _l4), f2, _l2), odd = T.Fma(T.Fma(_l7, f2, _l5), f2, _l3);
        T log = T.Fma(T.Fma(odd, f, even), f2, T.Fma(_l1, f, _l0));

        // −2 ln 2, and a floor that keeps the radius above zero when u rounds to 1.
        T square = T.Fma(log, f, T.Fma(exponent, T.Float(-1.3862944f), T.Float(1e-12f)));
        return T.AndOr(radiusWord, T.Integer(int.MinValue), T.Sqrt(square));
    }
}
