namespace CorrelationStats.Recordings.Tests;

public class MatchingTests
{
    private const int Length = 320, Count = 60, Rate = 25;

    private static readonly (double[] X, double[] Y) s_signal = Signals.Real(1, Length * Count, 0.6);
    private static readonly int[] s_x = Signals.Codes(s_signal.X), s_y = Signals.Codes(s_signal.Y);
    private static readonly List<byte[]> s_xFrames = new VdifBuilder().Frames(s_x, Length, Rate), s_yFrames = new VdifBuilder { Thread = 1 }.Frames(s_y, Length, Rate);

    [Fact]
    public void FramesInAnyOrderGiveWhatTheSortedFileGives()
    {
        PairReport sorted = Signals.Analyze(VdifBuilder.Interleave(s_xFrames, s_yFrames)).Pairs.Single();
        sorted.JointCounts().ShouldEqual(Signals.JointCounts(s_x, s_y));
        byte[][] shuffled = [.. s_xFrames, .. s_yFrames];
        new Random(2).Shuffle(shuffled);
        byte[] twoAtATime = VdifBuilder.Interleave([.. s_yFrames.Chunk(2).Select(VdifBuilder.Join)], [.. s_xFrames.Chunk(2).Select(VdifBuilder.Join)]);
        foreach (byte[] file in new[] { VdifBuilder.Join(shuffled), twoAtATime })
        {
            PairReport pair = Signals.Analyze(file).Pairs.Single();
            (pair.X, pair.Samples, pair.UnmatchedFrames, pair.Rho).Should().Be((sorted.X, Length * Count, 0, sorted.Rho));
            pair.Error!.Value.Real.Should().BeApproximately(sorted.Error!.Value.Real, 1e-14);
        }
    }

    [Fact]
    public void AThreadSixtyFourMegabytesBehindIsStillMatched()
    {
        const int Frames = 8400;
        byte[] payload = new byte[8000], file = new byte[2 * Frames * 8032];
        new Random(1).NextBytes(payload);
        for (int i = 0; i < 2 * Frames; i++)
        {
            new VdifBuilder { Thread = i / Frames, FrameNumber = i % Frames, ClaimedBytes = 8032 }.FrameOfBytes([]).CopyTo(file, i * 8032);
            payload.CopyTo(file, (i * 8032) + 32);
        }

        PairReport pair = Signals.Analyze(file, Signals.Threads).Pairs.Single();
        (pair.Samples, pair.UnmatchedFrames, pair.IsSaturated).Should().Be((Frames * 32_000L, 0, true));
    }

    [Fact]
    public void PastTheWindowFramesAreCountedAsGivenUp()
    {
        // Room for ten frames of 80 bytes, and the second thread comes last frame first.
        var analysis = new RecordingAnalysis { Pairs = [Signals.Threads], WindowBytes = 10 * (80 + 112) };
        PairReport pair = analysis.Run(new MemoryStream(VdifBuilder.Join([.. s_xFrames, .. Enumerable.Reverse(s_yFrames)]))).Pairs.Single();
        pair.JointCounts().ShouldEqual(Signals.JointCounts(s_x[^(10 * Length)..], s_y[^(10 * Length)..]));
        (pair.UnmatchedFrames, pair.FramesPastWindow).Should().Be((100, 90));
    }

    [Fact]
    public void MissingAndInvalidFramesAreLeftOutOfN()
    {
        byte[] invalid = new VdifBuilder { IsInvalid = true, Seconds = 77 }.Frame(new int[Length]);
        PairReport pair = Signals.Analyze(VdifBuilder.Interleave([.. s_xFrames[..7], invalid, .. s_xFrames[8..]], s_yFrames[3..])).Pairs.Single();
        static IEnumerable<int> Kept(int[] codes) => codes.Where((_, i) => i / Length is >= 3 and not 7);
        pair.JointCounts().ShouldEqual(Signals.JointCounts(Kept(s_x), Kept(s_y)));
        (pair.Samples, pair.UnmatchedFrames, pair.FramesPastWindow).Should().Be((56 * Length, 4, 0));
    }

    [Fact]
    public void ThreadsThatNeverMeetKeepTheirCountsAndNameBothTimes()
    {
        RecordingReport report = Signals.Analyze(VdifBuilder.Interleave(s_xFrames, new VdifBuilder { Thread = 1, Seconds = 86_400 }.Frames(s_y, Length)));
        report.Streams.Select(stream => stream.Samples).Should().Equal(Length * Count, Length * Count);
        report.Pairs.Single().Rho.Should().BeNull();
        report.Pairs.Single().Problem.Should().Match("*2020-01-01 00:16:40*2020-01-02 00:00:00*");
    }

    [Fact]
    public void TwoFilesMayDifferInStartEpochFrameLengthDepthAndChannels()
    {
        // The second file starts a second later, counts from the epoch before, and has y at four bits in channel 1 of 2.
        int[] y = Signals.Codes(s_signal.Y, 4)[(Rate * Length)..];
        var format = new VdifBuilder { Epoch = 39, Seconds = (184 * 86_400) + 1001, BitsPerSample = 4, Channels = 2, Thread = 5 };
        byte[] second = VdifBuilder.Join(format.Frames([.. y.SelectMany(code => new[] { 3, code })], 200, Rate * Length / 200));
        var analysis = new RecordingAnalysis { Pairs = [new(new(0, 0), new(5, 1, File: 1))], WindowBytes = 6000 };
        PairReport pair = analysis.RunSideBySide(new MemoryStream(VdifBuilder.Join(s_xFrames)), new MemoryStream(second)).Pairs.Single();
        pair.JointCounts().ShouldEqual(Signals.JointCounts(s_x[(Rate * Length)..], y, 2, 4));
        pair.Rho!.Value.Real.Should().BeApproximately(0.6, 4 * pair.Error!.Value.Real);
    }

    [Fact]
    public void AThreadServesManyPairsInEitherOrderAndWithItself()
    {
        int[] z = [.. Enumerable.Reverse(s_x)];
        byte[] file = VdifBuilder.Interleave(s_xFrames, s_yFrames, new VdifBuilder { Thread = 2 }.Frames(z, Length, Rate));
        int[][] codes = [s_x, s_y, z];
        StreamPair[] pairs = [.. Enumerable.Range(0, 10).Select(i => new StreamPair(new(i % 3, 0), new(i / 3 % 3, 0)))];
        RecordingReport report = new RecordingAnalysis { Pairs = pairs, WindowBytes = 1000 }.Run(new MemoryStream(file));
        report.Pairs.Should().HaveCount(10).And.AllSatisfy(pair => pair.JointCounts().ShouldEqual(Signals.JointCounts(codes[pair.X.Thread], codes[pair.Y.Thread])));
        Signals.Analyze(file).Pairs.Should().BeEmpty("three streams imply no pair");
    }

    [Fact]
    public void TwoChannelsOrTwoFilesImplyTheirPairs()
    {
        byte[] file = VdifBuilder.Join(new VdifBuilder { Channels = 2 }.Frames([.. s_x.Zip(s_y).SelectMany(both => new[] { both.First, both.Second })], Length));
        Signals.Analyze(file).Pairs.Single().JointCounts().ShouldEqual(Signals.JointCounts(s_x, s_y));
        new RecordingAnalysis().RunSideBySide(new MemoryStream(file), new MemoryStream(file)).Pairs.Select(pair => (pair.Y, pair.Rho!.Value.Real))
            .Should().Equal((new StreamId(0, 0, 1), 1), (new StreamId(0, 1, 1), 1));
    }

    [Fact]
    public void PairsThatCannotBeFormedSayWhy()
    {
        byte[] file = VdifBuilder.Join(
            s_xFrames[0], new VdifBuilder { Thread = 1 }.Frame(new int[Length]), new VdifBuilder { Thread = 2, IsComplex = true }.Frame(s_y.AsSpan(0, Length)));
        RecordingReport report = Signals.Analyze(file, Signals.Threads, new(new(0, 0), new(2, 0)), new(new(0, 1), new(1, 0)), new(new(0, 0), new(9, 0)));
        report.Pairs.Should().AllSatisfy(pair => pair.Rho.Should().BeNull());
        string.Join(' ', report.Pairs.Select(pair => pair.Problem)).Should().Match("*1:0 is dead*2:0 is complex*0:1 is not in*9:0 is not in*");
        FluentActions.Invoking(() => Signals.Analyze(file, new StreamPair(new(0, 0), new(0, 0, File: 1)))).Should().Throw<ArgumentException>().WithMessage("*file 1*");
    }

    [Fact]
    public void AnyChangedByteGivesAnAnswerOrAClearError()
    {
        var random = new Random(5);
        int answers = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            var format = new VdifBuilder { IsComplex = trial % 2 == 1, BitsPerSample = 1 << (trial % 3) };
            byte[] file = VdifBuilder.Interleave([.. Enumerable.Range(0, 2).Select(thread => Enumerable.Range(0, 3).Select(i => (format with { Thread = thread }).After(i).FrameOfBytes(s_xFrames[random.Next(Count)].AsSpan(32, 8))).ToList())]);
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                file[random.Next(file.Length)] ^= (byte)random.Next(1, 256);
            }

            try
            {
                Signals.Analyze(file, Signals.Threads).Pairs.Should().OnlyContain(pair => pair.Problem != null || (pair.Rho!.Value.Magnitude <= 1 && double.IsFinite(pair.Error!.Value.Magnitude)));
                answers++;
            }
            catch (InvalidDataException e)
            {
                e.Message.Should().Contain("byte");
            }
        }

        answers.Should().BeGreaterThan(100);
    }
}
