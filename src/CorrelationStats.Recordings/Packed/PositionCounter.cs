using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// Counts the non-zero codes of 1, 2 or 4 bits in all channels of a payload at once, without separating them.
/// </summary>
/// <remarks>
/// <para>
/// The payload is cut into rows. A row is one sample of all channels or one vector, whichever is longer, so a position
/// in a row (the place of one code) always belongs to the same channel. The codes are counted for each position, down
/// the rows, and only <see cref="Flush"/> works out whose channel a position is.
/// </para>
/// <para>
/// A nibble has 4 / bits fields of one code each. A <see cref="Pattern"/> is one code in one field: for two bits there
/// are six, the codes 1, 2 and 3 in either field. A table of 16 bytes tests a nibble for two patterns at once. Its
/// entry has a 1 in the low nibble if the first matches, and a 1 in the high nibble if the second does.
/// </para>
/// <para>
/// Narrow sums are the fastest, so the counts are widened in stages. The entries are added up as 4-bit sums over 15
/// rows, those as 16-bit tallies over 65,535 rows, and those as the 64-bit counts.
/// </para>
/// </remarks>
internal sealed class PositionCounter
{
    // The most rows that a 4-bit sum can count.
    private const int RowsInBatch = 15;

    // One pass down the rows uses three tables. They cover two-bit codes, and fit in the registers with their sums.
    private const int TablesInPass = 3;
    private const int PatternsInPass = 2 * TablesInPass;
    private const int TableBytesInPass = TablesInPass * ByteLanes.TableLength;

    // A 16-bit tally lies under four nibbles of the payload, so each pattern needs four vectors of tallies.
    private const int NibblesInLane = 4;
    private const int TallyVectorsInPass = PatternsInPass * NibblesInLane;

    private readonly int _bits;
    private readonly int _channels;
    private readonly int _log2Parts; // A complex sample has two codes, and a real one has one.
    private readonly int _vectorBytes;
    private readonly int _rowBytes;
    private readonly int _passes;
    private readonly Pattern[] _patterns;
    private readonly byte[] _tables;

    // Vectors of 16-bit tallies, ordered by column (a vector's width of the row), then pattern, then nibble of a lane.
    private readonly ArraySegment<byte> _tallies;
    private readonly long[] _counts;
    private int _rowsTallied;

    /// <summary>A counter whose <see cref="Flush"/> adds to counts[(channel &lt;&lt; bits) | code].</summary>
    /// <remarks>The width is that of a vector, in bits. The number of channels is a power of two.</remarks>
    public PositionCounter(int bits, int channels, bool isComplex, int width, long[] counts)
    {
        _bits = bits;
        _channels = channels;
        _log2Parts = isComplex ? 1 : 0;
        _counts = counts;
        _vectorBytes = width / 8;
        _rowBytes = Math.Max(_vectorBytes, ((bits * channels) << _log2Parts) / 8);
        _patterns = ListPatterns(bits);
        _passes = (_patterns.Length + PatternsInPass - 1) / PatternsInPass;
        _tables = BuildTables(_patterns, bits, _passes);
        _tallies = ByteLanes.Allocate(_rowBytes * _passes * TallyVectorsInPass);
    }

    /// <summary>Counts a payload of whole samples of all channels.</summary>
    public void Add(ReadOnlySpan<byte> payload)
    {
        while (payload.Length >= _rowBytes)
        {
            int rows = Math.Min(RowsInBatch, payload.Length >> int.Log2(_rowBytes));
            AddBatch(ref MemoryMarshal.GetReference(payload), rows);
            payload = payload[(rows * _rowBytes)..];
        }

        // Only a row of one vector can be cut short. Its padding is code 0, which is not counted.
        if (!payload.IsEmpty)
        {
            PaddedVector end = default;
            end.Fill(payload, 8 * payload.Length);
            AddBatch(ref end[0], 1);
        }
    }

    /// <summary>Moves the tally of each position to the count of its channel.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public void Flush()
    {
        if (_rowsTallied == 0)
        {
            return;
        }

        Span<ushort> tallies = MemoryMarshal.Cast<byte, ushort>(_tallies.AsSpan());
        int lanes = _vectorBytes / sizeof(ushort);
        int codesInNibble = 4 / _bits;
        for (int column = 0; column < _rowBytes; column += _vectorBytes)
        {
            // The column is an offset in bytes, so it starts at nibble 2·column of the row. Each vector of its tallies
            // counts one pattern in one nibble of every 16-bit lane.
            int firstTally = column / sizeof(ushort) * _passes * TallyVectorsInPass;
            for (int vector = 0; vector < NibblesInLane * _patterns.Length; vector++)
            {
                (int field, int code) = _patterns[vector / NibblesInLane];
                int nibbleInRow = (2 * column) + (vector % NibblesInLane);
                int position = (nibbleInRow * codesInNibble) + field;
                foreach (ushort tally in tallies.Slice(firstTally + (vector * lanes), lanes))
                {
                    int channel = (position >> _log2Parts) & (_channels - 1);
                    _counts[(channel << _bits) | code] += tally;
                    position += NibblesInLane * codesInNibble;
                }
            }
        }

        tallies.Clear();
        _rowsTallied = 0;
    }

    private static Pattern[] ListPatterns(int bits) =>
    [
        .. from field in Enumerable.Range(0, 4 / bits)
           from code in Enumerable.Range(1, (1 << bits) - 1)
           select new Pattern(field, code),
    ];

    /// <summary>One table for each two patterns. Tables of zeros fill up the last pass.</summary>
    private static byte[] BuildTables(Pattern[] patterns, int bits, int passes)
    {
        byte[] tables = new byte[passes * TableBytesInPass];
        for (int index = 0; index < patterns.Length; index++)
        {
            (int field, int code) = patterns[index];
            Span<byte> table = tables.AsSpan(index / 2 * ByteLanes.TableLength, ByteLanes.TableLength);
            byte match = index % 2 == 0 ? (byte)0x01 : (byte)0x10;
            for (int nibble = 0; nibble < table.Length; nibble++)
            {
                if (Codes.At([(byte)nibble], bits, field) == code)
                {
                    table[nibble] |= match;
                }
            }
        }

        return tables;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddBatch(ref byte source, int rows)
    {
        if (_rowsTallied + rows > ushort.MaxValue)
        {
            Flush();
        }

        _rowsTallied += rows;
        if (_vectorBytes == ByteLanes512.Count)
        {
            AddBatch<ByteLanes512>(ref source, rows);
        }
        else if (_vectorBytes == ByteLanes256.Count)
        {
            AddBatch<ByteLanes256>(ref source, rows);
        }
        else
        {
            AddBatch<ByteLanes128>(ref source, rows);
        }
    }

    [MethodImpl(ByteLanes.Kernel)]
    private void AddBatch<T>(ref byte source, int rows)
        where T : struct, IByteLanes<T>
    {
        ref byte tallies = ref MemoryMarshal.GetReference(_tallies.AsSpan());
        nint rowBytes = _rowBytes;
        nint end = rows * rowBytes;
        T lowNibble = T.Bytes(0x0F);
        for (nint column = 0; column < rowBytes; column += T.Count)
        {
            for (int pass = 0; pass < _passes; pass++)
            {
                ReadOnlySpan<byte> tables =
                    MemoryMarshal.CreateReadOnlySpan(ref _tables[pass * TableBytesInPass], TableBytesInPass);
                T tableA = T.Table(tables);
                T tableB = T.Table(tables[ByteLanes.TableLength..]);
                T tableC = T.Table(tables[(2 * ByteLanes.TableLength)..]);

                // Each table has one sum for the low nibbles of the payload's bytes, and one for the high nibbles.
                T aLow = default, aHigh = default, bLow = default, bHigh = default, cLow = default, cHigh = default;
                for (nint i = column; i < end; i += rowBytes)
                {
                    T bytes = T.Load(ref source, i);
                    T low = bytes & lowNibble;
                    T high = (bytes >>> 4) & lowNibble;
                    aLow += T.Lookup(tableA, low);
                    aHigh += T.Lookup(tableA, high);
                    bLow += T.Lookup(tableB, low);
                    bHigh += T.Lookup(tableB, high);
                    cLow += T.Lookup(tableC, low);
                    cHigh += T.Lookup(tableC, high);
                }

                Widen(aLow, ref tallies, pattern: 0, nibble: 0);
                Widen(aHigh, ref tallies, pattern: 0, nibble: 1);
                Widen(bLow, ref tallies, pattern: 2, nibble: 0);
                Widen(bHigh, ref tallies, pattern: 2, nibble: 1);
                Widen(cLow, ref tallies, pattern: 4, nibble: 0);
                Widen(cHigh, ref tallies, pattern: 4, nibble: 1);
                tallies = ref Unsafe.Add(ref tallies, TallyVectorsInPass * T.Count);
            }
        }
    }

    /// <summary>Adds the four 4-bit sums in each 16-bit lane to their tallies.</summary>
    /// <remarks>
    /// The low byte of a lane counts <paramref name="pattern"/> and the next pattern in the payload's
    /// <paramref name="nibble"/>. The high byte counts the same two patterns one byte, or two nibbles, further on.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen<T>(T sums, ref byte tallies, int pattern, int nibble)
        where T : struct, IByteLanes<T>
    {
        T lowFourBits = T.Shorts(0x0F);
        Tally(sums & lowFourBits, ref tallies, pattern, nibble);
        Tally((sums >>> 4) & lowFourBits, ref tallies, pattern + 1, nibble);
        Tally((sums >>> 8) & lowFourBits, ref tallies, pattern, nibble + 2);
        Tally(sums >>> 12, ref tallies, pattern + 1, nibble + 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tally<T>(T sums, ref byte tallies, int pattern, int nibble)
        where T : struct, IByteLanes<T>
    {
        int offset = ((pattern * NibblesInLane) + nibble) * T.Count;
        T.Store(T.Add16(sums, T.Load(ref tallies, offset)), ref tallies, offset);
    }

    /// <summary>A code in one field of a nibble. Field 0 is in the lowest bits.</summary>
    private readonly record struct Pattern(int Field, int Code);
}
