using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Keeps one code in every <c>stride</c> of packed data, and packs the kept codes densely.</summary>
/// <remarks>
/// <para>
/// A code is the bits of one real value, and the earliest code of a byte is in its lowest bits. The work is done in
/// passes over the data, of three kinds:
/// </para>
/// <list type="number">
/// <item>If each byte has several wanted codes, <see cref="CompactBytes"/> moves them to its low bits.</item>
/// <item>While the wanted codes are over a byte apart, <see cref="DropOddBytes"/> halves the data.</item>
/// <item>Then every byte has some wanted bits, and <see cref="MergeBytePairs"/> halves the data until all are.</item>
/// </list>
/// <para>
/// For one of 8 channels of 2 bits, the codes are 16 bits apart. One drop leaves a code in each byte, and two merges
/// make that two and then four. The x86 instruction PEXT would do it all at once, but for only 64 bits at a time and
/// not on other processors.
/// </para>
/// </remarks>
internal static class Decimator<T>
    where T : struct, IByteLanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // All passes run over one chunk before the next, so that their intermediate results stay in the first-level cache.
    private const int ChunkBytes = 8192;

    // The most that a pass reads to make one vector.
    private const int TailBytes = 2 * ByteLanes.MaxCount;

    // Kept for each thread, since clearing this much stack would cost as much as the passes.
    [ThreadStatic]
    private static ArraySegment<byte> t_scratch;

    private interface IPass
    {
        /// <summary>The bytes consumed for each byte written.</summary>
        static abstract int Reduction { get; }

        /// <summary>The bytes that <see cref="Apply"/> reads.</summary>
        static abstract int BytesRead { get; }

        /// <summary>One vector of the result, made of the bytes from <paramref name="offset"/> on.</summary>
        T Apply(ref byte source, nint offset);
    }

    /// <summary>
    /// Packs <paramref name="count"/> codes, the first of which starts <paramref name="shift"/> bits into the source.
    /// </summary>
    /// <remarks>
    /// The stride is a power of two, and the shift is below 8. The destination needs a vector to spare.
    /// </remarks>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Extract(
        ReadOnlySpan<byte> source, int bits, int stride, int shift, int count, Span<byte> destination)
    {
        Span<byte> scratch = t_scratch;
        if (scratch.IsEmpty)
        {
            // The work area has room after a chunk, since passes read and write whole vectors.
            t_scratch = ByteLanes.Allocate(TailBytes + ChunkBytes + TailBytes);
            scratch = t_scratch;
        }

        Span<byte> tail = scratch[..TailBytes];
        Span<byte> work = scratch[TailBytes..];

        // The period is the distance from one wanted code to the next. The source is counted from the first wanted bit
        // to the last, rounded up to bytes. The result is shorter by the factor stride = 2^halvings.
        int periodBits = bits * stride;
        int sourceBytes = (int)((((count - 1L) * periodBits) + bits + 7) >> 3);
        int halvings = int.Log2(stride);
        for (int start = 0, chunkBytes; start < sourceBytes; start += chunkBytes)
        {
            chunkBytes = Math.Min(ChunkBytes, sourceBytes - start);
            Span<byte> result = destination[(start >> halvings)..];

            // The data as the next pass finds them. The last pass writes to the result, the others to the work area.
            ReadOnlySpan<byte> input = source[start..];
            int length = chunkBytes;

            // Each byte that is kept has this many wanted bits, side by side from firstWantedBit up.
            int wantedBits = bits;
            int firstWantedBit = shift;
            if (periodBits < 8)
            {
                Run(new CompactBytes(bits, stride, shift), input, halvings == 0 ? result : work, length, tail);
                input = work;
                wantedBits = 8 >> halvings;
                firstWantedBit = 0;
            }

            for (int done = 0; done < halvings; done++)
            {
                length = (length + 1) / 2;
                Span<byte> output = done == halvings - 1 ? result : work;
                int bitsApart = periodBits >> done;
                if (bitsApart > 8)
                {
                    Run(default(DropOddBytes), input, output, length, tail);
                }
                else
                {
                    Run(new MergeBytePairs(wantedBits, firstWantedBit), input, output, length, tail);
                    wantedBits *= 2;
                    firstWantedBit = 0;
                }

                input = work;
            }
        }
    }

    /// <summary>
    /// Writes <paramref name="length"/> bytes, rounded up to whole vectors, and never reads past the source.
    /// </summary>
    [MethodImpl(Inline)]
    private static void Run<TPass>(
        in TPass pass, ReadOnlySpan<byte> source, Span<byte> destination, int length, Span<byte> tail)
        where TPass : struct, IPass
    {
        // A vector that starts at byte i of the result is safe if i · Reduction + BytesRead ≤ source.Length.
        int firstUnsafeStart = (source.Length - TPass.BytesRead + TPass.Reduction) / TPass.Reduction;
        int safeBytes = ByteLanes.RoundDown(Math.Clamp(firstUnsafeStart, 0, length) + T.Count - 1, T.Count);
        Loop(pass, ref MemoryMarshal.GetReference(source), ref MemoryMarshal.GetReference(destination), safeBytes);
        if (safeBytes < length)
        {
            // The last vector would read past the source, so it reads a copy that has room behind it.
            source[(safeBytes * TPass.Reduction)..].CopyTo(tail);
            Loop(pass, ref MemoryMarshal.GetReference(tail), ref destination[safeBytes], T.Count);
        }
    }

    // In a method of its own, and with a local copy of the pass, the loop keeps the pass's constants in registers.
    [MethodImpl(ByteLanes.Kernel)]
    private static void Loop<TPass>(in TPass pass, ref byte source, ref byte destination, nint length)
        where TPass : struct, IPass
    {
        TPass local = pass;
        for (nint i = 0; i < length; i += T.Count)
        {
            T.Store(local.Apply(ref source, i * TPass.Reduction), ref destination, i);
        }
    }

    /// <summary>Keeps bytes 0, 2, 4…</summary>
    private readonly struct DropOddBytes : IPass
    {
        public static int Reduction => 2;

        public static int BytesRead => 2 * T.Count;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset) =>
            T.EvenBytes(T.Load(ref source, offset), T.Load(ref source, offset + T.Count));
    }

    /// <summary>Joins the wanted bits of each two bytes in the low bits of one, the earlier lowest.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct MergeBytePairs(int wantedBits, int firstWantedBit) : IPass
    {
        private readonly T _mask = T.Bytes((byte)((1 << wantedBits) - 1));
        private readonly ShiftCount _toLowBits = new(firstWantedBit);
        private readonly ShiftCount _gap = new(8 - wantedBits);

        public static int Reduction => 2;

        public static int BytesRead => 2 * T.Count;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset)
        {
            T first = T.ShiftRight16(T.Load(ref source, offset), _toLowBits) & _mask;
            T second = T.ShiftRight16(T.Load(ref source, offset + T.Count), _toLowBits) & _mask;

            // Shifting a 16-bit lane by the gap puts the bits of its odd byte just above those of its even byte.
            return T.EvenBytes(first | T.ShiftRight16(first, _gap), second | T.ShiftRight16(second, _gap));
        }
    }

    /// <summary>
    /// Shifts the whole stream so that a wanted code starts each byte, and moves the byte's wanted codes together.
    /// </summary>
    [method: MethodImpl(Inline)]
    private readonly struct CompactBytes(int bits, int stride, int shift) : IPass
    {
        private readonly T _wantedOfNibble = WantedOfNibble(bits, stride);
        private readonly ShiftCount _shift = new(shift);

        // These are shifts to the left, written as factors 2ⁿ since n is not a constant.
        private readonly T _aboveLowNibble = T.Shorts((short)(1 << WantedBitsInNibble(stride)));
        private readonly T _aboveShiftedByte = T.Shorts((short)(256 >> shift));

        public static int Reduction => 1;

        public static int BytesRead => T.Count + 1;

        [MethodImpl(Inline)]
        public T Apply(ref byte source, nint offset)
        {
            // The shift empties the top of each 16-bit lane. A second load, one byte on, has the bits that go there.
            T bytes = T.ShiftRight16(T.Load(ref source, offset), _shift)
                | T.Multiply16(T.Load(ref source, offset + 1), _aboveShiftedByte);
            return T.LookupLow(_wantedOfNibble, bytes)
                | T.LookupLow(T.Multiply16(_wantedOfNibble, _aboveLowNibble), bytes >>> 4);
        }

        [MethodImpl(Inline)]
        private static int WantedBitsInNibble(int stride) => 4 >> int.Log2(stride);

        /// <summary>The table that gives the wanted bits of a nibble, side by side.</summary>
        [MethodImpl(Inline)]
        private static T WantedOfNibble(int bits, int stride)
        {
            if (bits == 1 && stride == 2)
            {
                // Bits 0 and 2. In every other case the wanted bits are the lowest, and a mask picks them.
                return T.Table([0, 1, 0, 1, 2, 3, 2, 3, 0, 1, 0, 1, 2, 3, 2, 3]);
            }

            T mask = T.Bytes((byte)((1 << WantedBitsInNibble(stride)) - 1));
            return T.Table([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) & mask;
        }
    }
}
