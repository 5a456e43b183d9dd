namespace CorrelationStats.Recordings;

/// <summary>
/// A vector of bytes, which some operations read as lanes of 16, 32 or 64 bits. All arithmetic wraps.
/// </summary>
/// <remarks>Every operation has a portable form, so every width runs on every processor, if not always fast.</remarks>
internal interface IByteLanes<T>
    where T : struct, IByteLanes<T>
{
    /// <summary>Bytes in a vector.</summary>
    static abstract int Count { get; }

    /// <summary>The value in every byte.</summary>
    static abstract T Bytes(byte value);

    /// <summary>The value in every 16-bit lane.</summary>
    static abstract T Shorts(short value);

    /// <summary>The first sixteen entries, repeated across the vector as the look-ups need them.</summary>
    static abstract T Table(ReadOnlySpan<byte> entries);

    /// <summary>Loads without a check of bounds.</summary>
    static abstract T Load(ref byte source, nint offset);

    /// <summary>Stores without a check of bounds.</summary>
    static abstract void Store(T value, ref byte destination, nint offset);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    /// <summary>Adds bytes.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>Subtracts bytes.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>Shifts 16-bit lanes, since x86 cannot shift bytes.</summary>
    static abstract T operator <<(T a, int bits);

    /// <summary>Shifts 16-bit lanes, filling with zeros.</summary>
    static abstract T operator >>>(T a, int bits);

    /// <summary>Shifts 16-bit lanes, filling with the sign.</summary>
    static abstract T operator >>(T a, int bits);

    /// <summary>Shifts 16-bit lanes, filling with zeros, by a number that is not a constant.</summary>
    static abstract T ShiftRight16(T a, ShiftCount bits);

    /// <summary>
    /// The bits of <paramref name="a"/> where the mask is set, and those of <paramref name="b"/> elsewhere.
    /// </summary>
    static abstract T Select(T mask, T a, T b);

    /// <summary>The table's entry for each byte, which must be below 16.</summary>
    static abstract T Lookup(T table, T indices);

    /// <summary>The table's entry for the low nibble of each byte, whatever the high one holds.</summary>
    static abstract T LookupLow(T table, T indices);

    /// <summary>Bytes 0, 2, 4… of <paramref name="a"/>, then those of <paramref name="b"/>.</summary>
    static abstract T EvenBytes(T a, T b);

    static abstract T Add16(T a, T b);

    static abstract T Multiply16(T a, T b);

    /// <summary>In each 32-bit lane, the sum of its two products of signed 16-bit lanes.</summary>
    static abstract T MultiplyPairs(T a, T b);

    static abstract T Add32(T a, T b);

    static abstract T Subtract32(T a, T b);

    /// <summary>The sum of all signed 32-bit lanes.</summary>
    static abstract long Total32(T a);

    /// <summary>In each 64-bit lane, the sum of its eight unsigned bytes.</summary>
    static abstract T SumBytes(T a);

    static abstract T Add64(T a, T b);

    static abstract T ShiftLeft64(T a, int bits);

    /// <summary>The sum of all 64-bit lanes.</summary>
    static abstract long Total64(T a);
}
