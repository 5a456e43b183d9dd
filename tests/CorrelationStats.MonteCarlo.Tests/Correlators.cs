namespace CorrelationStats.MonteCarlo.Tests;

/// <summary>Correlators that between them take every kernel and every branch in choosing one.</summary>
internal static class Correlators
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dictionary<string, Correlator> s_all = new()
    {
        ["unquantized"] = Correlator.Unquantized,
        ["paper"] = Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3)),
        ["vlba"] = Correlator.Quantized(CharacteristicCurve.FourLevel(0.9816, 3.3359)),
        ["two"] = Correlator.Quantized(new CharacteristicCurve([0], [-3.3359, 3.3359])),
        ["three by four"] = Correlator.Quantized(CharacteristicCurve.ThreeLevel(0.612), CharacteristicCurve.FourLevel(0.602, 4)),
        ["reduced"] = Correlator.ReducedFourLevel(1, 3),
        ["15"] = Correlator.Quantized(CharacteristicCurve.Uniform(15, 0.35341)),
        ["256"] = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03076)),
        ["4096 clipped"] = Correlator.Quantized(CharacteristicCurve.Uniform(4096, 1e-5)),
        ["two by offset 16"] = Correlator.Quantized(CharacteristicCurve.TwoLevel, CharacteristicCurve.Uniform(16, 1).ForInput(2.1, 0.3)),
        ["zero or one"] = Correlator.Quantized(new CharacteristicCurve([-0.5], [0, 1]), new CharacteristicCurve([0.3], [0, 1])),
        ["uneven"] = Correlator.Quantized(new CharacteristicCurve([-0.9, 0.05, 1.1], [-3.3359, -1, 1, 3.3359])),
        ["uneven symmetric"] = Correlator.Quantized(new CharacteristicCurve([-1.5, -0.4, 0.4, 1.5], [-2.1, -0.7, 0, 0.7, 2.1])),
        ["empty levels"] = Correlator.Quantized(new CharacteristicCurve([-Infinity, -40, 0.2, 0.2, Infinity], [9, 7, -1, 5, 2, 8])),
        ["101 uneven"] = Correlator.Quantized(new CharacteristicCurve(
            [.. Enumerable.Range(0, 100).Select(k => (k - 45) * Math.Abs(k - 45) / 800.0)], [.. Enumerable.Range(0, 101).Select(k => k * 0.1 - 5)])),
        ["table"] = Correlator.FromProductTable([-0.3, 0.8], [0.1], new[,] { { 1.5, -2 }, { 0.1, 0.7 }, { -1, 4 } }),
        ["huge"] = Correlator.Quantized(new CharacteristicCurve([-1, 0, 1], [-1e30, -3e29, 3e29, 1e30])),
        ["constant"] = Correlator.Quantized(new CharacteristicCurve([0.3], [0.1, 0.1])),
        ["dead"] = Correlator.Quantized(CharacteristicCurve.ThreeLevel(40)),
    };

    public static TheoryData<string> Names => [.. s_all.Keys];

    public static Correlator Named(string name) => s_all[name];
}
