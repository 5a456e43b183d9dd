using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Recordings.Tests;

/// <summary>Checks baseband's <c>sample.vdif</c>, which cannot be kept here, against the reference script.</summary>
public sealed class RealSpectraTests
{
    private const string Variable = "CORRSTATS_RECORDINGS";

    private static readonly string Folder = Environment.GetEnvironmentVariable(Variable) ?? "";

    [RecordingsFact]
    public void SpectraAreThoseOfTheReference()
    {
        JsonObject expected = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "spectra.json")))!.AsObject();
        expected.Should().NotBeEmpty();
        foreach ((string pair, JsonNode? spectra) in expected)
        {
            SpectrumEstimate estimate = Estimate(pair.Replace(' ', ','));
            ShouldMatch(estimate.X, spectra!["x"]!.AsArray());
            ShouldMatch(estimate.Y, spectra["y"]!.AsArray());
            JsonArray cross = spectra["cross"]!.AsArray();
            ShouldMatch(estimate.Cross.Select(value => value.Real), cross.Select(z => z![0]));
            ShouldMatch(estimate.Cross.Select(value => value.Imaginary), cross.Select(z => z![1]));
        }

        static void ShouldMatch(IEnumerable<double> actual, IEnumerable<JsonNode?> wanted) =>
            actual.Should().Equal(wanted, (value, node) => Math.Abs(value - (double)node!) < 1e-5);
    }

    [RecordingsFact]
    public void ThreadsFourAndFiveAreRelatedThreeSamplesApart()
    {
        SpectrumEstimate estimate = Estimate("4:0,5:0");

        (int index, Complex peak) = estimate.LagsCross.Index().MaxBy(lag => lag.Item.Magnitude);

        (index - 15).Should().Be(-3);
        peak.Real.Should().BeApproximately(0.080, 0.0005);
        estimate.Delay.Should().NotBeNull();
    }

    private static SpectrumEstimate Estimate(string pair)
    {
        using FileStream file = File.OpenRead(Path.Combine(Folder, "sample.vdif"));
        var spectrometer = new RecordingSpectrometer(16) { Analysis = new() { Pairs = [StreamPair.Parse(pair)] } };
        return spectrometer.Run(file).Pairs.Single().Estimate!;
    }

    private sealed class RecordingsFactAttribute : FactAttribute
    {
        public RecordingsFactAttribute() =>
            Skip = Folder.Length == 0 ? $"{Variable} does not name a folder of real recordings." : null;
    }
}
