using System.Numerics;
using CsCheck;
using static CorrelationStats.Tests.Samples;

namespace CorrelationStats.Tests;

public class BivariateNormalTests
{
    [Fact]
    public void OrthantsKeepTheirDigitsFarIntoTheTails()
    {
        foreach (double[] row in Reference.Hard.Rows("orthants"))
        {
            // One ulp in the exponent is worth |ln Q| ulps in Q.
            double tolerance = 1e-14 + 6e-16 * Math.Abs(Math.Log(Math.Max(row[3], 1e-300)));
            BivariateNormal.UpperOrthant(row[0], row[1], row[2])
                .ShouldBeNear(row[3], tolerance, 1e-300, string.Join(" ", row));
        }
    }

    [Fact]
    public void TheCentralOrthantIsSheppardsFormula() =>
        Gen.OneOf(Rho, Gen.Int[-1, 1].Select(n => (double)n)).ForAll(rho =>
            BivariateNormal.UpperOrthant(0, 0, rho).ShouldBeNear(Math.Acos(-rho) / (2 * Math.PI), 3e-15));

    [Fact]
    public void CellsAddUpToTheirMargins() => Gen.Select(AnyCurve, AnyCurve, Rho).ForAll(c =>
    {
        double[,] cells =
            BivariateNormal.CellProbabilities(c.Item1.Thresholds.AsSpan(), c.Item2.Thresholds.AsSpan(), c.Item3);
        double below = 0;
        for (int j = 0; j < c.Item2.Thresholds.Length; j++)
        {
            below += Enumerable.Range(0, c.Item1.Levels).Sum(i => cells[i, j]);
            below.ShouldBeNear(MathNet.Numerics.Distributions.Normal.CDF(0, 1, c.Item2.Thresholds[j]), 0, 2e-15);
        }
    });

    [Fact]
    public void InfiniteThresholdsGiveTheMargins()
    {
        BivariateNormal.UpperOrthant(double.NegativeInfinity, 1, 0.9).ShouldBeNear(0.15865525393145705, 1e-15);
        BivariateNormal.UpperOrthant(double.PositiveInfinity, double.PositiveInfinity, -0.9).Should().Be(0);
    }

    [Fact]
    public void TheDensityIsTheTextbookOne() =>
        BivariateNormal.Density(0.5, -1, 0.6)
            .ShouldBeNear(Math.Exp(-(0.25 + 1 + 0.6) / (2 * 0.64)) / (2 * Math.PI * 0.8), 1e-15);

    [Fact]
    public void TheProductDensityMatchesTheOracle()
    {
        foreach (double[] row in Reference.Hard.Rows("products"))
        {
            UnquantizedProduct.Density(new Complex(row[0], row[1]), row[2])
                .ShouldBeNear(row[3], 3e-14, 0, string.Join(" ", row));
        }

        UnquantizedProduct.Density(0, 0.5).Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void TheProductDensityHasUnitMassAndAMeanOfTwoRho()
    {
        double mass = 0, mean = 0;
        for (double logRadius = -16; logRadius < 4.5; logRadius += 0.125)
        {
            for (int k = 0; k < 64; k++)
            {
                Complex c = Complex.FromPolarCoordinates(Math.Exp(logRadius), k * Math.PI / 32);
                double weight = UnquantizedProduct.Density(c, 0.6) * Math.Exp(2 * logRadius) * 0.125 * Math.PI / 32;
                (mass, mean) = (mass + weight, mean + weight * c.Real);
            }
        }

        mass.ShouldBeNear(1, 1e-10);
        mean.ShouldBeNear(1.2, 1e-10);
    }
}
