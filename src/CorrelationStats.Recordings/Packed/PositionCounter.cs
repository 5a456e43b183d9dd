using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>Counts the non-zero codes of 1, 2 or 4 bits at each position of a row, and hands the counts to their channels.</summary>
/// <remarks>
/// A row is one sample of all channels or one vector, whichever is longer, so a position always belongs to the same channel.
/// An event is a certain code in a certain field of a nibble. A look-up reports two events, in the two nibbles of its result;
/// those add up over 15 rows, then move to 16-bit tallies, and only rarely to the 64-bit counts.
/// </remarks>
internal sealed class PositionCounter
{
    private const int RowsInNibble = 15;
    private const int EventsInPass = 6;

    // One vector of 16-bit tallies for each event and each of the four nibbles of a 16-bit lane.
    private const int VectorsInPass = EventsInPass * 4;

    private readonly int _bits;
    private readonly int _channels;
    private readonly int _partShift;
    private readonly int _vectorBytes;
    private readonly int _rowBytes;
    private readonly int _passes;
    private readonly (int Field, int Code)[] _events;
    private readonly byte[] _tables;
    private readonly ArraySegment<byte> _tallies;
    private readonly long[] _counts;
    private int _rows;

    /// <summary>A counter whose <see cref="Flush"/> adds to counts[(channel &lt;&lt; bits) | code].</summary>
    public PositionCounter(int bits, int channels, bool isComplex, int width, long[] counts)
    {
        (_bits, _channels, _partShift, _vectorBytes, _counts) = (bits, channels, isComplex ? 1 : 0, width / 8, counts);
        _rowBytes = Math.Max(_vectorBytes, ((bits * channels) << _partShift) / 8);
        int codes = (1 << bits) - 1;
        _events = new (int, int)[4 / bits * codes];
        _passes = (_events.Length + EventsInPass - 1) / EventsInPass;
        _tables = new byte[_passes * EventsInPass * 8];
        for (int e = 0; e < _events.Length; e++)
        {
            (int field, int code) = _events[e] = (e / codes, (e % codes) + 1);
            for (int nibble = 0; nibble < 16; nibble++)
            {
                _tables[(e / 2 * 16) + nibble] |= (byte)(((nibble >> (field * bits)) & codes) == code ? 1 << (e % 2 * 4) : 0);
            }
        }

        _tallies = ByteLanes.Allocate(_rowBytes * _passes * VectorsInPass);
    }

    /// <summary>Counts a payload of whole samples of all channels.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public void Add(ReadOnlySpan<byte> payload)
    {
        while (payload.Length >= _rowBytes)
        {
            int rows = Math.Min(RowsInNibble, payload.Length >> int.Log2(_rowBytes));
            AddRows(ref MemoryMarshal.GetReference(payload), rows);
            payload = payload[(rows * _rowBytes)..];
        }

        // Only a row of one vector can be cut short.
        if (!payload.IsEmpty)
        {
            PaddedVector end = default;
            end.Fill(payload, 8 * payload.Length);
            AddRows(ref end[0], 1);
        }
    }

    /// <summary>Moves the tallies to the counts.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public void Flush()
    {
        if (_rows == 0)
        {
            return;
        }

        Span<ushort> tallies = MemoryMarshal.Cast<byte, ushort>(_tallies.AsSpan());
        int lanes = _vectorBytes / 2, fields = 4 / _bits;
        for (int column = 0; column < _rowBytes; column += _vectorBytes)
        {
            for (int vector = 0; vector < 4 * _events.Length; vector++)
            {
                (int field, int code) = _events[vector / 4];
                ReadOnlySpan<ushort> tally = tallies.Slice((column / 2 * _passes * VectorsInPass) + (vector * lanes), lanes);
                int value = (((2 * column) + (vector % 4)) * fields) + field;
                foreach (ushort count in tally)
                {
                    _counts[(((value >> _partShift) & (_channels - 1)) << _bits) | code] += count;
                    value += 4 * fields;
                }
            }
        }

        tallies.Clear();
        _rows = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRows(ref byte source, int rows)
    {
        if (_rows + rows > ushort.MaxValue)
        {
            Flush();
        }

        _rows += rows;
        if (_vectorBytes == ByteLanes512.Count)
        {
            AddRows<ByteLanes512>(ref source, rows);
        }
        else if (_vectorBytes == ByteLanes256.Count)
        {
            AddRows<ByteLanes256>(ref source, rows);
        }
        else
        {
            AddRows<ByteLanes128>(ref source, rows);
        }
    }

    [MethodImpl(ByteLanes.Kernel)]
    private void AddRows<T>(ref byte source, int rows)
        where T : struct, IByteLanes<T>
    {
        ref byte tallies = ref MemoryMarshal.GetReference(_tallies.AsSpan());
        nint rowBytes = _rowBytes, end = rows * rowBytes;
        T nibble = T.Bytes(0x0F);
        for (nint column = 0; column < rowBytes; column += T.Count)
        {
            for (int pass = 0; pass < _passes; pass++)
            {
                ref byte tables = ref _tables[pass * EventsInPass * 8];
                T a = T.Table(Vector128.LoadUnsafe(ref tables)), b = T.Table(Vector128.LoadUnsafe(ref tables, 16)), c = T.Table(Vector128.LoadUnsafe(ref tables, 32));
                T aLow = default, aHigh = default, bLow = default, bHigh = default, cLow = default, cHigh = default;
                for (nint i = column; i < end; i += rowBytes)
                {
                    T bytes = T.Load(ref source, i), low = bytes & nibble, high = (bytes >>> 4) & nibble;
                    aLow += T.Lookup(a, low);
                    aHigh += T.Lookup(a, high);
                    bLow += T.Lookup(b, low);
                    bHigh += T.Lookup(b, high);
                    cLow += T.Lookup(c, low);
                    cHigh += T.Lookup(c, high);
                }

                Spread(aLow, ref tallies, 0);
                Spread(aHigh, ref tallies, 1);
                Spread(bLow, ref tallies, 8);
                Spread(bHigh, ref tallies, 9);
                Spread(cLow, ref tallies, 16);
                Spread(cHigh, ref tallies, 17);
                tallies = ref Unsafe.Add(ref tallies, VectorsInPass * T.Count);
            }
        }
    }

    /// <summary>Adds the four nibbles of each 16-bit lane to their tallies: vector number 4·event + the nibble of the input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread<T>(T sums, ref byte tallies, int vector)
        where T : struct, IByteLanes<T>
    {
        T nibble = T.Shorts(0x0F);
        Tally(sums & nibble, ref tallies, vector);
        Tally((sums >>> 4) & nibble, ref tallies, vector + 4);
        Tally((sums >>> 8) & nibble, ref tallies, vector + 2);
        Tally(sums >>> 12, ref tallies, vector + 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tally<T>(T sums, ref byte tallies, int vector)
        where T : struct, IByteLanes<T> =>
        T.Store(T.Add16(sums, T.Load(ref tallies, vector * T.Count)), ref tallies, vector * T.Count);
}
