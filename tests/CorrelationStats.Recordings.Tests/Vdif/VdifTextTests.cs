using System.Globalization;
using static CorrelationStats.Recordings.Tests.Reading;

namespace CorrelationStats.Recordings.Tests;

public class VdifTextTests
{
    private const string HeaderText =
        "thread 3, frame 7 of 2020-01-01 00:16:40 UTC, station 16706, 2 channels, 2-bit complex, 64 samples a frame";

    private static readonly byte[] s_frame = Numbered(Plain with { Thread = 3, Channels = 2, IsComplex = true }, 7);

    [Fact]
    public void AHeaderTellsItsTimeAndLayoutInAnyCulture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.DateTimeFormat.TimeSeparator = ".";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.Equal(HeaderText, Of(s_frame).Frames[0].Header.ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void TheDefaultHeaderClaimsNoLayout() => Assert.Equal("no header", default(VdifHeader).ToString());

    [Fact]
    public void AFrameTellsItsOffsetAndHeader()
    {
        var reader = new VdifReader(new MemoryStream(s_frame));
        Assert.True(reader.TryRead(out VdifFrame frame));
        Assert.Equal("at byte 0: " + HeaderText, frame.ToString());
    }

    [Fact]
    public void ASoundRecordingListsNoDamage() =>
        Assert.Equal("192 bytes, 2 valid frames in 1 thread", Of(Numbered(Plain, 0, 1)).Summary.ToString());

    [Fact]
    public void ADamagedRecordingListsEachKindOfDamage()
    {
        VdifSummary summary = Of(VdifBuilder.Join(
            Numbered(Plain, 0, 1, 1),
            Numbered(Plain with { IsInvalid = true }, 2),
            Numbered(Plain, 4),
            Noise(40),
            Numbered(Plain, 5),
            Numbered(Plain, 6)[..50])).Summary;

        Assert.Equal(
            "666 bytes, 4 valid frames in 1 thread, 2 lost frames, 1 invalid frame, 1 repeated frame, 1 cut frame, "
            + "40 junk bytes",
            summary.ToString());
        Assert.Equal("40 bytes at byte 480", summary.Junk[0].ToString());
        Assert.Equal("thread 0: 4 frames, 2 lost, 0 time jumps", summary.Threads[0].ToString());
        Assert.Equal("2 frames lost from frame 2 of 2020-01-01 00:16:40 UTC", summary.Threads[0].Gaps[0].ToString());
    }
}
