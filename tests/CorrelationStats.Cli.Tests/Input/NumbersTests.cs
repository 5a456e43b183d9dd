using System.Globalization;
using CsCheck;

namespace CorrelationStats.Cli.Tests;

public sealed class NumbersTests
{
    [Theory]
    [InlineData("1e5", 100_000)]
    [InlineData("2.5E3", 2500)]
    [InlineData("100_000", 100_000)]
    [InlineData("9223372036854775807", long.MaxValue)]
    [InlineData("9.007199254740993e15", 9_007_199_254_740_993)]
    public void CountsAreReadExactly(string text, long expected) => Numbers.Whole("N", text, 1L).Should().Be(expected);

    [Theory]
    [InlineData("0")]
    [InlineData("1.5")]
    [InlineData("1,000")]
    [InlineData("1e19")]
    [InlineData("1e-400")]
    [InlineData("")]
    public void WhatIsNoCountIsRefused(string text) =>
        FluentActions.Invoking(() => Numbers.Whole("N", text, 1L)).Should().Throw<InputException>().WithMessage($"N is '{text}'*from 1 to*");

    [Fact]
    public void EveryPrintedNumberReadsBack() => Gen.Double.Where(value => !double.IsNaN(value))
        .Sample(value => Numbers.Real("x", value.ToString(CultureInfo.InvariantCulture)) == value, seed: "0N0XIzNsQ0O2", iter: 500);

    [Fact]
    public void ATypographicMinusIsAMinus() => Numbers.Real("x", "−0.5").Should().Be(-0.5);
}
