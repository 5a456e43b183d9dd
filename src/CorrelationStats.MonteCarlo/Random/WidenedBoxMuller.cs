using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The single-precision Box-Muller transform, with the same bits, where multiply-add is not fused.</summary>
internal static class WidenedBoxMuller
{
    private const int Lanes = StreamLayout.Lanes;

    private static readonly BoxMuller<Lanes128, WidenedFloats> s_quick = new();
    private static readonly BoxMuller<Lanes128, Lanes128> s_sure = new();

    /// <summary>Replaces each row of words for R, and the row for θ after it, by R cos θ and R sin θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Transform(Span<float> rows)
    {
        ref readonly BoxMuller<Lanes128, WidenedFloats> quick = ref s_quick;
        for (int start = 0; start < rows.Length; start += 2 * Lanes)
        {
            ref float pair = ref MemoryMarshal.GetReference(rows.Slice(start, 2 * Lanes));
            for (int lane = 0; lane < Lanes; lane += Lanes128.Count)
            {
                Lanes128 radiusWord = Lanes128.Load(ref pair, lane), angleWord = Lanes128.Load(ref pair, Lanes + lane);
                quick.Transform(radiusWord, angleWord, out Lanes128 cosine, out Lanes128 sine);
                if (WidenedFloats.IsInDoubt(cosine + sine))
                {
                    Repeat(ref pair, lane);
                    continue;
                }

                Lanes128.Store(cosine, ref pair, lane);
                Lanes128.Store(sine, ref pair, Lanes + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Repeat(ref float pair, int lane)
    {
        Lanes128 radiusWord = Lanes128.Load(ref pair, lane), angleWord = Lanes128.Load(ref pair, Lanes + lane);
        s_sure.Transform(radiusWord, angleWord, out Lanes128 cosine, out Lanes128 sine);
        Lanes128.Store(cosine, ref pair, lane);
        Lanes128.Store(sine, ref pair, Lanes + lane);
    }
}
