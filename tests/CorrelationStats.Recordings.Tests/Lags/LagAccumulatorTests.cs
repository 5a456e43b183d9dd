using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

public class LagAccumulatorTests
{
    [Theory]
    [InlineData(4, true, 1, 0.0)]
    [InlineData(64, true, 20, 0.0)]
    [InlineData(128, true, 9000, 0.5)]
    [InlineData(1024, true, 20_000, 0.5)]
    [InlineData(1024, false, 9000, 0.3)]
    [InlineData(250, false, 9000, 0.01)]
    [InlineData(65_536, true, 70_000, 0.0001)]
    public void PiecesWithMissingSamplesGiveThePlainSums(int channels, bool real, int samples, double missing)
    {
        // One signal is a million times the other, whose digits it must not take.
        var random = new Random(channels);
        Complex?[] x = Signal(1000), y = Signal(0.001);
        LagAccumulator pair = new(Spectrometer(channels, real), signals: 2), alone = new(Spectrometer(channels, real), signals: 1);
        for (int start = 0, end; start < samples; start = end)
        {
            end = Math.Min(start + random.Next(700), samples);
            Complex[] xPiece = Piece(x[start..end]), yPiece = Piece(y[start..end]);
            switch (random.Next(real ? 2 : 3))
            {
                case 0:
                    pair.Add(Doubles(xPiece), Doubles(yPiece));
                    alone.Add(Doubles(xPiece));
                    break;
                case 1:
                    pair.Add(Floats(xPiece), Floats(yPiece));
                    alone.Add(Floats(xPiece));
                    break;
                default:
                    pair.Add(xPiece, yPiece);
                    alone.Add(xPiece);
                    break;
            }

            if (channels <= 1024 && random.Next(10) == 0)
            {
                pair.Means();
            }
        }

        int reach = real ? channels : channels / 2;
        PlainLags.AssertMatch(pair.Means(), x, y, reach, !real);
        PlainLags.AssertMatch(alone.Means(), x, null, reach, !real);

        Complex?[] Signal(double scale) => [.. Enumerable.Range(0, samples).Select(_ => random.NextDouble() < missing
            ? (Complex?)null
            : scale * new Complex(random.Next(-3, 9), real ? 0 : random.Next(-3, 4)))];
        Complex[] Piece(Complex?[] part) =>
            [.. part.Select(value => value ?? (real || random.Next(2) == 0 ? new(double.NaN, 1) : new(1, double.NaN)))];
        double[] Doubles(Complex[] piece) => [.. piece.SelectMany(z => real ? [z.Real] : new[] { z.Real, z.Imaginary })];
        float[] Floats(Complex[] piece) => [.. Doubles(piece).Select(value => (float)value)];
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PackedCodesAndSkipsEqualTheirValuesAndNaNs(bool real)
    {
        double[] weights = [-3.3359, -1, 1, 3.3359];
        byte[] x = PlainCodes.Random(500, 1), y = PlainCodes.Random(500, 2);
        int parts = real ? 1 : 2;
        double[] Values(byte[] packed) => [.. PlainCodes.Unpack(packed, 2).Select(code => weights[code])];
        double[] Twice(double[] values) => [.. values[..(333 * parts)], .. Enumerable.Repeat(double.NaN, 5 * parts), .. values];
        LagAccumulator packed = new(Spectrometer(32, real), 2), plain = new(Spectrometer(32, real), 2);
        packed.AddPacked(x, y, weights, count: 333);
        packed.Skip(5);
        packed.AddPacked(x, y, weights);
        plain.Add(Twice(Values(x)), Twice(Values(y)));
        Assert.Equal(plain.Means().Cross, packed.Means().Cross);
        Assert.Equal(plain.Means().CountsCross, packed.Means().CountsCross);
    }

    [Fact]
    public void TheSpectrometerFindsThatXArrivesLate()
    {
        var random = new Random(1);
        double[] signs = [.. Enumerable.Range(0, 5003).Select(_ => 2.0 * random.Next(2) - 1)];
        double[] noisy = [.. signs.Select(sign => random.Next(4) == 0 ? -sign : sign)];
        Spectrometer spectrometer = Spectrometer(32, real: true);
        var accumulator = new LagAccumulator(spectrometer, signals: 2);
        accumulator.Add(signs.AsSpan(..^3), noisy.AsSpan(3..));
        MeanLags lags = accumulator.Means();
        Assert.Equal("lags 0 to 31 of two signals, from 5000 samples", lags.ToString());

        // Signs that agree three times in four have ρ = sin(π/4). The standard error is 0.014.
        SpectrumEstimate estimate = spectrometer.Correct(lags.X, lags.Y, lags.Cross, lags.Samples);
        Assert.Equal(Math.Sqrt(0.5), estimate.LagsCross[31 + 3].Real, 0.05);
    }

    [Fact]
    public void BadInputIsNamedAndChangesNothing()
    {
        LagAccumulator pair = new(Spectrometer(4, real: true), 2), complex = new(Spectrometer(4, real: false), 1);
        double[] three = [1, 2, 3];
        Refuses("for a pair", () => pair.Add(three));
        Refuses("for one signal", () => complex.Add(three, three));
        Refuses("RealSamples", () => complex.Add(three));
        Refuses("for real ones", () => pair.Add([Complex.One], [Complex.One]));
        Refuses("y has the value", () => pair.Add(three, [1, 2, double.PositiveInfinity]));
        Refuses("1e12", () => pair.Add([1e200, 2, 3], three));
        Refuses("one for each code", () => pair.AddPacked([1], [1], three));
        Refuses("weights", () => pair.AddPacked([1], [1], [1, double.NaN]));
        Refuses("count", () => pair.AddPacked([1], [1], [-1, 1], count: 9));
        Refuses("samples", () => pair.Skip(-1));
        Refuses("signals", () => LagAccumulator.BytesNeeded(Spectrometer(4, real: true), 3));
        Assert.Equal(0, pair.Means().Samples);
        Assert.All(complex.Means().X, mean => Assert.True(Complex.IsNaN(mean)));

        static void Refuses(string words, Action call) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
    }

    private static Spectrometer Spectrometer(int channels, bool real) =>
        new(Correlator.Quantized(CharacteristicCurve.TwoLevel), channels) { RealSamples = real };
}
