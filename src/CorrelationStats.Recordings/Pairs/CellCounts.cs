using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>The 64-bit joint counts of two codes, kept in 16 bits a cell until a row needs more.</summary>
/// <remarks>Eight-bit codes have 65,536 cells, most of them small, so this saves much of a pair's memory.</remarks>
internal sealed class CellCounts(int bits)
{
    private readonly ushort[] _low = new ushort[1 << (2 * bits)];

    // For each row that has overflowed, what each count holds beyond its low 16 bits.
    private readonly long[]?[] _carried = new long[1 << bits][];

    public long this[int x, int y] => _low[(x << bits) | y] + (_carried[x]?[y] ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int x, int y, long count)
    {
        ref ushort low = ref _low[(x << bits) | y];
        long sum = low + count;
        low = (ushort)sum;
        if (sum > ushort.MaxValue)
        {
            long[] row = _carried[x] ??= new long[1 << bits];
            row[y] += sum - low;
        }
    }

    /// <summary>The counts of the first rows and columns, in a new array.</summary>
    public long[,] ToArray(int rows, int columns)
    {
        long[,] counts = new long[rows, columns];
        for (int x = 0; x < rows; x++)
        {
            for (int y = 0; y < columns; y++)
            {
                counts[x, y] = this[x, y];
            }
        }

        return counts;
    }
}
