using System.Numerics;

namespace CorrelationStats.Tests;

public class SignificanceTests
{
    private static readonly VanVleckCorrection s_plain = new(Correlator.Unquantized);

    [Fact]
    public void EachRealEstimateBringsItsOwnError()
    {
        var change = Significance.OfChange(s_plain.EstimateReal(0.6, 1000), s_plain.EstimateReal(0.5, 2000));
        change.Deviations.ShouldBeNear(0.1 / Math.Sqrt(1.36 / 1000 + 1.25 / 2000), 1e-14);
        change.PValue.ShouldBeNear(MathNet.Numerics.SpecialFunctions.Erfc(change.Deviations / Math.Sqrt(2)), 1e-13);
        (change.IsSignificant(0.95), change.IsSignificant(0.99)).Should().Be((true, false));
    }

    [Fact]
    public void AComplexChangeHasTwoDegreesOfFreedom()
    {
        // The covariance matrix [[4, 1], [1, 1]] and the change (1, 2) give χ² = 13/3.
        Significance.OfChange(new Complex(1, 2), 2, 1, 1).PValue.ShouldBeNear(Math.Exp(-13.0 / 6), 1e-14);
    }

    // χ = 2 has p = exp(−2), which a real change reaches at 1.4934σ.
    [Fact]
    public void TheTextGivesTheDeviationAndTheProbability() =>
        ForeignCulture.Text(Significance.OfChange(new Complex(2, 0), 1, 1, 0)).Should().Be("1.49σ, p = 0.14");

    // The roots of erfc(z/√2) = exp(−χ²/2), from mpmath.
    [Theory]
    [InlineData(2, 1.4933894106572592)]
    [InlineData(29, 28.875941686519333)]
    [InlineData(31, 30.881806798988151)]
    [InlineData(1000, 999.99286643405807)]
    public void LargeComplexChangesKeepTheirSize(double chi, double deviations) =>
        Significance.OfChange(new Complex(0, chi), 1, 1, 0).Deviations.ShouldBeNear(deviations, 1e-14);

    [Fact]
    public void NoChangeIsNeverSignificantEvenWithoutNoise()
    {
        ComplexEstimate full = s_plain.EstimateComplex(1, 100);
        Significance.OfChange(full, full).PValue.Should().Be(1);
        Significance.OfChange(new Complex(0, 0.1), 1, 0, 0).Deviations.Should().Be(double.PositiveInfinity);
    }

    [Theory]
    [InlineData(1e200, 1e200, double.PositiveInfinity)]
    [InlineData(1, 1e200, 5e199)]
    public void ErrorsTooLargeToSquareLeaveAChangeInsignificant(double realError, double imaginaryError, double covariance) =>
        Significance.OfChange(new Complex(0.1, 0.5), realError, imaginaryError, covariance).PValue.Should().BeInRange(0.99, 1);

    [Fact]
    public void FalseAlarmsComeAtTheStatedRate()
    {
        const int Trials = 600, Length = 200;
        var rho = Complex.FromPolarCoordinates(0.7, 0.6);
        var gaussian = new MathNet.Numerics.Distributions.Normal(new Random(5));
        var counting = new Counting(seed: 6);
        Counting.ShouldHaveRate(Enumerable.Range(0, Trials).Count(_ => Significance.OfChange(Measured(), Measured()).IsSignificant(0.9)), Trials, 0.1);
        Counting.ShouldHaveRate(Enumerable.Range(0, Trials).Count(_ => Significance.OfChange(Counted(), Counted()).IsSignificant(0.9)), Trials, 0.1);

        RealEstimate Counted() => VanVleckCorrection.EstimateFromCounts(Samples.Paper, counting.Pairs(Samples.Paper, 0.7, Length));

        ComplexEstimate Measured()
        {
            Complex sum = 0;
            for (int i = 0; i < Length; i++)
            {
                Complex y = new(gaussian.Sample(), gaussian.Sample()), own = new(gaussian.Sample(), gaussian.Sample());
                sum += (rho * y + Math.Sqrt(1 - 0.49) * own) * Complex.Conjugate(y);
            }

            return s_plain.EstimateComplex(sum / (2 * Length), Length);
        }
    }
}
