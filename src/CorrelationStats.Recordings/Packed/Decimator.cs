using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>Keeps every stride-th code, in passes that each halve the data.</summary>
/// <remarks>
/// First the wanted codes come to lie in every byte: by dropping bytes if they are further apart, by a look-up if they are closer.
/// Then neighbouring bytes merge until they are full. Unlike PEXT this is portable, and works on a whole vector at once.
/// </remarks>
internal static class Decimator<T>
    where T : struct, IByteLanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int ChunkBytes = 8192;
    private const int SpillBytes = 2 * ByteLanes.MaxCount;

    // Kept for each thread, since clearing this much stack would cost as much as the passes.
    [ThreadStatic]
    private static ArraySegment<byte> t_scratch;

    private interface IPass
    {
        /// <summary>Bytes consumed for each byte written.</summary>
        static abstract int Ratio { get; }

        /// <summary>Bytes read for one vector.</summary>
        static abstract int Reach { get; }

        T Apply(ref byte source, nint offset);
    }

    /// <summary>Packs <paramref name="count"/> codes, the first of which starts <paramref name="shift"/> bits into the source.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Extract(ReadOnlySpan<byte> source, int bits, int stride, int shift, int count, Span<byte> destination)
    {
        Span<byte> scratch = t_scratch;
        if (scratch.IsEmpty)
        {
            scratch = t_scratch = ByteLanes.Allocate(SpillBytes + ChunkBytes + SpillBytes);
        }

        Span<byte> spill = scratch[..SpillBytes], work = scratch[SpillBytes..];
        int period = bits * stride, total = (int)((((count - 1L) * period) + bits + 7) >> 3);
        for (int start = 0, chunk; start < total; start += chunk)
        {
            ReadOnlySpan<byte> from = source[start..];
            Span<byte> result = destination[(start >> int.Log2(stride))..];
            int length = chunk = Math.Min(ChunkBytes, total - start), used = bits, offset = shift, halvings = int.Log2(stride);
            if (period < 8)
            {
                Run(new Squeeze(bits, stride, shift), from, halvings == 0 ? result : work, length, spill);
                from = work;
                (used, offset) = (8 >> halvings, 0);
            }

            for (int apart = period; halvings-- > 0; apart /= 2)
            {
                length = (length + 1) / 2;
                Span<byte> to = halvings == 0 ? result : work;
                if (apart > 8)
                {
                    Run(default(Drop), from, to, length, spill);
                }
                else
                {
                    Run(new Merge(used, offset), from, to, length, spill);
                    (used, offset) = (2 * used, 0);
                }

                from = work;
            }
        }
    }

    /// <summary>Writes <paramref name="length"/> bytes, rounded up to whole vectors, and never reads past the source.</summary>
    [MethodImpl(Inline)]
    private static void Run<TPass>(in TPass pass, ReadOnlySpan<byte> source, Span<byte> destination, int length, Span<byte> spill)
        where TPass : struct, IPass
    {
        int safe = Math.Clamp((source.Length - TPass.Reach + TPass.Ratio) / TPass.Ratio, 0, length), done = (safe + T.Count - 1) & -T.Count;
        Loop(pass, ref MemoryMarshal.GetReference(source), ref MemoryMarshal.GetReference(destination), done);
        if (done < length)
        {
            source[(done * TPass.Ratio)..].CopyTo(spill);
            Loop(pass, ref MemoryMarshal.GetReference(spill), ref destination[done], T.Count);
        }
    }

    // On its own, the loop finds registers for all the constants of its pass.
    [MethodImpl(ByteLanes.Kernel)]
    private static void Loop<TPass>(in TPass constants, ref byte source, ref byte destination, nint length)
        where TPass : struct, IPass
    {
        TPass pass = constants;
        for (nint i = 0; i < length; i += T.Count)
        {
            T.Store(pass.Apply(ref source, i * TPass.Ratio), ref destination, i);
        }
    }

    /// <summary>Drops every other byte.</summary>
    private readonly struct Drop : IPass
    {
        public static int Ratio => 2;

        public static int Reach => 2 * T.Count;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset) => T.EvenBytes(T.Load(ref source, offset), T.Load(ref source, offset + T.Count));
    }

    /// <summary>Joins the used bits of two bytes, which start at the shift, in the low bits of one.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Merge(int used, int shift) : IPass
    {
        private readonly T _mask = T.Bytes((byte)((1 << used) - 1));
        private readonly Vector128<short> _shift = Vector128.CreateScalar((short)shift);
        private readonly Vector128<short> _gap = Vector128.CreateScalar((short)(8 - used));

        public static int Ratio => 2;

        public static int Reach => 2 * T.Count;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset)
        {
            T a = T.ShiftRight16(T.Load(ref source, offset), _shift) & _mask, b = T.ShiftRight16(T.Load(ref source, offset + T.Count), _shift) & _mask;
            return T.EvenBytes(a | T.ShiftRight16(a, _gap), b | T.ShiftRight16(b, _gap));
        }
    }

    /// <summary>Undoes the shift, and moves the several wanted codes of each byte to its low bits.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Squeeze(int bits, int stride, int shift) : IPass
    {
        // What is kept of a nibble: all of it, bits 0 and 2, bits 0 and 1, or bit 0.
        private readonly T _table = T.Table(bits == 1 && stride == 2
            ? Vector128.Create((byte)0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3)
            : Vector128<byte>.Indices & Vector128.Create((byte)((1 << (4 >> int.Log2(stride))) - 1)));

        private readonly T _pastKept = T.Shorts((short)(1 << (4 >> int.Log2(stride))));
        private readonly T _pastRest = T.Shorts((short)(256 >> shift));
        private readonly Vector128<short> _shift = Vector128.CreateScalar((short)shift);

        public static int Ratio => 1;

        public static int Reach => T.Count + 1;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset)
        {
            T bytes = T.ShiftRight16(T.Load(ref source, offset), _shift) | T.Multiply16(T.Load(ref source, offset + 1), _pastRest);
            return T.LookupLow(_table, bytes) | T.LookupLow(T.Multiply16(_table, _pastKept), bytes >>> 4);
        }
    }
}
