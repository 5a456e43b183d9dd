using System.Text.Json;

namespace CorrelationStats.Tests;

/// <summary>The tables that the oracle in tests/reference wrote.</summary>
internal static class Reference
{
    public static JsonElement Exact { get; } = Load("exact.json");

    public static JsonElement Hard { get; } = Load("hard.json");

    public static JsonElement Load(string name) =>
        JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", name))).RootElement;

    public static TheoryData<string> Names(this JsonElement cases) => [.. cases.EnumerateArray().Select(c => c.GetProperty("name").GetString()!)];

    public static JsonElement Named(this JsonElement cases, string name) => cases.EnumerateArray().Single(c => c.GetProperty("name").GetString() == name);

    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static double[] Numbers(this JsonElement array) => [.. array.EnumerateArray().Select(value => value.GetDouble())];

    public static IEnumerable<double[]> Rows(this JsonElement element, string name) => element.GetProperty(name).EnumerateArray().Select(Numbers);

    public static IEnumerable<JsonElement> Points(this JsonElement pair) => pair.GetProperty("points").EnumerateArray();

    public static CharacteristicCurve Curve(this JsonElement pair, string name) =>
        new(pair.GetProperty(name).GetProperty("thresholds").Numbers(), pair.GetProperty(name).GetProperty("weights").Numbers());

    public static Correlator Correlator(this JsonElement pair) => CorrelationStats.Correlator.Quantized(pair.Curve("x"), pair.Curve("y"));
}
