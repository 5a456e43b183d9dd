using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Threefry-4×32-20 (Salmon, Moraes, Dror and Shaw, 2011).</summary>
/// <remarks>
/// It is a block cipher, which turns adjacent keys and counters into unrelated words. Unlike Philox it needs no wide
/// multiplication, so all lanes are seeded at once. That matters at small N. Every constant is the published one.
/// </remarks>
internal static class Threefry<T>
    where T : struct, ILanes<T>
{
    private const int Lanes = StreamLayout.Lanes;
    private const int KeyParity = 0x1BD11BDA;

    // The twenty rounds come in groups of four. The key is added before the first group, and after each.
    private const int Groups = 5;

    /// <summary>Replaces the counter in each lane of <paramref name="words"/>, four rows, by its cipher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Encrypt(long keyLow, long keyHigh, AlignedBuffer words)
    {
        int k0 = (int)keyLow;
        int k1 = (int)(keyLow >> 32);
        int k2 = (int)keyHigh;
        int k3 = (int)(keyHigh >> 32);

        // The key schedule cycles through five words. It is written out so that no index needs a remainder.
        ReadOnlySpan<int> keys = [k0, k1, k2, k3, KeyParity ^ k0 ^ k1 ^ k2 ^ k3, k0, k1, k2, k3];
        ref float row = ref words.First;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T a = T.Load(ref row, lane);
            T b = T.Load(ref row, lane + Lanes);
            T c = T.Load(ref row, lane + 2 * Lanes);
            T d = T.Load(ref row, lane + 3 * Lanes);
            for (int group = 0; group <= Groups; group++)
            {
                if (group % 2 == 1)
                {
                    TwoRounds(ref a, ref b, ref c, ref d, 10, 26, 11, 21);
                    TwoRounds(ref a, ref b, ref c, ref d, 13, 27, 23, 5);
                }
                else if (group > 0)
                {
                    TwoRounds(ref a, ref b, ref c, ref d, 6, 20, 17, 11);
                    TwoRounds(ref a, ref b, ref c, ref d, 25, 10, 18, 20);
                }

                a = T.AddIntegers(a, T.Integer(keys[group]));
                b = T.AddIntegers(b, T.Integer(keys[group + 1]));
                c = T.AddIntegers(c, T.Integer(keys[group + 2]));
                d = T.AddIntegers(d, T.Integer(keys[group + 3] + group));
            }

            T.Store(a, ref row, lane);
            T.Store(b, ref row, lane + Lanes);
            T.Store(c, ref row, lane + 2 * Lanes);
            T.Store(d, ref row, lane + 3 * Lanes);
        }
    }

    /// <summary>Each round adds, rotates and XORs two pairs of words. The last arguments are the rotations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoRounds(
        ref T a, ref T b, ref T c, ref T d,
        [ConstantExpected] byte first, [ConstantExpected] byte second,
        [ConstantExpected] byte third, [ConstantExpected] byte fourth)
    {
        a = T.AddIntegers(a, b);
        b = T.RotateLeft(b, first) ^ a;
        c = T.AddIntegers(c, d);
        d = T.RotateLeft(d, second) ^ c;
        a = T.AddIntegers(a, d);
        d = T.RotateLeft(d, third) ^ a;
        c = T.AddIntegers(c, b);
        b = T.RotateLeft(b, fourth) ^ c;
    }
}
