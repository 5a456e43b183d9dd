using CsCheck;

namespace CorrelationStats.Tests;

public class CellEvaluatorTests
{
    private const double Infinity = double.PositiveInfinity;

    // From tests/reference/make_likelihood.py.
    [Theory]
    [InlineData(1, Infinity, -Infinity, -1, 5, -11029.87780886214, -22029.465431714411)]
    [InlineData(1, Infinity, -Infinity, -1, 12, -13244561102.566466, -26489122132.843472)]
    [InlineData(42, 43, 0, 0.25, 0.5, -1124.2595676338389, -1023.42276394241)]
    [InlineData(45, Infinity, 44, Infinity, 1.5, -1049.3016542326039, 94.843087173223764)]
    [InlineData(0.5, 0.5000000000000284, -1, 1, 2, -32.261558395154161, 0.1070359994095363)]
    [InlineData(2, 2.03125, -2, -1.96875, 2, -118.396765400935, -216.49105659311735)]
    [InlineData(0, 1, 0, 1, -3, -4.1455552504236597, 0.99835104046669525)]
    public void RemoteAndNarrowCellsMatchTheOracle(double x0, double x1, double y0, double y1, double z, double logProbability, double score)
    {
        CellValue cell = new CellEvaluator(Axis(x0, x1), Axis(y0, y1), z)[1, double.IsFinite(y0) ? 1 : 0];
        cell.LogProbability.ShouldBeNear(logProbability, 1e-13);
        cell.Score.ShouldBeNear(score, 1e-12);
    }

    [Fact]
    public void TheQuickMethodsAgreeWithQuadratureOnAnyCell()
    {
        var side = Gen.Select(Samples.Between(-5, 5), Samples.Between(-3, 1)).Select((low, power) => new Interval(low, low + Math.Pow(10, power)));
        Gen.Select(side, side, Samples.Between(0, 2)).ForAll(
            sample =>
            {
                (Interval x, Interval y, double root) = sample;
                CellValue quick = new CellEvaluator(Axis(x.Low, x.High), Axis(y.Low, y.High), root * root)[1, 1];
                CellValue slow = ConditionalCellIntegral.Evaluate(new FisherZ(root * root), x, y);
                quick.LogProbability.ShouldBeNear(slow.LogProbability, 1e-13, 1e-11, $"{sample}");
                quick.Score.ShouldBeNear(slow.Score, 1e-10, 1e-10, $"{sample}");
            },
            count: 5000);
    }

    private static LevelAxis Axis(params double[] edges) => LevelAxis.Measured([.. edges.Where(double.IsFinite)]);
}
