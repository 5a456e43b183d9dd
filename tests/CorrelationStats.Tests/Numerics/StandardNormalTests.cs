namespace CorrelationStats.Tests;

public class StandardNormalTests
{
    [Fact]
    public void TheTailAndItsInverseAreGoodToAFewUlps()
    {
        foreach (double[] row in Reference.Hard.Rows("tails"))
        {
            StandardNormal.UpperTail(row[0]).ShouldBeNear(row[1], 7e-16, 0, $"x is {row[0]}");
            StandardNormal.InverseUpperTail(row[1])
                .ShouldBeNear(row[0], 7e-16, 7e-16 * row[1] / StandardNormal.Density(row[0]));
        }
    }

    [Fact]
    public void ANarrowIntervalHoldsItsWidthTimesTheDensity()
    {
        double half = Math.Pow(2, -40);
        StandardNormal.Probability(2 - half, 2 + half)
            .ShouldBeNear(2 * half * Math.Exp(-2) / Math.Sqrt(2 * Math.PI), 5e-16);
    }
}
