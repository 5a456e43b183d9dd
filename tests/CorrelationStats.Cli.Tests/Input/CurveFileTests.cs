using System.Text;

namespace CorrelationStats.Cli.Tests;

public sealed class CurveFileTests : IDisposable
{
    private const string Plain = """{"thresholds": [-0.9, 0.05, 1.1], "weights": [-3, -1, 1, 3]}""";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    // These are files of version 1. Add to them, but never change one: users have them.
    [Theory]
    [InlineData(Plain)]
    [InlineData("""{"version": 1, "weights": [-3.0, -1, 1, 3e0], "thresholds": [-0.9, 0.05, 1.1]}""")]
    [InlineData("""{"name": "Gérard's", "Thresholds": ["-0.9", 0.05, 1.1], "WEIGHTS": [-3, -1, 1, 3]}""")]
    [InlineData("// measured\r\n{\"thresholds\": [-0.9, 0.05, 1.1,], /* n = 3 */ \"weights\": [-3, -1, 1, 3],}\r\n")]
    public void VersionOneOpens(string json) => ShouldBePlain(Read(Encoding.UTF8.GetBytes(json)));

    [Fact]
    public void InfiniteThresholdsAreStrings() =>
        Read("""{"thresholds": ["-Infinity", 0, "inf"], "weights": [-3, -1, 1, 3]}"""u8.ToArray())
            .Thresholds.Should().Equal(double.NegativeInfinity, 0, double.PositiveInfinity);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void EveryUnicodeEncodingOpensWithOrWithoutItsMark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        ShouldBePlain(Read(encoding.GetBytes(Plain)));
        ShouldBePlain(Read([.. encoding.Preamble, .. encoding.GetBytes(Plain)]));
    }

    [Fact]
    public void ADashIsStandardInput()
    {
        using var input = new MemoryStream(Encoding.UTF8.GetBytes(Plain));
        ShouldBePlain(CurveFile.Read(new Host(input, TextWriter.Null, TextWriter.Null, ""), "-"));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("[0]", "a curve is an object")]
    [InlineData("{\n\"thresholds\": [0", "line 2")]
    [InlineData("""{"version": 2, "steps": []}""", "version 2, but this release reads version 1")]
    [InlineData("""{"version": "new"}""", "version new")]
    [InlineData("""{"thresholds": [0]}""", "\"weights\" is missing")]
    [InlineData("""{"thresholds": 0, "weights": [-1, 1]}""", "must be a list")]
    [InlineData("""{"thresholds": [null], "weights": [-1, 1]}""", "thresholds[0] is null")]
    [InlineData("""{"thresholds": ["0,5"], "weights": [-1, 1]}""", "thresholds[0] is \"0,5\"")]
    [InlineData("""{"thresholds": ["\ud800"], "weights": [-1, 1]}""", "not valid JSON")]
    [InlineData("""{"thresholds": [0], "weights": [-1, 1], "Weights": [0, 1]}""", "more than once")]
    [InlineData("""{"thresholds": [0], "weights": [-1, 0, 1]}""", "weight")]
    [InlineData("""{"thresholds": [1, 0], "weights": [-1, 0, 1]}""", "thresholds")]
    public void ABadFileIsRefusedByNameAndCause(string json, string cause)
    {
        Outcome outcome = Predict(Encoding.UTF8.GetBytes(json));
        outcome.ShouldBeRefused(cause);
        outcome.Error.Should().Contain("curve.json");
    }

    [Fact]
    public void ALegacyCodePageIsRefused() => Predict(Encoding.Latin1.GetBytes("""{"name": "é"}""")).ShouldBeRefused("Save it as UTF-8");

    [Fact]
    public void AHugeFileIsRefused() => Predict(Encoding.UTF8.GetBytes(new string(' ', 1 << 21))).ShouldBeRefused("at most 1048576");

    private static void ShouldBePlain(CharacteristicCurve curve)
    {
        curve.Thresholds.Should().Equal(-0.9, 0.05, 1.1);
        curve.Weights.Should().Equal(-3, -1, 1, 3);
    }

    private CharacteristicCurve Read(byte[] content)
    {
        File.WriteAllBytes(_sandbox.PathOf("curve.json"), content);
        return CurveFile.Read(new Host(Stream.Null, TextWriter.Null, TextWriter.Null, _sandbox.Folder), "curve.json");
    }

    private Outcome Predict(byte[] content)
    {
        File.WriteAllBytes(_sandbox.PathOf("curve.json"), content);
        return _sandbox.Run("predict --curve curve.json --rho 0.5 --samples 1");
    }
}
