using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

public sealed class RecordingSpectrometerTests
{
    private const int Samples = 16_384;
    private const int FrameLength = 512;

    private static readonly VdifBuilder First = new(), Second = new() { Thread = 1 };
    private static readonly int[] Noise = Signals.Codes(Signals.Real(seed: 1, Samples, rho: 0).X);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void ADelayOfThreeSamplesIsFound(int bits)
    {
        (double[] x, double[] y) = Signals.Real(seed: bits, Samples + 3, rho: 0.5);
        VdifBuilder format = new VdifBuilder { BitsPerSample = bits }.WithRate(version: 3, field: 256);

        byte[] file = VdifBuilder.Interleave(
            format.Frames(Codes(x[..Samples]), FrameLength),
            (format with { Thread = 1 }).Frames(Codes(y[3..]), FrameLength));

        PairSpectra pair = new RecordingSpectrometer(64).Run(new MemoryStream(file)).Pairs.Single();

        DelayEstimate delay = pair.Estimate!.Delay!;
        delay.Error.Should().BeLessThan(0.05);
        delay.Value.Should().BeApproximately(3, 4 * delay.Error);

        // Even one bit leaves ρ an error of less than (π/2)/√N.
        delay.Rho.Real.Should().BeApproximately(0.5, 4 * Math.PI / 2 / Math.Sqrt(Samples));
        (pair.Samples, pair.SampleRate, pair.Problem).Should().Be((Samples, 512_000, null));
        pair.ToString().Should().StartWith("0:0,1:0: spectra at 65 frequencies from 16384 samples, delay");

        // The correction is slow with hundreds of levels, so the 8-bit input is weak.
        int[] Codes(double[] signal) => Signals.Codes([.. signal.Select(value => bits == 8 ? value / 8 : value)], bits);
    }

    [Fact]
    public void TheZeroLagOfComplexSamplesIsTheRhoOfTheAnalysis()
    {
        (double[] x, double[] y) = Signals.Complex(seed: 2, Samples, new(0.3, -0.6));
        var format = new VdifBuilder { IsComplex = true };

        RecordingSpectra spectra = new RecordingSpectrometer(16) { Window = LagWindow.Uniform }.RunSideBySide(
            new MemoryStream(format.Frame(Signals.Codes(x, offset: 0.1))),
            new MemoryStream(format.Frame(Signals.Codes(y))));

        SpectrumEstimate estimate = spectra.Pairs.Single().Estimate!;
        estimate.Frequencies.Should().HaveCount(16);
        Complex bandMean = estimate.Cross.Aggregate(Complex.Add) / 16;
        (bandMean - spectra.Report.Pairs[0].Rho!.Value).Magnitude.Should().BeLessThan(1e-4);
        spectra.ToString().Should().Be("spectra of 1 of 1 pair");
    }

    [Fact]
    public void WithoutPairsEachStreamHasItsOwnSpectrum()
    {
        const double Memory = 0.5;
        int[] coloured = Signals.Codes(Signals.Real(seed: 3, Samples, rho: 0, Memory).X);

        RecordingSpectra spectra = Spectra(
            First.Frames(coloured, FrameLength),
            Second.Frames(new int[Samples], FrameLength),
            (First with { Thread = 2 }).WithMask(length: 1, mask: 0).Frames(Noise, FrameLength));

        spectra.Pairs.Should().BeEmpty();
        SpectrumEstimate estimate = spectra.Streams[0].Estimate!;
        foreach ((int channel, double frequency) in estimate.Frequencies.Index())
        {
            double expected = Enumerable.Range(-15, 31).Sum(lag =>
                Math.Pow(double.CosPi(lag / 32.0), 2) * Math.Pow(Memory, Math.Abs(lag))
                * double.CosPi(2 * frequency * lag));
            estimate.X[channel].Should().BeApproximately(expected, 4 * estimate.XError[channel]);
        }

        spectra.Streams[1].ToString().Should().Be("1:0: Stream 1:0 is dead: its output does not change.");
        spectra.Streams[2].Problem.Should().Contain("masked");
        spectra.ToString().Should().Be("spectra of 1 of 3 streams");
    }

    [Fact]
    public void AnAutoKeepsItsOwnErrorWhenItsPartnerIsShort()
    {
        List<byte[]> whole = First.Frames(Noise, FrameLength);

        SpectrumEstimate alone = Spectra(whole).Streams.Single().Estimate!;
        SpectrumEstimate paired = Spectra(whole, Second.Frames(Noise[^4096..], FrameLength)).Pairs.Single().Estimate!;

        paired.Samples.Should().Be(4096);
        paired.X.Should().Equal(alone.X, (a, b) => Math.Abs(a - b) < 1e-5);
        paired.XError.Should().Equal(alone.XError, (a, b) => Math.Abs(a / b - 1) < 0.01);
        (paired.YError[8] / paired.XError[8]).Should().BeApproximately(2, 0.3);
    }

    [Fact]
    public void TwosComplementAndWeightsAreThoseOfTheAnalysis()
    {
        var analysis = new RecordingAnalysis { TwosComplement = true, Weights = [-1, -1, 1, 1] };
        var file = new MemoryStream(First.Frame([.. Noise.Select(code => code ^ 2)]));

        RecordingSpectra spectra = new RecordingSpectrometer(16) { Analysis = analysis }.Run(file);

        int[] signBits = [.. Noise.Select(code => code / 2)];
        RecordingSpectra signs = Spectra([(First with { BitsPerSample = 1 }).Frame(signBits)]);
        spectra.Streams[0].Estimate!.X.Should().Equal(signs.Streams[0].Estimate!.X, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void PairsThatGiveNoSpectrumSayWhy()
    {
        List<byte[]> x = First.WithRate(version: 3, field: 256).Frames(Noise, FrameLength);

        Problem(Second.Frames(new int[Samples], FrameLength)).Should().Contain("1:0 is dead");
        Problem(Second.WithRate(version: 3, field: 512).Frames(Noise, FrameLength)).Should().Contain("rates differ");
        Problem((Second with { Seconds = 1005 }).Frames(Noise, FrameLength)).Should().StartWith("No frames met");
        Problem((Second with { IsComplex = true }).Frames(Noise, FrameLength)).Should().Contain("is complex");
        Problem([(Second with { BitsPerSample = 8 }).Frame(Noise.AsSpan(0, 8))]).Should().Be(
            "Stream 1:0 is too short for 16 channels: 8 of its 16 lags would have no pair of samples. "
            + "Ask for fewer channels.");

        string? Problem(List<byte[]> y)
        {
            PairSpectra pair = Spectra(x, y).Pairs.Single();
            pair.Estimate.Should().BeNull();
            return pair.Problem;
        }
    }

    // Few samples give states that never occur, lags beyond their range, and powers at the limit of their curve.
    [Fact]
    public void AnySamplesGiveFiniteSpectraOrAMessage()
    {
        var random = new Random(7);
        for (int trial = 0; trial < (LongStudy.IsOn ? 1200 : 24); trial++)
        {
            var format = new VdifBuilder { BitsPerSample = 1 << trial % 4, IsComplex = trial % 3 == 0 };
            RecordingSpectra spectra = Spectra([format.Frame(Odd())], [(format with { Thread = 1 }).Frame(Odd())]);

            PairSpectra pair = spectra.Pairs.Single();
            (pair.Estimate is null).Should().Be(pair.Problem is not null);
            if (pair.Estimate is { } estimate)
            {
                double[] values = [.. estimate.X, .. estimate.YError, .. estimate.Cross.Select(Complex.Abs)];
                values.Should().OnlyContain(value => double.IsFinite(value), "trial {0} has an estimate", trial);
            }

            int[] Odd()
            {
                int[] states = random.GetItems<int>([.. Enumerable.Range(0, 1 << format.BitsPerSample)], 4);
                double share = random.Next(2) == 0 ? 1 : 0.05;
                return [.. random.GetItems(states, 64).Select(code => random.NextDouble() < share ? code : states[0])];
            }
        }
    }

    [Fact]
    public void TooManySpectraAreRefusedBeforeTheyAreAllocated()
    {
        var file = new MemoryStream((First with { Channels = 512 }).Frame(Noise));
        long before = GC.GetAllocatedBytesForCurrentThread();

        Action run = () => new RecordingSpectrometer(65_536).Run(file);

        run.Should().Throw<ArgumentException>().WithMessage("*512 streams*The limit is 1024 MB*");
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(16 << 20);
    }

    [Fact]
    public void MemoryDoesNotGrowWithTheRecording()
    {
        var spectrometer = new RecordingSpectrometer(4) { Analysis = new() { WindowBytes = 100_000 } };
        byte[] payload = VdifBuilder.Pack(Noise, bits: 2);
        Allocated(frames: 32);

        (Allocated(frames: 160) - Allocated(frames: 32)).Should().BeLessThan(16 * payload.Length);

        long Allocated(int frames)
        {
            var file = new MemoryStream(
                VdifBuilder.Join(Enumerable.Range(0, frames).Select(i => First.After(i).FrameOfBytes(payload))));
            long before = GC.GetAllocatedBytesForCurrentThread();
            spectrometer.Run(file);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void BadSettingsAreRefusedAndAPassCanBeCancelled()
    {
        FluentActions.Invoking(() => new RecordingSpectrometer(17)).Should().Throw<ArgumentException>();
        FluentActions.Invoking(() => new RecordingSpectrometer { Window = (LagWindow)5 })
            .Should().Throw<ArgumentException>();
        FluentActions.Invoking(() => new RecordingSpectrometer().Run(new MemoryStream(), null, new(canceled: true)))
            .Should().Throw<OperationCanceledException>();
    }

    private static RecordingSpectra Spectra(params List<byte[]>[] threads) =>
        new RecordingSpectrometer(16).Run(new MemoryStream(VdifBuilder.Interleave(threads)));
}
