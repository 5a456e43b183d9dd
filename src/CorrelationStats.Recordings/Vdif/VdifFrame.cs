namespace CorrelationStats.Recordings;

/// <summary>One valid frame, lent by a <see cref="VdifReader"/> until its next read.</summary>
public readonly ref struct VdifFrame
{
    internal VdifFrame(VdifHeader header, ExtendedData extendedData, ReadOnlySpan<byte> payload, long offset)
    {
        ExtendedData = extendedData;
        Header = header;
        Payload = payload;
        Offset = offset;
    }

    /// <summary>The frame's time, origin and layout.</summary>
    public VdifHeader Header { get; }

    /// <summary>
    /// The packed samples as stored, a multiple of 8 bytes from 8 to just under 2 MiB. The next read overwrites them.
    /// </summary>
    /// <remarks>
    /// The earliest code is in the lowest bits. The channels are interleaved, and a complex sample is its real part
    /// followed by its imaginary part.
    /// </remarks>
    public ReadOnlySpan<byte> Payload { get; }

    /// <summary>Which channels hold data. The samples of the others are filler, and must be left out.</summary>
    public VdifChannelMask Mask => Header.ExtendedDataVersion == ExtendedData.MaskVersion
        ? ExtendedData.Mask(Header.Channels)
        : VdifChannelMask.None(Header.Channels);

    /// <summary>Where the header starts, in bytes from where reading began; 0 or more.</summary>
    public long Offset { get; }

    internal ExtendedData ExtendedData { get; }

    /// <summary>The frame's offset and its header in words, in any culture.</summary>
    public override string ToString() => FormattableString.Invariant($"at byte {Offset}: {Header}");
}
