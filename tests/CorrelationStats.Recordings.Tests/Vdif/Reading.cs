namespace CorrelationStats.Recordings.Tests;

/// <summary>All that a reader makes of some bytes, fed to it as a pipe would.</summary>
internal sealed record Reading(List<(VdifHeader Header, byte[] Payload, long Offset)> Frames, VdifSummary Summary)
{
    public const int PayloadBytes = 64;
    public const int FrameBytes = 96;

    /// <summary>The builder's default time: 7305 days and 5 leap seconds to 2020, and 1000 s.</summary>
    public const long Second = (7305 * 86400L) + 5 + 1000;

    public static VdifBuilder Plain { get; } = new();

    public IEnumerable<int> Numbers => Frames.Select(frame => frame.Header.FrameNumber);

    public static Reading Of(byte[] file, int? framesPerSecond = null, int maxRead = 1000)
    {
        var reader = new VdifReader(new Pipe(file, maxRead), framesPerSecond);
        List<(VdifHeader, byte[], long)> frames = [];
        while (reader.TryRead(out VdifFrame frame))
        {
            frames.Add((frame.Header, frame.Payload.ToArray(), frame.Offset));
        }

        Assert.False(reader.TryRead(out _));
        Assert.Equal(file.Length, reader.Position);
        return new Reading(frames, reader.Summary());
    }

    public static string Refusal(byte[] file, int? framesPerSecond = null) =>
        Assert.Throws<InvalidDataException>(() => Of(file, framesPerSecond)).Message;

    public static byte[] Noise(int length, int seed = 1)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    /// <summary>Frames of noise with these numbers.</summary>
    public static byte[] Numbered(VdifBuilder builder, params IEnumerable<int> numbers) =>
        VdifBuilder.Join(numbers.Select(number => (builder with { FrameNumber = number }).FrameOfBytes(Noise(PayloadBytes, number))));

    private sealed class Pipe(byte[] bytes, int maxRead) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override long Seek(long offset, SeekOrigin loc) => throw new NotSupportedException();

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, maxRead));
    }
}
