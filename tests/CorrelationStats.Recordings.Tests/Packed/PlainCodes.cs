namespace CorrelationStats.Recordings.Tests;

/// <summary>Packed bytes, and the plain reading of them that the vector code is held to.</summary>
internal static class PlainCodes
{
    public static TheoryData<int, int> DepthsAndWidths()
    {
        var data = new TheoryData<int, int>();
        foreach (int bits in new[] { 1, 2, 4, 8 })
        {
            data.Add(bits, 128);
            data.Add(bits, 256);
            data.Add(bits, 512);
        }

        return data;
    }

    /// <summary>Every number of codes from 0 to 300, then every number of bytes up to 300 with some codes over or short.</summary>
    public static IEnumerable<int> Lengths(int bits) =>
        Enumerable.Range(0, 301).Concat(Enumerable.Range(1, 300).Select(n => (n * 8 / bits) - (n % 3 % (8 / bits)))).Distinct();

    public static byte[] Random(int length, int seed)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static byte[] Filled(int length, int value)
    {
        byte[] bytes = new byte[length];
        Array.Fill(bytes, (byte)value);
        return bytes;
    }

    /// <summary>The bytes that hold the first <paramref name="values"/> codes, and no more.</summary>
    public static ReadOnlySpan<byte> Holding(byte[] bytes, int bits, int values) => bytes.AsSpan(0, ((values * bits) + 7) / 8);

    public static int[] Unpack(ReadOnlySpan<byte> bytes, int bits)
    {
        int[] codes = new int[bytes.Length * 8 / bits];
        int n = 0;
        foreach (byte packed in bytes)
        {
            for (int rest = packed, left = 8; left > 0; left -= bits, rest >>= bits)
            {
                codes[n++] = rest & ((1 << bits) - 1);
            }
        }

        return codes;
    }
}
