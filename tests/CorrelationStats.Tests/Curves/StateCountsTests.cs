namespace CorrelationStats.Tests;

public class StateCountsTests
{
    [Fact]
    public void ThresholdsAreTheQuantilesOfTheCounts()
    {
        var curve = CharacteristicCurve.FromStateCounts([25, 475, 250, 250], [-3.3359, -1.0, 1.0, 3.3359]);
        curve.Thresholds.Should().Equal([-1.959963984540054, 0, 0.6744897501960817], (x, y) => Math.Abs(x - y) < 1e-15);
        curve.Weights.Should().Equal(-3.3359, -1, 1, 3.3359);
    }

    [Fact]
    public void BothTailsKeepTheirDigitsAmongHugeCounts()
    {
        var curve = CharacteristicCurve.FromStateCounts([3, 2_000_000_000_000_004, 3], [-1.0, 0, 1]);
        curve.Thresholds[0].ShouldBeNear(-7.8909062336017288, 4e-16);
        curve.Thresholds[1].Should().Be(-curve.Thresholds[0]);
    }

    [Fact]
    public void EmptyStatesGetNoWidth() =>
        CharacteristicCurve.FromStateCounts([0, 7, 0, 7, 0], [1.0, 2, 3, 4, 5]).Thresholds
            .Should().Equal(double.NegativeInfinity, 0, 0, double.PositiveInfinity);

    [Theory]
    [InlineData(new long[] { 1, -2 }, "counts is -2 at [1]*")]
    [InlineData(new long[] { 0, 0 }, "counts holds no samples*")]
    [InlineData(new long[] { long.MaxValue, 1 }, "counts adds up to more*")]
    [InlineData(new long[] { 1, 2, 3 }, "weights has 2 values*3 counts*")]
    public void BadCountsAreRefusedWithTheCause(long[] counts, string message) =>
        FluentActions.Invoking(() => CharacteristicCurve.FromStateCounts(counts, [-1.0, 1.0]))
            .Should().Throw<ArgumentException>().WithMessage(message);

    [Fact]
    public void AJointTableLeavesOutEmptyLevels()
    {
        var table = new JointTable(new long[,] { { 0, 1, 4 }, { 0, 0, 0 }, { 0, 4, 11 } });
        table.XLevels.Should().Equal(0, 2);
        table.YLevels.Should().Equal(1, 2);
        table.Counts.ToArray().Should().Equal(1, 4, 4, 11);
        table.XThresholds.Single().ShouldBeNear(-0.6744897501960817, 1e-15);
    }
}
