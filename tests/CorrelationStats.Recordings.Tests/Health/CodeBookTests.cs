namespace CorrelationStats.Recordings.Tests;

public sealed class CodeBookTests
{
    [Theory]
    [InlineData(1, false, false, new[] { -1.0, 1 })]
    [InlineData(1, true, false, new[] { 1.0, -1 })]
    [InlineData(2, false, false, new[] { -3.3359, -1, 1, 3.3359 })]
    [InlineData(2, true, false, new[] { -3.3359, 1, -1, 3.3359 })]
    [InlineData(2, true, true, new[] { -3.3359, 1, -1, 3.3359 })]
    [InlineData(2, false, true, new[] { 1, 3.3359, -3.3359, -1 })]
    [InlineData(4, false, true, new[] { 0.0, 1, 2, 3, 4, 5, 6, 7, -8, -7, -6, -5, -4, -3, -2, -1 })]
    public void EachCodeHasItsCustomaryValue(int bits, bool isMark5B, bool twosComplement, double[] values)
    {
        var codes = new CodeBook(bits, isMark5B, twosComplement, null);

        codes.LevelOfCode.Select(level => codes.Weights[level]).Should().Equal(values);
    }

    [Theory]
    [InlineData(new[] { -1.0, 1 }, "*2 values*2-bit samples need 4*")]
    [InlineData(new[] { -3.0, 1, -1, 3 }, "*never descend*")]
    [InlineData(new[] { -3.0, double.NaN, 1, 3 }, "*weights[1] is NaN*")]
    [InlineData(new[] { 2.0, 2, 2, 2 }, "*all 2*")]
    public void BadWeightsAreRefusedWithTheCause(double[] weights, string message) =>
        FluentActions.Invoking(() => new CodeBook(2, false, false, weights)).Should().Throw<ArgumentException>().WithMessage(message);

    // Max (1960) gives the distortions 0.3634, 0.1175, 0.1188 and 0.01154; the efficiency is 1 less each.
    [Theory]
    [InlineData(1, null, 2 / Math.PI, 1e-14)]
    [InlineData(2, null, 0.8825, 5e-5)]
    [InlineData(2, new[] { -3.0, -1, 1, 3 }, 0.8812, 5e-5)]
    [InlineData(2, new[] { -1.0, -1, 1, 1 }, 2 / Math.PI, 1e-12)]
    [InlineData(2, new[] { -1.0, 0, 0, 1 }, 0.8098, 5e-5)]
    [InlineData(4, new[] { -15.0, -13, -11, -9, -7, -5, -3, -1, 1, 3, 5, 7, 9, 11, 13, 15 }, 0.98846, 5e-6)]
    public void TheBestEfficiencyIsThePublishedOne(int bits, double[]? weights, double expected, double rounding) =>
        new CodeBook(bits, false, false, weights).Ideal.Efficiency.Should().BeApproximately(expected, rounding);

    [Fact]
    public void TheSearchFindsTheDesignFor256Levels() =>
        new CodeBook(8, false, false, null).Ideal.Efficiency.Should().BeApproximately(QuantizerDesign.Uniform(256).Merit, 1e-12);

    // From SciPy's BFGS over all the thresholds, each free.
    [Theory]
    [InlineData(4, null, 0.9881359623)]
    [InlineData(2, new[] { 0.0, 1, 2, 3 }, 0.5049914294)]
    public void LopsidedWeightsGetTheBestOfAllThresholds(int bits, double[]? weights, double expected) =>
        new CodeBook(bits, false, false, weights).Ideal.Efficiency.Should().BeApproximately(expected, 1e-8);
}
