using System.Numerics;

namespace CorrelationStats.Tests;

public class VanVleckCorrectionTests
{
    // A and Υ(0.5) for v0 = 1 and n = 3, from the oracle.
    private const double Power = 3.5384840629, AtHalf = 1.572316948;

    private static readonly VanVleckCorrection s_paper = new(Samples.Paper);

    [Fact]
    public void SpansOfEveryLengthAndTypeEqualSingleValuesInPlace()
    {
        var random = new Random(3);
        double Draw() => random.Next(40) == 0 ? double.NaN : (float)(7.4 * random.NextDouble() - 3.7);
        foreach (int length in Enumerable.Range(0, 20).Concat([255, 256, 257, 1001]))
        {
            double[] doubles = [.. Enumerable.Range(0, length).Select(_ => Draw())], expected = Array.ConvertAll(doubles, s_paper.Correct);
            float[] floats = Array.ConvertAll(doubles, value => (float)value);
            Complex[] complex = Array.ConvertAll(doubles, value => new Complex(value, Draw())), expectedComplex = Array.ConvertAll(complex, s_paper.Correct);
            var summary = new CorrectionSummary(doubles.Count(double.IsNaN), doubles.Count(value => Math.Abs(value) > Power));

            s_paper.Correct(doubles, doubles).Should().Be(summary);
            s_paper.Correct(floats, floats).Should().Be(summary);
            s_paper.Correct(complex, complex).Should().Be(new CorrectionSummary(expectedComplex.Count(Complex.IsNaN), expectedComplex.Count(rho => rho.Magnitude > 1 - 1e-15)));
            doubles.Should().Equal(expected);
            floats.Should().Equal(expected.Select(rho => (float)rho));
            complex.Should().Equal(expectedComplex);
        }
    }

    [Fact]
    public void BadValuesDoNotSpoilTheRest()
    {
        double[] values = [AtHalf, double.NaN, 4, double.NegativeInfinity, -AtHalf, 0, 1e308, 5e-324];
        s_paper.Correct(values, values).Should().Be(new CorrectionSummary(NotANumber: 1, Saturated: 3));
        values.Select(rho => Math.Round(rho, 8)).Should().Equal(0.5, double.NaN, 1, -1, -0.5, 0, 1, 0);
    }

    [Fact]
    public void AComplexValueOutsideTheDiscKeepsItsPhase()
    {
        Samples.Between(2.6, 5).ForAll(part =>
        {
            Complex rho = s_paper.Correct(new Complex(-part, part));
            rho.Magnitude.Should().BeInRange(1 - 1e-15, 1);
            rho.Phase.ShouldBeNear(0.75 * Math.PI, 1e-15);
        });
    }

    [Fact]
    public void CorrectingAllocatesNothing()
    {
        var correction = new VanVleckCorrection(Correlator.Quantized(Samples.PaperCurve.ForInput(1.1, 0.2), Samples.PaperCurve));
        double[] doubles = [double.NaN, .. Enumerable.Range(-500, 1000).Select(i => i / 100.0)];
        float[] floats = Array.ConvertAll(doubles, value => (float)value);
        Complex[] complex = Array.ConvertAll(doubles, value => new Complex(value, value / 2));
        long before = GC.GetAllocatedBytesForCurrentThread();
        correction.Correct(doubles, doubles);
        correction.CorrectNormalized(floats, floats);
        correction.Correct(complex, complex);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }

    [Fact]
    public void ValuesLeftToTheExactSolverAllocateNothing()
    {
        CharacteristicCurve x = new([-0.0167, 0.53, 1], [-3, 0, 1, 3.77]), y = new([-0.0926, -0.0457, 0.00125], [-1.5, -0.5, 0.5, 1.5]);
        double[] values = [.. Enumerable.Range(4, 8).Select(i => Correlator.Quantized(x, y).MeanProduct(1 - Math.Pow(10, -i)))];
        var correction = new VanVleckCorrection(Correlator.Quantized(x, y));
        long before = GC.GetAllocatedBytesForCurrentThread();
        correction.Correct(values, values);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }

    [Fact]
    public void ANormalizedCorrelationIsScaledByBothPowers()
    {
        s_paper.CorrectNormalized(AtHalf / Power).ShouldBeNear(0.5, 1e-9);
        s_paper.CorrectNormalized(new Complex(0, -AtHalf / Power)).Imaginary.ShouldBeNear(-0.5, 1e-9);
        float[] ones = [1, -1];
        s_paper.CorrectNormalized(ones, ones).Saturated.Should().Be(0);
        ones.Should().Equal(1, -1);
        new VanVleckCorrection(Correlator.Quantized(Samples.PaperCurve, CharacteristicCurve.TwoLevel)).Power.ShouldBeNear(Math.Sqrt(Power), 1e-10);

        // The reduced correlator counts only the high levels: n²·P(|x| > 1).
        new VanVleckCorrection(Correlator.ReducedFourLevel(1, 3)).Power.ShouldBeNear(9 * 0.3173105078629141, 1e-14);
    }

    [Fact]
    public void ATableWithUnequalInputsHasNoPower()
    {
        var correction = new VanVleckCorrection(Correlator.Quantized(Samples.PaperCurve, CharacteristicCurve.TwoLevel).AsTable());
        correction.Invoking(c => c.CorrectNormalized(0.5)).Should().Throw<InvalidOperationException>().WithMessage("*different thresholds*");
    }

    [Fact]
    public void WhatCannotBeInvertedIsRefusedWithTheReason()
    {
        static void Refused(Correlator c, string reason) =>
            FluentActions.Invoking(() => new VanVleckCorrection(c)).Should().Throw<ArgumentException>().WithParameterName("correlator").WithMessage($"*{reason}*");

        Refused(Reference.Exact.Named("not monotone").Correlator(), "not monotone");
        Refused(Correlator.Quantized(CharacteristicCurve.ThreeLevel(40)), "does not depend on rho");
        Refused(Correlator.Quantized(new([-1, 1], [1, 0, 1])), "same at rho and -rho");
        Refused(Correlator.Quantized(new([-0.5, 1.5], [0, 1, 0])), "not monotone");

        // Below n = 2 the jump where two outer thresholds meet, n(n − 2), is negative.
        Refused(Correlator.ReducedFourLevel(1, 1.5), "not monotone");
    }

    [Fact]
    public void CurvesThatAreNotMonotoneAreAcceptedWhenTheirProductIs()
    {
        var folded = new CharacteristicCurve([-2, 0, 2], [-0.5, -1, 1, 0.5]);
        foreach (Correlator c in new[] { Correlator.Quantized(folded), Correlator.Quantized(folded, CharacteristicCurve.TwoLevel) })
        {
            new VanVleckCorrection(c).Correct(c.MeanProduct(0.8)).ShouldBeNear(0.8, 1e-12);
        }
    }

    [Fact]
    public void ADestinationMustFitAndNotStraddleTheSource()
    {
        var values = new double[8];
        s_paper.Invoking(c => c.Correct(values, new double[7])).Should().Throw<ArgumentException>().WithParameterName("rhos");
        s_paper.Invoking(c => c.Correct(values.AsSpan(0, 4), values.AsSpan(1))).Should().Throw<ArgumentException>().WithMessage("*overlaps*");
    }
}
