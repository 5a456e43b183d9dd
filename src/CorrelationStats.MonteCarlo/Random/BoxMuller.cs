using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The Box-Muller transform in single precision: two random words become two independent standard normals.</summary>
/// <remarks>
/// The runtime's Log and SinCos reduce any argument, take five times as long, and round differently from one processor
/// to the next. These polynomials cover only the ranges needed; fit_box_muller.py, beside the tests, makes them.
/// No normal is ever zero, so every sample has a sign, and y = −x at ρ = −1 is quantized as the mirror image of x.
/// </remarks>
internal static class BoxMuller<T>
    where T : struct, ILanes<T>
{
    private const int SqrtHalfBits = 0x3F3504F3, MantissaBits = 23;

    // −2 ln(1 + f)/f in f; sin(πt/2)/t in t²; cos(πt/2)/(1 − t²) in t². The lowest power is first. They are arrays because
    // the JIT reloads a literal at every use, which starves the multipliers, but keeps what it read from an array in a register.
    private static readonly float[] s_log = [-2f, 0.9999998f, -0.6666789f, 0.5000355f, -0.3992448f, 0.33140624f, -0.29832706f, 0.28615484f, -0.17477664f];
    private static readonly float[] s_sine = [1.5707964f, -0.6459651f, 0.07969593f, -0.0046831043f, 0.00015592924f];
    private static readonly float[] s_cosine = [1f, -0.23370051f, 0.01996862f, -0.00089353643f, 2.35942e-05f];

    /// <summary>Replaces each two rows of words, the radius word and then the angle word, by R cos θ and R sin θ.</summary>
    /// <remarks>In one pass the chain of dependent operations would be too long for the processor to overlap with the next.</remarks>
    public static void Transform(Span<float> rows)
    {
        Radii(rows, s_log);
        Turn(rows, s_sine, s_cosine);
    }

    /// <summary>Replaces each radius word by ±√(−2 ln u). The sign, the word's top bit, picks one half of the circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Radii(Span<float> rows, float[] log)
    {
        T p0 = T.Float(log[0]), p1 = T.Float(log[1]), p2 = T.Float(log[2]), p3 = T.Float(log[3]), p4 = T.Float(log[4]);
        T p5 = T.Float(log[5]), p6 = T.Float(log[6]), p7 = T.Float(log[7]), p8 = T.Float(log[8]);
        ref float first = ref MemoryMarshal.GetReference(rows);
        for (int lane = 0; lane < Layout.Lanes; lane += T.Count)
        {
            for (int i = lane; i < rows.Length; i += 2 * Layout.Lanes)
            {
                // 2³¹u has 31 whole bits, and a fraction from the angle's spare bits. So u ≥ 2⁻³⁹, and the tails reach 7.35σ.
                T word = T.Load(ref first, i);
                T fraction = T.ToFloat(T.AndOr(T.Load(ref first, i + Layout.Lanes), T.Integer(0xFF), T.Integer(1)));
                T scaled = T.Fma(fraction, T.Float(1f / 256), T.ToFloat(word & T.Integer(int.MaxValue)));

                // u = 2ᵉ(1 + f) with 1 + f in [√½, √2), so that the logarithm keeps its relative precision as u nears 1.
                T shifted = T.SubtractIntegers(scaled, T.Integer(SqrtHalfBits + (31 << MantissaBits)));
                T exponent = T.ToFloat(shifted >> MantissaBits);
                T f = T.AddIntegers(shifted & T.Integer((1 << MantissaBits) - 1), T.Integer(SqrtHalfBits)) - T.Float(1);

                // Even and odd powers apart halve the chain.
                T f2 = f * f;
                T even = T.Fma(T.Fma(T.Fma(p8, f2, p6), f2, p4), f2, p2), odd = T.Fma(T.Fma(p7, f2, p5), f2, p3);
                T p = T.Fma(T.Fma(odd, f, even), f2, T.Fma(p1, f, p0));

                // −2 ln 2, and a floor that keeps the radius above zero when u rounds to 1.
                T square = T.Fma(p, f, T.Fma(exponent, T.Float(-1.3862944f), T.Float(1e-12f)));
                T.Store(T.AndOr(word, T.Integer(int.MinValue), T.Sqrt(square)), ref first, i);
            }
        }
    }

    /// <summary>θ = πt/2, where the angle word's top 24 bits make t an odd multiple of 2⁻²⁴ in (−1, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Turn(Span<float> rows, float[] sine, float[] cosine)
    {
        T s0 = T.Float(sine[0]), s1 = T.Float(sine[1]), s2 = T.Float(sine[2]), s3 = T.Float(sine[3]), s4 = T.Float(sine[4]);
        T c0 = T.Float(cosine[0]), c1 = T.Float(cosine[1]), c2 = T.Float(cosine[2]), c3 = T.Float(cosine[3]), c4 = T.Float(cosine[4]);
        ref float first = ref MemoryMarshal.GetReference(rows);
        for (int lane = 0; lane < Layout.Lanes; lane += T.Count)
        {
            for (int i = lane; i < rows.Length; i += 2 * Layout.Lanes)
            {
                T radius = T.Load(ref first, i);
                T t = T.Fma(T.ToFloat(T.Load(ref first, i + Layout.Lanes) >> 8), T.Float(1f / (1 << 23)), T.Float(1f / (1 << 24)));
                T t2 = t * t;
                T s = T.Fma(T.Fma(T.Fma(T.Fma(s4, t2, s3), t2, s2), t2, s1), t2, s0);
                T c = T.Fma(T.Fma(T.Fma(T.Fma(c4, t2, c3), t2, c2), t2, c1), t2, c0);

                // The factor 1 − t², rounded once, holds the cosine's zeros.
                T.Store(c * (T.NegatedFma(t, t, T.Float(1)) * radius), ref first, i);
                T.Store(s * (t * radius), ref first, i + Layout.Lanes);
            }
        }
    }
}
