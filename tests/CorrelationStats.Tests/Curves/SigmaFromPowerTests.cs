using CsCheck;

namespace CorrelationStats.Tests;

public class SigmaFromPowerTests
{
    private static readonly CharacteristicCurve s_fifteen = CharacteristicCurve.Uniform(15, 1);

    // Its power rises from 0 to 4.485 and falls back to 1.
    private static readonly CharacteristicCurve s_blanking = new([-3, -1, 1, 3], [-1, -3, 0, 3, 1]);

    [Theory]
    [InlineData(1.3732557118031588, 1.3425715134733938)]
    [InlineData(1.826940748902383, 1.80413614011039)]
    [InlineData(1.9506393182749087, 1.9296064755666014)]
    [InlineData(0.11521718621802912, 0.20191371223334)]
    public void FifteenLevelsMatchTheFieldCases(double rms, double sigma) =>
        s_fifteen.SigmaFromPower(rms * rms).Should().BeApproximately(sigma, 1e-11);

    // Three levels give the power w²·erfc(1/(σ√2)); the values are mpmath's.
    [Theory]
    [InlineData(1, 1e-300, 0.02697905689248143)]
    [InlineData(1, 5e-324, 0.02598387397323839)]
    [InlineData(1e30, 1e-300, 0.024618298617901463)]
    [InlineData(1, 1e-9, 0.16368192124388173)]
    [InlineData(1, 0.5, 1.4826022185056018)]
    [InlineData(1, 0.999999999, 797884583.3685825)]
    [InlineData(1, 0.9999999999999999, 7186705221432913.0)]
    public void PowersNearEitherLimitKeepTheirDigits(double weight, double power, double sigma) =>
        new CharacteristicCurve([-1, 1], [-weight, 0, weight]).SigmaFromPower(power).ShouldBeNear(sigma, 4e-15);

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(15)]
    [InlineData(256)]
    [InlineData(4096)]
    public void UniformCurvesGiveBackEverySigma(int levels)
    {
        var curve = CharacteristicCurve.Uniform(levels, 1);
        for (double sigma = levels % 2 == 1 ? 0.014 : 0.4; sigma < 10 * levels; sigma *= 1.37)
        {
            curve.SigmaFromPower(curve.ForInput(sigma).Moments.A).ShouldBeNear(sigma, 1e-13);
        }
    }

    [Fact]
    public void AnyCurveGivesBackItsPowerOrSaysThatItIsAmbiguous()
    {
        int solved = 0;
        Gen.Select(Samples.AnyCurve, Samples.Between(-0.5, 4)).ForAll(sample =>
        {
            CharacteristicCurve curve = sample.Item1;
            double power = curve.ForInput(Math.Exp(sample.Item2)).Moments.A;
            if (curve.TrySigmaFromPower(power, out double sigma))
            {
                curve.ForInput(sigma).Moments.A.ShouldBeNear(power, 1e-13);
                sigma.ShouldBeNear(Math.Exp(sample.Item2), 1e-6);
                solved++;
            }
            else
            {
                curve.Invoking(c => c.SigmaFromPower(power))
                    .Should().ThrowExactly<ArgumentException>().WithMessage("*does not determine sigma*");
            }
        });
        solved.Should().BeInRange(100, 199);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void SigmaHasTheUnitsOfTheThresholds(double step) =>
        CharacteristicCurve.Uniform(15, step).SigmaFromPower(4.5)
            .ShouldBeNear(step * s_fifteen.SigmaFromPower(4.5), 2e-15);

    [Fact]
    public void ThresholdsFarApartLeavePlateausThatAreCrossed()
    {
        CharacteristicCurve curve = new([-1e40, -1, -1e-40, 1e-40, 1, 1e40], [-3, -2, -1, 0, 1, 2, 3]);
        foreach (double sigma in new[] { 1e-41, 3e-40, 0.3, 5, 4e39, 2e41 })
        {
            curve.SigmaFromPower(curve.ForInput(sigma).Moments.A).ShouldBeNear(sigma, 1e-12);
        }
    }

    [Fact]
    public void APowerThatFallsWithSigmaIsInverted() =>
        new CharacteristicCurve([-1, 1], [0, 1, 0]).SigmaFromPower(1e-300)
            .ShouldBeNear(Math.Sqrt(2 / Math.PI) * 1e300, 1e-14);

    [Fact]
    public void APowerThatTurnsIsRefusedOnlyWhereItIsAmbiguous()
    {
        s_blanking.SigmaFromPower(s_blanking.ForInput(0.5).Moments.A).ShouldBeNear(0.5, 1e-14);
        s_blanking.Invoking(c => c.SigmaFromPower(3))
            .Should().ThrowExactly<ArgumentException>()
            .WithMessage("power is 3, which does not determine sigma*2 values*");
        s_blanking.Invoking(c => c.SigmaFromPower(5))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*(0, 4.4850509183*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(49)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void AnUnattainablePowerIsRefusedWithTheRange(double power)
    {
        s_fifteen.Invoking(c => c.SigmaFromPower(power))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName(nameof(power)).WithMessage("*(0, 49)*");
        s_fifteen.TrySigmaFromPower(power, out double sigma).Should().BeFalse();
        sigma.Should().Be(double.NaN);
    }

    [Fact]
    public void AConstantPowerIsSaidNotToDetermineSigma()
    {
        CharacteristicCurve[] curves =
        [
            CharacteristicCurve.TwoLevel,
            CharacteristicCurve.TwoLevel.ForInput(1, 0.3),
            CharacteristicCurve.FourLevel(1, 1),
        ];
        foreach (CharacteristicCurve curve in curves)
        {
            curve.Invoking(c => c.SigmaFromPower(1))
                .Should().Throw<InvalidOperationException>().WithMessage("*does not determine sigma*");
            curve.TrySigmaFromPower(1, out _).Should().BeFalse();
        }
    }
}
