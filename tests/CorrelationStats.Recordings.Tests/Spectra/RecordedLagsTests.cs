using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

/// <summary>The lags of recordings, against integer sums over the samples that were written.</summary>
public sealed class RecordedLagsTests
{
    private const int Channels = 80;
    private const int SamplesPerSecond = 384;
    private const int Samples = 8 * SamplesPerSecond;

    [Theory]
    [InlineData(1, 1, false, 64, 64)]
    [InlineData(2, 2, false, 32, 32)]
    [InlineData(4, 4, false, 48, 48)]
    [InlineData(8, 8, false, 128, 128)]
    [InlineData(1, 1, true, 32, 32)]
    [InlineData(2, 2, true, 64, 64)]
    [InlineData(4, 4, true, 16, 16)]
    [InlineData(8, 8, true, 32, 32)]
    [InlineData(2, 8, false, 96, 64)]
    [InlineData(4, 1, true, 24, 64)]
    public void EachPairOfPresentSamplesCountsOnce(int xBits, int yBits, bool isComplex, int xLength, int yLength)
    {
        var random = new Random(xBits + xLength);
        var format = new VdifBuilder { Channels = 2, IsComplex = isComplex };
        var x = new Written(random, format with { BitsPerSample = xBits }, xLength, damage: 0.1);
        var y = new Written(random, format with { BitsPerSample = yBits, Thread = 1 }, yLength, damage: 0.1);
        byte[][] frames = [.. x.Frames, .. y.Frames, x.Frames[3]];
        random.Shuffle(frames);
        StreamPair[] pairs = [new(new(0, 1), new(1, 0)), new(new(1, 1), new(0, 1)), new(new(0, 0), new(0, 1))];

        LagCollector lags = Collect(new() { Pairs = pairs }, frames);

        ShouldBeExact(lags.TrackOf(pairs[0]).Finish(), x.Values[1], y.Values[0], isComplex);
        ShouldBeExact(lags.TrackOf(pairs[1]).Finish(), y.Values[1], x.Values[1], isComplex);
        ShouldBeExact(lags.TrackOf(pairs[2]).Finish(), x.Values[0], x.Values[1], isComplex);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void FramesShuffledWithinASmallWindowAreSorted(int files)
    {
        var random = new Random(files);
        var x = new Written(random, new(), 32, damage: 0.1);
        var y = new Written(random, new() { Thread = files == 1 ? 1 : 0 }, 32, damage: 0.1);
        IEnumerable<byte[]>[] recordings = files == 1 ? [InOrder(x, y)] : [InOrder(x), InOrder(y)];

        LagCollector lags = Collect(
            new() { WindowBytes = 8000 },
            [.. recordings.Select(frames => frames.Chunk(8).SelectMany(few => few.OrderBy(_ => random.Next())))]);

        LagTrack track = lags.TrackOf(new StreamPair(new(0, 0), files == 1 ? new(1, 0) : new(0, 0, File: 1)));
        ShouldBeExact(track.Finish(), x.Values[0], y.Values[0], isComplex: false);
        track.HasGoneBack.Should().BeFalse();
    }

    [Fact]
    public void StreamsThatAppearLateLeaveEveryAutoWhole()
    {
        var random = new Random(3);
        Written[] threads = [.. Enumerable.Range(0, 3).Select(i => new Written(random, new() { Thread = i }, 32))];

        LagCollector lags = Collect(new() { WindowBytes = 4000 }, threads.SelectMany(thread => thread.Frames));

        foreach ((int thread, Written written) in threads.Index())
        {
            (LagTrack track, bool isY) = lags.TrackOf(new StreamId(thread, 0));
            MeanLags means = track.Finish();
            Complex?[] values = written.Values[0];
            ShouldBeExact(isY ? means.Y : means.X, isY ? means.CountsY : means.CountsX, values, values, 0, false);
        }
    }

    [Fact]
    public void ScansInTheWrongOrderAreBothUsed()
    {
        var random = new Random(4);
        var x = new Written(random, new(), 32);
        var y = new Written(random, new() { Thread = 1 }, 32);
        byte[][] frames = [.. InOrder(x, y)];
        var analysis = new RecordingAnalysis { WindowBytes = 4000 };
        var file = new MemoryStream(VdifBuilder.Join([.. frames[96..], .. frames[..96]]));

        PairSpectra pair = new RecordingSpectrometer(16) { Analysis = analysis }.Run(file).Pairs.Single();

        pair.Samples.Should().Be(Samples);
        pair.Warnings.Should().ContainSingle().Which.Should().Contain("out of order");
    }

    [Fact]
    public void AGivenRateKeepsTheGapAtTheEndOfEverySecond()
    {
        var written = new Written(new(5), new(), 32, isLost: frame => frame % 12 == 11);

        LagCollector lags = Collect(new() { FramesPerSecond = 12 }, written.Frames);

        MeanLags means = lags.TrackOf(new StreamId(0, 0)).Track.Finish();
        ShouldBeExact(means.X, means.CountsX, written.Values[0], written.Values[0], firstLag: 0, isComplex: false);
    }

    [Fact]
    public void SecondsJoinedAtTooLowARateDrawAWarning()
    {
        var written = new Written(new(6), new(), 32, isLost: frame => frame % 12 == 11 && frame < 60);
        var spectrometer = new RecordingSpectrometer(16) { Analysis = new() { WindowBytes = 1000 } };

        RecordingSpectra spectra = spectrometer.Run(new MemoryStream(VdifBuilder.Join(written.Frames)));

        spectra.Streams.Single().Warnings.Should().ContainSingle().Which.Should().Contain("frame rate");
    }

    private static IEnumerable<byte[]> InOrder(params Written[] threads) =>
        threads.SelectMany(thread => thread.Starts.Zip(thread.Frames)).OrderBy(at => at.First).Select(at => at.Second);

    private static LagCollector Collect(RecordingAnalysis analysis, params IEnumerable<byte[]>[] files)
    {
        var run = new AnalysisRun(analysis, [.. files.Select(frames => new MemoryStream(VdifBuilder.Join(frames)))]);
        LagCollector lags = run.CollectLags(Channels);
        run.Run(progress: null, CancellationToken.None);
        return lags;
    }

    private static void ShouldBeExact(MeanLags means, Complex?[] x, Complex?[] y, bool isComplex)
    {
        means.X.Should().HaveCount(isComplex ? Channels / 2 : Channels);
        ShouldBeExact(means.X, means.CountsX, x, x, firstLag: 0, isComplex);
        ShouldBeExact(means.Y, means.CountsY, y, y, firstLag: 0, isComplex);
        ShouldBeExact(means.Cross, means.CountsCross, x, y, firstLag: 1 - means.X.Length, isComplex);
    }

    private static void ShouldBeExact(
        Complex[] means, long[] counts, Complex?[] x, Complex?[] y, int firstLag, bool isComplex)
    {
        double power = Math.Sqrt(Sum(x, x, 0).Mean.Real * Sum(y, y, 0).Mean.Real);
        (Complex Mean, long Count)[] exact =
            [.. Enumerable.Range(firstLag, means.Length).Select(lag => Sum(x, y, lag))];
        counts.Should().Equal(exact.Select(sum => sum.Count));
        means.Zip(exact, (mean, sum) => (mean - sum.Mean).Magnitude).Max().Should().BeLessThan(1e-6 * power);

        (Complex Mean, long Count) Sum(Complex?[] late, Complex?[] early, int lag)
        {
            Complex sum = 0;
            long count = 0;
            for (int t = Math.Max(-lag, 0); t < Samples - Math.Max(lag, 0); t++)
            {
                if (late[t + lag] is { } a && early[t] is { } b)
                {
                    sum += a * Complex.Conjugate(b);
                    count++;
                }
            }

            return (sum / (Written.Scale * Written.Scale * count * (isComplex ? 2 : 1)), count);
        }
    }

    /// <summary>A thread of random codes, some of whose frames are lost, flagged invalid or masked.</summary>
    private sealed class Written
    {
        // Weights times this are whole numbers, whose products sum exactly in double precision.
        public const double Scale = 10_000;

        public Written(Random random, VdifBuilder format, int length, double damage = 0, Func<int, bool>? isLost = null)
        {
            int parts = format.IsComplex ? 2 : 1;
            Values = [.. Enumerable.Range(0, format.Channels).Select(_ => new Complex?[Samples])];
            for (int frame = 0; frame < Samples / length; frame++)
            {
                if (random.NextDouble() < damage || isLost?.Invoke(frame) == true)
                {
                    continue;
                }

                bool isInvalid = random.NextDouble() < damage;
                int mask = random.NextDouble() < 2 * damage ? random.Next(4) : 3;
                int[] codes = new int[length * format.Channels * parts];
                for (int i = 0; i < codes.Length; i++)
                {
                    // Sixteen of the 8-bit codes use every bit, and keep the analysis quick.
                    codes[i] =
                        format.BitsPerSample == 8 ? 17 * random.Next(16) : random.Next(1 << format.BitsPerSample);
                }

                VdifBuilder header = format.After(frame, SamplesPerSecond / length) with { IsInvalid = isInvalid };
                Frames.Add(header.WithMask(format.Channels, (ulong)mask).Frame(codes));
                Starts.Add(frame * length);
                for (int i = 0; i < codes.Length && !isInvalid; i += parts)
                {
                    (int time, int channel) = Math.DivRem(i / parts, format.Channels);
                    var value = new Complex(Weight(codes[i]), format.IsComplex ? Weight(codes[i + 1]) : 0);
                    Values[channel][frame * length + time] = (mask >> channel & 1) == 1 ? value : null;
                }
            }

            double Weight(int code) => format.BitsPerSample switch
            {
                1 => Scale * (2 * code - 1),
                2 => (code < 2 ? -1 : 1) * (code is 0 or 3 ? 33_359 : Scale),
                4 => Scale * (code - 8),
                _ => Scale * (code - 127.5),
            };
        }

        public List<byte[]> Frames { get; } = [];

        /// <summary>The first sample of each frame.</summary>
        public List<int> Starts { get; } = [];

        /// <summary>The samples of each channel, times <see cref="Scale"/>; null where they are missing.</summary>
        public Complex?[][] Values { get; }
    }
}
