namespace CorrelationStats.Recordings.Tests;

public sealed class StreamIdTests
{
    [Theory]
    [InlineData("2:5", 2, 5, 0, "2:5")]
    [InlineData("0:2:5", 2, 5, 0, "2:5")]
    [InlineData("1:1023:65535", 1023, 65535, 1, "1:1023:65535")]
    [InlineData(" 1 : 02 : 5 ", 2, 5, 1, "1:2:5")]
    public void TheFileComesFirstAndMayBeLeftOut(string text, int thread, int channel, int file, string written)
    {
        StreamId id = StreamId.Parse(text);

        (id.Thread, id.Channel, id.File, id.ToString()).Should().Be((thread, channel, file, written));
    }

    [Theory]
    [InlineData("")]
    [InlineData("2")]
    [InlineData("2:")]
    [InlineData("-1:0")]
    [InlineData("+1:0")]
    [InlineData("1.0:0")]
    [InlineData("1024:0")]
    [InlineData("2:0:0")]
    [InlineData("0:0:0:0")]
    [InlineData("0:99999999999")]
    public void OtherTextIsRefusedByName(string text)
    {
        StreamId.TryParse(text, out _).Should().BeFalse();
        StreamPair.TryParse($"0:0,{text}", out _).Should().BeFalse();
        FluentActions.Invoking(() => StreamId.Parse(text))
            .Should().Throw<FormatException>().WithMessage($"'{text}' is not a stream*");
    }

    [Theory]
    [InlineData("2:0")]
    [InlineData("2:0,3:0,4:0")]
    public void APairHasTwoStreams(string text)
    {
        StreamPair.TryParse(text, out _).Should().BeFalse();
        FluentActions.Invoking(() => StreamPair.Parse(text))
            .Should().Throw<FormatException>().WithMessage($"'{text}' is not a pair*");
    }

    [Fact]
    public void NullNamesNothing()
    {
        StreamId.TryParse(null, out _).Should().BeFalse();
        StreamPair.TryParse(null, out _).Should().BeFalse();
        FluentActions.Invoking(() => StreamId.Parse(null!)).Should().Throw<ArgumentNullException>();
    }

    [Theory]
    [InlineData(0, "2:0,3:1")]
    [InlineData(1, "0:2:0,1:3:1")]
    public void APairNamesBothFilesOrNeither(int secondFile, string text) =>
        new StreamPair(new(2, 0), new(3, 1, secondFile)).ToString().Should().Be(text);

    [Fact]
    public void WhatIsWrittenIsReadBack()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var pair = new StreamPair(AnyStream(), AnyStream());

            StreamId.Parse(pair.X.ToString()).Should().Be(pair.X);
            StreamPair.Parse(pair.ToString()).Should().Be(pair);
            StreamPair.TryParse(pair.ToString(), out StreamPair read).Should().BeTrue();
            read.Should().Be(pair);
        }

        StreamId AnyStream() => new(random.Next(1024), random.Next(65536), random.Next(2));
    }
}
