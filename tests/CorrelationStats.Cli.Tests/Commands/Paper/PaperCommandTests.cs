using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace CorrelationStats.Cli.Tests;

public sealed class PaperCommandTests(PaperCommandTests.SmallRun run) : IClassFixture<PaperCommandTests.SmallRun>
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void ItWritesTheCsvAndFiveFiguresAndNothingElse() => run.Sandbox.Files.Should().BeEquivalentTo(
        "new/out/paper.csv", "new/out/figure1.svg", "new/out/figure2.svg", "new/out/figure3.svg", "new/out/figure4.svg", "new/out/figure5.svg");

    [Theory]
    [InlineData("unquantized", 1, 1)]
    [InlineData("four:1,3", 3.5384840629, 0.881149855)]
    [InlineData("four:0.602,3", 5.3773930992, 0.843050715)]
    public void EachSweepStartsFromItsKnownNoiseAndEfficiency(string curve, double power, double efficiency)
    {
        JsonNode[] sweep = [.. run.Points.Where(point => (string)point["curve"]! == curve)];

        sweep.Select(point => (double)point["rho"]!).Should().Equal(0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99);
        Math.Sqrt(2000 * (double)sweep[0]["realVariance"]!).Should().BeApproximately(power, 1e-9);
        ((double)sweep[0]["snrRatio"]!).Should().BeApproximately(efficiency, 1e-9);
    }

    [Fact]
    public void TheVerdictRestsOnEveryZScoreShown()
    {
        double[] scores = [.. run.Points.SelectMany(point => point.AsObject()).Where(value => value.Key.EndsWith('Z')).Select(value => (double)value.Value!)];

        scores.Should().HaveCount(33 * 5).And.OnlyHaveUniqueItems();
        ((double)run.Json["largestZ"]!).Should().Be(scores.Max(Math.Abs));
    }

    [Fact]
    public void TheCsvHoldsTheNumbersOfTheJson()
    {
        string[] lines = File.ReadAllLines(run.Sandbox.PathOf("new/out/paper.csv"));

        lines[0].Should().StartWith("curve,samples,realizations,rho,real_mean,real_mean_simulated,real_mean_z,");
        lines.Should().HaveCount(34);
        foreach ((string line, JsonNode point) in lines.Skip(1).Zip(run.Points))
        {
            string start = $"\"{point["curve"]}\",1000,256,";
            line.Should().StartWith(start);
            line[start.Length..].Split(',').Select(cell => cell.Length == 0 ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture))
                .Should().Equal(point.AsObject().Skip(1).Select(value => (double?)value.Value));
        }
    }

    [Theory]
    [InlineData(1, "Four levels")]
    [InlineData(2, "Exact", "Simulated", "Linear", "Cubic")]
    [InlineData(3, "Exact", "Simulated", "Second order", "Fourth order")]
    [InlineData(4, "Exact", "Simulated", "Fourth order")]
    [InlineData(5, "Exact", "Simulated", "Fourth order")]
    public void EachFigureIsTypesetSvgWithItsLegend(int number, params string[] labels)
    {
        var figure = XElement.Load(run.Sandbox.PathOf($"new/out/figure{number}.svg"), LoadOptions.PreserveWhitespace);
        string[] texts = [.. figure.Descendants(Svg + "text").Select(text => text.Value)];

        texts.Should().Contain([.. labels, "Unquantized", "v0 = 1, n = 3"]);
        string.Concat(texts).Should().NotContainAny("*", "~", "^");
        figure.ToString().Should().NotContain("NaN");
    }

    [Theory]
    [InlineData("--out taken", "it is a file")]
    [InlineData("--out taken/below", "cannot write to")]
    [InlineData("--realizations 1", "from 2")]
    public void WhatWouldFailAtTheEndIsRefusedAtTheStart(string options, string cause)
    {
        using var sandbox = new Sandbox();
        File.WriteAllText(sandbox.PathOf("taken"), "mine");

        // Had the simulation begun, it would have been interrupted instead.
        sandbox.Run($"paper {options}", host => host with { Cancellation = new CancellationToken(canceled: true) }).ShouldBeRefused(cause);
        File.ReadAllText(sandbox.PathOf("taken")).Should().Be("mine");
    }

    public sealed class SmallRun : IDisposable
    {
        public SmallRun() => Json = Sandbox.Run("paper --samples 1000 --realizations 256 --out new/out --json").Json();

        internal Sandbox Sandbox { get; } = new();

        internal JsonNode Json { get; }

        internal IEnumerable<JsonNode> Points => Json["points"]!.AsArray().OfType<JsonNode>();

        public void Dispose() => Sandbox.Dispose();
    }
}
