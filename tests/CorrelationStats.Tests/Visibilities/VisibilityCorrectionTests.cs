using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats.Tests;

public class VisibilityCorrectionTests
{
    private const double Scale = 1e-4;

    private static readonly CharacteristicCurve s_mwa = CharacteristicCurve.Preset("mwa");

    [Theory]
    [InlineData("mwa", 0.2, 8)]
    [InlineData("vlba", 0.4, 3)]
    [InlineData("meerkat", 1, 150)]
    [InlineData("-8 to 7", 1, 5)]
    public void SlicesInAnyOrderAgreeWithDoublePrecisionAndAllocateNothing(string name, double least, double most)
    {
        CharacteristicCurve curve = name == "-8 to 7"
            ? new([.. Enumerable.Range(0, 15).Select(i => i - 7.5)], [.. Enumerable.Range(0, 16).Select(i => i - 8.0)])
            : CharacteristicCurve.Preset(name);
        var random = new Random(1);
        (int X, int Y)[] pairs = [.. from x in Enumerable.Range(0, 13) from y in Enumerable.Range(0, 13) select (x, y)];
        random.Shuffle(pairs);
        int[] first = [.. pairs.Select(pair => pair.X)], second = [.. pairs.Select(pair => pair.Y)];
        var cube = new VisibilityCorrection(curve, first, second);
        for (int slice = 0; slice < 4; slice++)
        {
            double[] levels = [.. Enumerable.Range(0, 13).Select(_ => least * Math.Pow(most / least, random.NextDouble()))];
            CurveMoments[] inputs = Array.ConvertAll(levels, sigma => curve.ForInput(sigma).Moments);
            Complex32[] values = [.. pairs.Select(pair => (Complex32)(pair.X == pair.Y
                ? inputs[pair.X].A / Scale
                : Complex.FromPolarCoordinates(inputs[pair.X].B * inputs[pair.Y].B / Scale * Math.Pow(random.NextDouble(), 3), 7 * random.NextDouble())))];
            Complex[] rhos = Array.ConvertAll(values, value => Scale * value.ToComplex());
            Complex[] expected = new Complex[rhos.Length], expectedErrors = new Complex[rhos.Length];
            var array = new ArrayCorrection(curve, [.. Enumerable.Range(0, 13).Select(i => rhos[Array.IndexOf(pairs, (i, i))].Real)]);
            array.CorrectToCovariance(first, second, rhos, expected);
            array.Correct(first, second, rhos, rhos);

            double[] sigmas = new double[13];
            Complex32[] raw = [.. values], errors = new Complex32[values.Length];
            long before = GC.GetAllocatedBytesForCurrentThread();
            cube.Correct(values, Scale, sigmas);
            (slice == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
            for (int i = 0; i < values.Length; i++)
            {
                double meanRounding = name == "-8 to 7" ? 1e-8 : 0;
                (Scale * values[i].Real).ShouldBeNear(expected[i].Real, 4e-7, meanRounding);
                (Scale * values[i].Imaginary).ShouldBeNear(expected[i].Imaginary, 4e-7);
                sigmas[first[i]].ShouldBeNear(levels[first[i]], 1e-6);
            }

            if (slice == 0)
            {
                cube.Correct(raw, Scale, 20_000, errors);
                array.CovarianceErrors(first, second, rhos, 20_000, expectedErrors, PowerSource.SameSamples);
                for (int i = 0; i < values.Length; i++)
                {
                    (Scale * errors[i].Real).ShouldBeNear(expectedErrors[i].Real, 1e-2);
                }
            }
        }
    }

    [Fact]
    public void BadInputsAreLeftAsTheyCameAndCounted()
    {
        var cube = new VisibilityCorrection(s_mwa, [0, 0, 2], [0, 2, 2]);
        Complex32[] values = [4, 1, 0, 4, 1, 50, 4, 9, 4, 4, float.NaN, 4], errors = new Complex32[12];
        double[] sigmas = new double[12];
        cube.Correct(values, 1, 1000, errors, sigmas).Should().Be(new VisibilitySummary(5, 1, 1));
        (values[1].Real, values[2].Real, values[4].Real, values[5].Real, values[7]).Should().Be((1f, 0f, 1f, 50f, values[6]));
        Enumerable.Range(0, 12).Where(i => float.IsPositiveInfinity(errors[i].Real)).Should().Equal(1, 2, 4, 5, 10);
        Enumerable.Range(0, 12).Where(i => double.IsNaN(sigmas[i])).Should().Equal(1, 2, 4, 5, 7, 10);
    }

    [Fact]
    public void ThreadsShareOneCorrection()
    {
        Complex32[] raw = [.. Enumerable.Range(0, 600).Select(i => new Complex32(i % 3 == 1 ? i / 200f : 2 + i / 50f, 0))], expected = [.. raw];
        new VisibilityCorrection(s_mwa, [0, 0, 1], [0, 1, 1]).Correct(expected, 1);
        var cube = new VisibilityCorrection(s_mwa, [0, 0, 1], [0, 1, 1]);
        Parallel.For(0, 8, _ =>
        {
            Complex32[] values = [.. raw];
            cube.Correct(values, 1);
            values.Should().Equal(expected);
        });
    }

    [Fact]
    public void WrongArgumentsAreRefusedBeforeAnythingIsWritten()
    {
        FluentActions.Invoking(() => new VisibilityCorrection(s_mwa, [0, 0], [0, 1])).Should().Throw<ArgumentException>().WithMessage("*input 1*no autocorrelation*");
        FluentActions.Invoking(() => new VisibilityCorrection(CharacteristicCurve.TwoLevel, [0], [0])).Should().Throw<ArgumentException>().WithParameterName("curve");
        var cube = new VisibilityCorrection(s_mwa, [0, 1], [0, 1]);
        Complex32[] values = [4, 5];
        cube.Invoking(c => c.Correct(values.AsSpan(1), 1)).Should().Throw<ArgumentException>().WithParameterName("visibilities");
        cube.Invoking(c => c.Correct(values, 0)).Should().Throw<ArgumentException>().WithParameterName("scale");
        cube.Invoking(c => c.Correct(values, 1, 100, values)).Should().Throw<ArgumentException>().WithParameterName("errors");
        cube.Invoking(c => c.Correct(values, 1, new double[1])).Should().Throw<ArgumentException>().WithParameterName("sigmas");
        values.Select(value => value.Real).Should().Equal(4, 5);
    }
}
