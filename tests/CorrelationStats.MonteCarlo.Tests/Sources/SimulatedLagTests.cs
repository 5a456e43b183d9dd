using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public sealed class SimulatedLagTests
{
    private const long Endless = long.MaxValue;

    [Theory]
    [MemberData(nameof(Signals.Names), MemberType = typeof(Signals))]
    public void TheFiltersHaveTheLagsAskedFor(string name) => CheckFilters(Signals.Named(name));

    [Fact]
    public void SoDoTheLongestFilters()
    {
        CheckFilters(SignalPair.Oversampled(LongStudy.IsOn ? 1024 : 5.5, 0.9));
        CheckFilters(SignalPair.White(0.9).Delayed(LongStudy.IsOn ? 65_535.5 : 300.5));
    }

    [Theory]
    [InlineData("turned", false)]
    [InlineData("half empty", true)]
    public void TheStreamIsTheConvolutionOfItsWhiteNoiseEvenAcrossSegments(string name, bool real)
    {
        const int Blocks = 12;
        SignalPair signals = Signals.Named(name);
        Complex[][] taps = FilterDesign.Taps(signals, CancellationToken.None);
        NormalSource source = NormalSource.Factory(signals, real, Endless, VectorWidth.Best, CancellationToken.None)();
        Complex[][] filtered = AroundSeam(source, interleaved: true);
        Complex[][] white = AroundSeam(new WhiteSource(VectorWidth.Best), interleaved: false);

        int last = taps[0].Length - 1;
        (white[0].Length - last).Should().BeGreaterThan(white[0].Length / 2, "the seam must be among the samples");
        for (int t = 0; t < white[0].Length - last; t += 101)
        {
            for (int axis = 0; axis < 2; axis++)
            {
                Complex sum = 0;
                for (int k = 0; k <= last; k++)
                {
                    sum += taps[2 * axis][k] * white[0][t + last - k] + taps[2 * axis + 1][k] * white[1][t + last - k];
                }

                (filtered[axis][t] - sum).Magnitude.Should().BeLessThan(1e-5);
            }
        }

        // The last blocks of segment 0 and the first of segment 1, as two series in order of time.
        Complex[][] AroundSeam(NormalSource normals, bool interleaved)
        {
            List<Complex>[] series = [[], []];
            for (int block = 0; block < StreamLayout.SegmentBlocks + Blocks; block++)
            {
                if (block % StreamLayout.SegmentBlocks == 0)
                {
                    normals.Seek(seed: 5, realization: 2, block / StreamLayout.SegmentBlocks);
                }

                normals.Draw(StreamLayout.BlockSteps);
                bool isNearSeam = block >= StreamLayout.SegmentBlocks - Blocks;
                for (int step = 0; isNearSeam && step < StreamLayout.BlockSteps; step++)
                {
                    float[][] rows = [.. normals.Block.Floats.Slice(64 * step, 64).ToArray().Chunk(16)];
                    for (int axis = 0; axis < 2; axis++)
                    {
                        IEnumerable<Complex> pairs = rows[axis].Zip(rows[axis + 2], (re, im) => new Complex(re, im));
                        series[axis].AddRange((real, interleaved) switch
                        {
                            (false, _) => pairs,
                            (true, true) => pairs.SelectMany(pair => new Complex[] { pair.Real, pair.Imaginary }),
                            (true, false) => rows[axis].Concat(rows[axis + 2]).Select(value => (Complex)value),
                        });
                    }
                }
            }

            return [[.. series[0]], [.. series[1]]];
        }
    }

    [Theory]
    [InlineData("16 times")]
    [InlineData("half delay")]
    [InlineData("half empty")]
    public void AShortRealizationHasExactLags(string name)
    {
        const int Samples = 101;
        SignalPair signals = Signals.Named(name);
        var factor = new CovarianceFactor(signals, realSamples: true, Samples);
        double a = Math.Sqrt((1 + signals.Rho.Real) / 2), b = Math.Sqrt((1 - signals.Rho.Real) / 2);
        for (int t = 0; t < Samples; t++)
        {
            Covariance(t, b, 40, b).Should().BeApproximately(signals.AutoX(t - 40).Real, 1e-6);
            Covariance(t, -b, 40, -b).Should().BeApproximately(signals.AutoY(t - 40).Real, 1e-6);
            Covariance(t, b, 40, -b).Should().BeApproximately(signals.Cross(t - 40).Real, 1e-6);
        }

        double Covariance(int first, double firstMinor, int second, double secondMinor) => Enumerable
            .Range(0, factor.Columns)
            .Sum(column => Entry(column, first, firstMinor) * Entry(column, second, secondMinor));

        double Entry(int column, int time, double minor)
        {
            int offset = column * factor.ColumnLength + StreamLayout.OffsetOfSample(time / 2) + time % 2 * 32;
            return a * factor.Values.Floats[offset] + minor * factor.Values.Floats[offset + 16];
        }
    }

    private static void CheckFilters(SignalPair signals)
    {
        Complex[][] taps = FilterDesign.Taps(signals, CancellationToken.None);
        int length = taps[0].Length - 1, points = 4 * length;
        Complex[][] axes = Array.ConvertAll(taps, filter => Transform.OfLags(k => filter[k], 0, length, points));
        PolarRho rho = PolarRho.Of(signals.Rho);
        double a = Math.Sqrt((1 + rho.Amplitude) / 2), b = Math.Sqrt((1 - rho.Amplitude) / 2);
        Complex X(int noise, int k) => a * axes[noise][k] + b * axes[2 + noise][k];
        Complex Y(int noise, int k) => (a * axes[noise][k] - b * axes[2 + noise][k]) / rho.Phasor;

        Check(X, X, signals.AutoX);
        Check(Y, Y, signals.AutoY);
        Check(X, Y, signals.Cross);

        void Check(Func<int, int, Complex> first, Func<int, int, Complex> second, Func<long, Complex> wanted)
        {
            Complex[] lags = Transform.Inverse([.. Enumerable.Range(0, points).Select(
                k => first(0, k) * Complex.Conjugate(second(0, k)) + first(1, k) * Complex.Conjugate(second(1, k)))]);
            (Complex Found, Complex Wanted)[] pairs = [.. Enumerable.Range(-points / 2, points)
                .Select(lag => (lags[Transform.Index(lag, points)], wanted(lag)))];
            double worst = pairs.Max(pair => (pair.Found - pair.Wanted).Magnitude);
            double squares = pairs.Sum(pair => Math.Pow(pair.Wanted.Magnitude, 2));
            pairs.Sum(pair => Math.Pow(pair.Found.Magnitude, 2)).Should().BeApproximately(squares, 1e-3 * squares);
            (lags[0] - wanted(0)).Magnitude.Should().BeLessThan(1e-11);
            worst.Should().BeLessThan(signals.HasEndlessLags ? 5e-3 : 2e-3);
        }
    }
}
