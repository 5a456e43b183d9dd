using System.Numerics;
using Xunit.Abstractions;

namespace CorrelationStats.Recordings.Tests;

public class PairEstimateTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0.0, 0.75)]
    [InlineData(0.9, 0.0)]
    [InlineData(0.9, 0.75)]
    public void TheErrorCoversOnFilteredNoiseAndAtStrongCorrelation(double rho, double memory)
    {
        const int Trials = 600;
        PairReport[] pairs = [.. Enumerable.Range(0, Trials).Select(seed => Analyze(Signals.Real(seed, 8192, rho, memory), new()))];
        double Rate(double z, Func<PairReport, Complex?> error) => pairs.Average(pair => Math.Abs(pair.Rho!.Value.Real - rho) <= z * error(pair)!.Value.Real ? 1 : 0);
        output.WriteLine($"rho {rho}, memory {memory}: {Rate(1, p => p.Error):P1} and {Rate(1.96, p => p.Error):P1}; white {Rate(1, p => p.WhiteNoiseError):P1} and {Rate(1.96, p => p.WhiteNoiseError):P1}; warned {pairs.Count(p => p.ErrorsDiffer)}");
        Rate(1, pair => pair.Error).Should().BeApproximately(0.6827, 3.5 * Math.Sqrt(0.6827 * 0.3173 / Trials));
        Rate(1.96, pair => pair.Error).Should().BeApproximately(0.95, 3.5 * Math.Sqrt(0.95 * 0.05 / Trials));
        if (memory == 0)
        {
            pairs.Count(pair => pair.ErrorsDiffer).Should().BeLessThan(5, "chance gives a warning once in a thousand");
        }
        else
        {
            Rate(1.96, pair => pair.WhiteNoiseError).Should().BeLessThan(0.9);
            pairs.Count(pair => pair.ErrorsDiffer).Should().BeGreaterThan(Trials / 2);
        }
    }

    [Theory]
    [InlineData(2, 128, 0.999, 0)]
    [InlineData(1, 1024, 0.999, 90)]
    [InlineData(2, 1024, 0.999, 90)]
    [InlineData(4, 128, 0.999, 40)]
    public void TheErrorsCoverNearTheUnitCircle(int bits, int samples, double magnitude, double degrees)
    {
        int trials = Testing.LongStudy.Choose(bits == 4 ? 40 : 120, 1000);
        Complex rho = Complex.FromPolarCoordinates(magnitude, degrees * Math.PI / 180);
        var format = new VdifBuilder { BitsPerSample = bits, IsComplex = true };
        PairReport[] pairs = [.. Enumerable.Range(0, trials).Select(seed => Analyze(Signals.Complex(seed, samples, rho), format))];
        double least = 0.9 - (2 * Math.Sqrt(0.9 * 0.1 / trials));
        foreach (Func<Complex, double> part in new Func<Complex, double>[] { value => value.Real, value => value.Imaginary })
        {
            Rate(pair => pair.Rho, pair => pair.Error).Should().BeGreaterThan(least);
            Rate(pair => pair.Rho, pair => pair.WhiteNoiseError).Should().BeGreaterThan(least);
            Rate(pair => pair.LikelihoodRho, pair => pair.LikelihoodError).Should().BeGreaterThan(least);

            double Rate(Func<PairReport, Complex?> estimate, Func<PairReport, Complex?> error) =>
                pairs.Average(pair => Math.Abs(part(estimate(pair)!.Value - rho)) <= 1.96 * part(error(pair)!.Value) ? 1 : 0);
        }
    }

    [Fact]
    public void AStreamThatChangesOnceDoesNotGetATinyError()
    {
        int[] x = new int[4096];
        x[5] = 3;
        PairReport pair = Signals.Analyze(Signals.File(x, Signals.Codes(Signals.Real(1, x.Length, 0).Y), new())).Pairs.Single();
        (pair.IsErrorMeasured, pair.ErrorsDiffer, pair.Error).Should().Be((false, false, pair.WhiteNoiseError));

        // One sample 3.5σ out measures ρ to about 1/3.5.
        pair.Error!.Value.Real.Should().BeInRange(0.1, 1);
    }

    [Fact]
    public void NoErrorExceedsOne()
    {
        int[] x = new int[4096], y = new int[4096];
        (x[8], y[5]) = (1, 3);
        PairReport pair = Signals.Analyze(Signals.File(x, y, new() { IsComplex = true })).Pairs.Single();
        pair.Error.Should().Be(pair.WhiteNoiseError);
        pair.Error!.Value.Real.Should().Be(1);

        // Two tables that each say nothing give 1/√2, and the offsets add to that.
        pair.Error!.Value.Imaginary.Should().BeInRange(Math.Sqrt(0.5), 1);
        pair.LikelihoodError!.Value.Real.Should().BeInRange(0, 1);
    }

    [Fact]
    public void SignsOfFilteredNoiseScatterAsTheArcsineLawSays()
    {
        // At ρ = 0 the variance grows by the sum over lags of the two autocorrelations' product.
        double expected = Math.Sqrt(1 + (2 * Enumerable.Range(1, 200).Sum(lag => Math.Pow(2 / Math.PI * Math.Asin(Math.Pow(0.9, lag)), 2))));
        PairReport pair = Analyze(Signals.Real(1, 1 << 20, 0, 0.9), new() { BitsPerSample = 1 });
        pair.WhiteNoiseError!.Value.Real.Should().BeApproximately(Math.PI / 2 / 1024, 1e-6);
        (pair.Error!.Value.Real / pair.WhiteNoiseError!.Value.Real).Should().BeApproximately(expected, 3.5 * expected / Math.Sqrt(2 * 1024));
    }

    [Theory]
    [InlineData(1, 0.9, 45, 0)]
    [InlineData(2, 0.9, 0, 0)]
    [InlineData(2, 0.9, 45, 0)]
    [InlineData(2, 0.5, -110, 0.4)]
    [InlineData(4, 0.9, 160, 0)]
    [InlineData(8, 0.6, 70, 0.2)]
    public void ComplexWhiteNoiseGivesItsRhoAndNoWarning(int bits, double magnitude, double degrees, double offset)
    {
        Complex rho = Complex.FromPolarCoordinates(magnitude, degrees * Math.PI / 180);
        PairReport pair = Analyze(Signals.Complex(bits, 1 << 18, rho), new() { BitsPerSample = bits, IsComplex = true }, offset);
        (Complex error, Complex white) = (pair.Error!.Value, pair.WhiteNoiseError!.Value);
        output.WriteLine($"{bits} bits at {rho:F2}: white over measured {white.Real / error.Real:F3}, {white.Imaginary / error.Imaginary:F3}");
        foreach (Complex estimate in new[] { pair.Rho!.Value, pair.LikelihoodRho!.Value })
        {
            estimate.Real.Should().BeApproximately(rho.Real, 4 * error.Real);
            estimate.Imaginary.Should().BeApproximately(rho.Imaginary, 4 * error.Imaginary);
        }

        (pair.IsErrorMeasured, pair.ErrorsDiffer).Should().Be((true, false));
    }

    [Fact]
    public void TheMeanProductIsThatOfTheWeightsInEveryEncoding()
    {
        (double[] x, double[] y) = Signals.Complex(3, 512, new Complex(0.3, 0.5));
        double[] weights = [-4, -1, 1, 3];
        Complex Value(int[] levels, int i) => new(weights[levels[2 * i]], weights[levels[(2 * i) + 1]]);
        (int[] a, int[] b) = (Signals.Codes(x), Signals.Codes(y));
        Complex expected = Enumerable.Range(0, 512).Aggregate(Complex.Zero, (sum, i) => sum + (Value(a, i) * Complex.Conjugate(Value(b, i)))) / 1024;
        foreach ((int edv, bool twosComplement, int[] codeOfLevel) in new (int, bool, int[])[] { (0, false, [0, 1, 2, 3]), (0, true, [2, 3, 0, 1]), (0xAB, false, [0, 2, 1, 3]) })
        {
            byte[] file = Signals.File([.. a.Select(level => codeOfLevel[level])], [.. b.Select(level => codeOfLevel[level])], new() { IsComplex = true, ExtendedDataVersion = edv });
            PairReport pair = new RecordingAnalysis { Weights = weights, TwosComplement = twosComplement }.Run(new MemoryStream(file)).Pairs.Single();
            (pair.MeanProduct, pair.IsErrorMeasured, pair.Error).Should().Be((expected, false, pair.WhiteNoiseError));
        }
    }

    private static PairReport Analyze((double[] X, double[] Y) signal, VdifBuilder format, double offset = 0) =>
        Signals.Analyze(Signals.File(Signals.Codes(signal.X, format.BitsPerSample, offset), Signals.Codes(signal.Y, format.BitsPerSample, -offset), format)).Pairs.Single();
}
