using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>The errors with which a recording is refused. Each gives the byte offset and the cause.</summary>
internal static class HeaderErrors
{
    /// <summary>For a header that breaks one of the <see cref="HeaderRules"/>.</summary>
    public static InvalidDataException Unreadable(long offset, in VdifHeader header) =>
        AtHeader(offset, BrokenRule(header));

    /// <summary>For a header that contradicts the other frames of its thread.</summary>
    public static InvalidDataException ChangedFormat(long offset, in VdifHeader header, in VdifHeader sameThread) =>
        AtHeader(
            offset,
            Invariant($"gives thread {header.Thread} {Format(header)}, ")
            + $"but the thread has {Format(sameThread)}, and its layout must not change");

    /// <summary>For a frame number that the given frame rate does not allow.</summary>
    public static InvalidDataException PastFrameRate(long offset, int frameNumber, int framesPerSecond) =>
        AtHeader(
            offset,
            Invariant($"gives frame number {frameNumber}, ")
            + Invariant($"but the frame rate was given as {framesPerSecond} a second, so it must be below that"));

    /// <summary>For a file without frames. The cause is what its first bytes say when read as a header.</summary>
    public static InvalidDataException NotVdif(long bytesSearched, in VdifHeader first)
    {
        if (bytesSearched == 0)
        {
            return new("The recording is empty: there is no VDIF header at byte 0.");
        }

        if (bytesSearched < VdifHeader.LegacyBytes)
        {
            return new(Invariant($"The recording has {bytesSearched} bytes, too few for a VDIF header at byte 0."));
        }

        string cause = HeaderRules.IsReadable(first)
            ? $"gives {Length(first)}, but neither a header nor the end of the file follows there"
            : BrokenRule(first);
        return new(Invariant($"No VDIF frame was found in {bytesSearched} bytes: the header at byte 0 {cause}."));
    }

    private static InvalidDataException AtHeader(long offset, string cause) =>
        new(Invariant($"The VDIF header at byte {offset} {cause}."));

    /// <summary>Completes the sentence "The header …" for one that is not readable.</summary>
    private static string BrokenRule(in VdifHeader header)
    {
        if (!HeaderRules.HasPossibleLength(header))
        {
            int shortest = header.HeaderBytes + VdifHeader.LengthUnit;
            return Invariant($"gives {Length(header)}, but it must be in [{shortest}, {HeaderRules.MaxFrameBytes}]");
        }

        if (header.Log2Channels > HeaderRules.MaxLog2Channels)
        {
            const int MaxChannels = 1 << HeaderRules.MaxLog2Channels;
            return Invariant($"gives {1L << header.Log2Channels} channels, but at most {MaxChannels} can be read");
        }

        if (!HeaderRules.HasSupportedBits(header))
        {
            return Invariant($"gives {header.BitsPerSample} bits a sample, but only 1, 2, 4 and 8 can be read");
        }

        return Invariant($"gives {header.Channels} channels, or {header.BitsPerTimeStep} bits for a sample of each, ")
            + Invariant($"which do not divide its payload of {header.PayloadBytes} bytes");
    }

    private static string Length(in VdifHeader header) => Invariant($"a frame length of {header.FrameBytes} bytes");

    private static string Format(in VdifHeader header)
    {
        string version = header.IsLegacy ? "legacy header" : Invariant($"EDV {header.ExtendedDataVersion}");
        return Invariant(
            $"{Length(header)} ({header.Channels} channels, {header.SampleType}, {version}, station {header.Station})");
    }
}
