using System.Numerics;

namespace CorrelationStats.Tests;

public class ArrayCorrectionTests
{
    private static readonly CharacteristicCurve s_fifteen = CharacteristicCurve.Uniform(15, 1);

    [Fact]
    public void AMillionFlaggedPowersSpoilOnlyTheirOwnBaselines()
    {
        const int Flagged = 1_000_000;
        double[] powers = [2, 5, .. Enumerable.Range(0, Flagged).Select(i => (i % 4) switch { 0 => 0, 1 => double.NaN, 2 => 49, _ => -1 })];
        var array = new ArrayCorrection(s_fifteen, powers);
        (array.Inputs, array.FlaggedInputs, array.IsFlagged(1), array.IsFlagged(2), array.Sigmas[2]).Should().Be((Flagged + 2, Flagged, false, true, double.NaN));

        double[] values = [.. Enumerable.Repeat(0.2, Flagged + 1)], alone = [0.2];
        array.Correct(new int[Flagged + 1], [.. Enumerable.Range(1, Flagged + 1)], values, values).Should().Be(new CorrectionSummary(Flagged, 0));
        new ArrayCorrection(s_fifteen, [2, 5]).Correct([0], [1], alone, alone);
        values[0].Should().Be(alone[0]);
        values.Count(double.IsNaN).Should().Be(Flagged);
    }

    [Fact]
    public void OneValueIsCorrectedWithoutSpans()
    {
        // One-bit inputs follow the arcsine law, ρ = sin(πr/2), in each part.
        var array = new ArrayCorrection(CharacteristicCurve.TwoLevel, [1, 1, 0]);
        array.Correct(0, 1, 1.0 / 3).ShouldBeNear(0.5, 1e-12);
        (array.Correct(1, 0, new Complex(0.1, -1.0 / 3)) - new Complex(Math.Sin(Math.PI / 20), -0.5)).Magnitude.Should().BeLessThan(1e-12);
        array.Correct(0, 2, 0.1).Should().Be(double.NaN);
        array.Invoking(a => a.Correct(3, 0, 0.1)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("firstInput");
        array.Invoking(a => a.Correct(0, -1, Complex.Zero)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("secondInput");
    }

    [Fact]
    public void KnownLevelsServeOneBitInputsWithOffsets()
    {
        CharacteristicCurve sign = CharacteristicCurve.TwoLevel;
        var array = ArrayCorrection.FromSigmas([sign.ForInput(1, 0.2), sign.ForInput(1, -0.1), sign], [1, 1, 0]);
        array.Correct(0, 1, 0.3).ShouldBeNear(0.486064078395576, 1e-12);
        array.Sigmas.Should().Equal(1, 1, double.NaN);
        ArrayCorrection.FromSigmas(s_fifteen, [1.0480776062, 0.9241032598]).Correct(0, 1, -0.0247)
            .ShouldBeNear(-0.02470000237 / (1.0480776062 * 0.9241032598), 0, 1e-10);
    }

    [Fact]
    public void AutocorrelationsRoundedToFloatsNeedNoLongSeries()
    {
        double[] powers = [.. Enumerable.Range(0, 50).Select(i => 2.1 + i / 7.0)];
        float[] autos = Array.ConvertAll(powers, power => (float)power), rhos = new float[50];
        int[] inputs = [.. Enumerable.Range(0, 50)];
        new ArrayCorrection(s_fifteen, powers).Correct(inputs, inputs, autos, rhos);
        var array = new ArrayCorrection(s_fifteen, powers);
        long before = GC.GetAllocatedBytesForCurrentThread();
        array.Correct(inputs, inputs, autos, rhos);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
        rhos.Should().OnlyContain(rho => rho == 1);
    }

    [Fact]
    public void BadValuesAreCountedAndTheRestGoOn()
    {
        var array = new ArrayCorrection(s_fifteen, [2, 5]);
        double[] values = [double.NaN, 4, double.NegativeInfinity, 0, 2, 2.1, 1e300];
        array.Correct([0, 0, 0, 0, 0, 0, 1], [1, 1, 1, 1, 0, 0, 0], values, values).Should().Be(new CorrectionSummary(1, 4));
        values.Should().Equal(double.NaN, 1, -1, 0, 1, 1, 1);
    }

    [Fact]
    public void AComplexValueOutsideTheDiscIsScaledOntoIt()
    {
        var array = new ArrayCorrection(s_fifteen, [2, 5]);
        Complex[] values = [new(2.6, -2.6), new(0, 9), new(double.NaN, 0.1), new(0.1, double.NaN), 2];
        array.Correct([0, 0, 0, 0, 0], [1, 1, 1, 1, 0], values, values).Should().Be(new CorrectionSummary(2, 2));
        (values[0] - Complex.FromPolarCoordinates(1, -Math.PI / 4)).Magnitude.Should().BeLessThan(1e-15);
        values[1..].Should().Equal(Complex.ImaginaryOne, Complex.NaN, Complex.NaN, 1);
    }

    [Fact]
    public void NoResultDependsOnTheLengthOfTheSpanOrOnItsNeighbours()
    {
        var random = new Random(3);
        var array = new ArrayCorrection(s_fifteen, [.. Enumerable.Range(0, 9).Select(i => 1.0 + i)]);
        int[] first = random.GetItems([0, 1, 2, 3, 4], 140), second = random.GetItems([4, 5, 6, 7, 8], 140);
        double[] means = [.. first.Select(_ => 3 * random.NextDouble() - 1.5)], alone = new double[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            array.Correct([first[i]], [second[i]], [means[i]], alone.AsSpan(i));
        }

        for (int length = 0; length < means.Length; length++)
        {
            double[] rhos = [.. new double[length], 7];
            array.Correct(first.AsSpan(0, length), second.AsSpan(0, length), means.AsSpan(0, length), rhos);
            rhos.Should().Equal([.. alone[..length], 7]);
        }
    }

    [Fact]
    public void FloatsAreGoodToTheirOwnPrecision()
    {
        var array = new ArrayCorrection(s_fifteen, [2.2, 5]);
        float[] floats = [0.01f, -0.4f, 2.9f, 2.2f], covariances = new float[4];
        double[] doubles = Array.ConvertAll(floats, value => (double)value);
        array.CorrectToCovariance([0, 0, 0, 0], [1, 1, 1, 0], floats, covariances);
        array.Correct([0, 0, 0, 0], [1, 1, 1, 0], floats, floats).Should().Be(default(CorrectionSummary), "2.2f is past 2.2 only by a float's rounding");
        array.Correct([0, 0, 0, 0], [1, 1, 1, 0], doubles, doubles);
        floats.Should().Equal(doubles.Select(value => (float)value));
        covariances[3].Should().Be((float)(array.Sigmas[0] * array.Sigmas[0]));
    }

    [Theory]
    [InlineData(256)]
    [InlineData(2560)]
    public void MemoryGrowsWithTheInputsAndNotWithTheBaselines(int inputs)
    {
        double[] powers = [.. Enumerable.Range(0, inputs).Select(i => 1.1 + 7.0 * i / inputs)], rhos = new double[inputs];
        double[] weak = [.. powers.Select(_ => 0.05)], strong = [.. powers.Select(_ => 0.7)];
        int[] first = new int[inputs], second = [.. Enumerable.Range(0, inputs)];
        new ArrayCorrection(s_fifteen, [1.1, 2]).Correct([0], [1], [0.7], rhos);

        long before = GC.GetAllocatedBytesForCurrentThread();
        var array = new ArrayCorrection(s_fifteen, powers);
        CorrectRows(weak, inputs);
        long prepared = GC.GetAllocatedBytesForCurrentThread();
        CorrectRows(strong, 64);
        long lengthened = GC.GetAllocatedBytesForCurrentThread();

        (prepared - before).Should().BeLessThan(160 * inputs);
        (lengthened - prepared).Should().BeLessThan(1500 * inputs);

        void CorrectRows(double[] means, int rows)
        {
            for (int i = 0; i < rows; i++)
            {
                Array.Fill(first, i);
                array.Correct(first.AsSpan(i), second.AsSpan(i), means.AsSpan(i), rhos);
            }
        }
    }

    [Fact]
    public void ThreadsShareOneCorrection()
    {
        double[] powers = [2, 2.1, 2.2], means = [.. Enumerable.Range(0, 200).Select(i => i / 100.0)], expected = new double[200];
        int[] first = new int[200], second = [.. Enumerable.Range(0, 200).Select(i => 1 + i % 2)];
        new ArrayCorrection(s_fifteen, powers).Correct(first, second, means, expected);
        var array = new ArrayCorrection(s_fifteen, powers);
        Parallel.For(0, 8, _ =>
        {
            var rhos = new double[200];
            array.Correct(first, second, means, rhos);
            rhos.Should().Equal(expected);
        });
    }

    [Fact]
    public void ACurveThatCannotBeCorrectedForIsRefusedWithTheReason()
    {
        Refusal(new([-1, 1], [1, 0, 2])).WithMessage("curves[1]*rise and fall*");
        Refusal(new([], [1])).WithMessage("*never changes*");
        Refusal(new([0.3], [-1, 1])).WithMessage("*does not determine sigma*");
        FluentActions.Invoking(() => new ArrayCorrection([s_fifteen], [1, 2])).Should().Throw<ArgumentException>().WithMessage("curves has 1 values, but 2 powers*");

        static FluentAssertions.Specialized.ExceptionAssertions<ArgumentException> Refusal(CharacteristicCurve curve) =>
            FluentActions.Invoking(() => new ArrayCorrection([s_fifteen, curve], [1, 1])).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void WrongBaselinesAreRefusedBeforeAnythingIsWritten()
    {
        var array = new ArrayCorrection(s_fifteen, [2, 5]);
        double[] values = [0.1, 1.2];
        array.Invoking(a => a.Correct([0, 0], [1, 2], values, values)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("secondInputs[1] is 2, but must be in [0, 1]*");
        array.Invoking(a => a.Correct([0, -1], [1, 1], values, values)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("firstInputs");
        array.Invoking(a => a.Correct([0], [1, 1], values, values)).Should().Throw<ArgumentException>().WithParameterName("firstInputs");
        array.Invoking(a => a.Correct([0, 0], [1, 1], values, new double[1])).Should().Throw<ArgumentException>().WithParameterName("rhos");
        array.Invoking(a => a.Errors([0, 0], [1, 1], values, 100, values)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("rhos");
        new ArrayCorrection(s_fifteen, []).Invoking(a => a.Correct([0, 0], [0, 0], values, values)).Should().Throw<ArgumentOutOfRangeException>();
        values.Should().Equal(0.1, 1.2);
    }
}
