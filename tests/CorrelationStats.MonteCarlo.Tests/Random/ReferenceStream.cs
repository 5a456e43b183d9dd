using static System.Numerics.BitOperations;

namespace CorrelationStats.MonteCarlo.Tests;

/// <summary>The stream as docs/reference/shards-and-seeds.md defines it, one word at a time and with the runtime's own mathematics.</summary>
internal static class ReferenceStream
{
    public static uint[] Threefry(uint[] counter, long seed, long stream)
    {
        int[,] rotations = { { 10, 26 }, { 11, 21 }, { 13, 27 }, { 23, 5 }, { 6, 20 }, { 17, 11 }, { 25, 10 }, { 18, 20 } };
        uint[] key = [(uint)seed, (uint)(seed >> 32), (uint)stream, (uint)(stream >> 32), 0x1BD11BDA];
        key[4] ^= key[0] ^ key[1] ^ key[2] ^ key[3];
        uint[] x = [.. counter.Select((word, i) => word + key[i])];
        for (int round = 0; round < 20; round++)
        {
            (int b, int d) = round % 2 == 0 ? (1, 3) : (3, 1);
            x[0] += x[b];
            x[b] = RotateLeft(x[b], rotations[round % 8, 0]) ^ x[0];
            x[2] += x[d];
            x[d] = RotateLeft(x[d], rotations[round % 8, 1]) ^ x[2];
            if (round % 4 == 3)
            {
                int injection = round / 4 + 1;
                x = [.. x.Select((word, i) => word + key[(injection + i) % 5])];
                x[3] += (uint)injection;
            }
        }

        return x;
    }

    public static uint[] Words(long seed, long stream, uint segment, uint purpose, int count)
    {
        uint[][] states = [.. Enumerable.Range(0, 16).Select(lane => Threefry([(uint)lane, segment, 0, purpose], seed, stream))];
        return [.. Enumerable.Range(0, count).Select(i => Xoshiro(states[i % 16]))];
    }

    public static (double Cosine, double Sine) FloatPair(uint radiusWord, uint angleWord)
    {
        float scaled = (float)(radiusWord & int.MaxValue) + ((angleWord & 255) | 1) / 256f;
        double radius = Math.Sqrt(1e-12 - 2 * Math.Log(Math.ScaleB(scaled, -31))) * ((int)radiusWord < 0 ? -1 : 1);
        return Turn(radius, Math.ScaleB(((int)angleWord >> 8) + 0.5, -23));
    }

    public static (double Cosine, double Sine) DoublePair(long radiusWord, long angleWord)
    {
        double radius = Math.Sqrt(-2 * Math.Log(Math.ScaleB((radiusWord & long.MaxValue) + 0.5, -63))) * (radiusWord < 0 ? -1 : 1);
        return Turn(radius, Math.ScaleB((angleWord >> 10) | 1, -53));
    }

    private static (double, double) Turn(double radius, double t) => (radius * double.CosPi(t / 2), radius * double.SinPi(t / 2));

    private static uint Xoshiro(uint[] s)
    {
        uint word = RotateLeft(s[0] + s[3], 7) + s[0], shifted = s[1] << 9;
        s[2] ^= s[0];
        s[3] ^= s[1];
        s[1] ^= s[2];
        s[0] ^= s[3];
        s[2] ^= shifted;
        s[3] = RotateLeft(s[3], 11);
        return word;
    }
}
