// The Program.cs of a new project, which prints results that must not depend on how it was compiled.
using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CorrelationStats;
using CorrelationStats.MonteCarlo;
using CorrelationStats.Recordings;

var generator = new GaussianGenerator(seed: 1);
var floats = new float[1 << 24];
var doubles = new double[1 << 20];
generator.Fill(floats);
generator.Fill(doubles);
PrintHash<float>("normal floats", floats);
PrintHash<double>("normal doubles", doubles);

var rho = new Complex(0.5, 0.3);
foreach (string preset in (string[])["vlba", "mwa"])
{
    var correlator = Correlator.Quantized(CharacteristicCurve.Preset(preset));
    SignalPair coloured = SignalPair.Oversampled(factor: 2, rho);
    Print($"{preset}, white", new(correlator, 0.5) { Samples = 10_000, Realizations = 64, Seed = 2 });
    Print($"{preset}, with a phase", new(correlator, rho) { Samples = 10_000, Realizations = 64, Seed = 3 });
    Print($"{preset}, coloured", new(correlator, coloured) { Samples = 10_000, Realizations = 64, Seed = 4 });
    Print($"{preset}, short and coloured", new(correlator, coloured) { Samples = 16, Realizations = 64, Seed = 5 });
}

ReadOnlySpan<byte> x = MemoryMarshal.AsBytes(floats.AsSpan(0, 10_001));
ReadOnlySpan<byte> y = MemoryMarshal.AsBytes(floats.AsSpan(20_000, 10_001));
Console.WriteLine($"sum of products: {PackedSamples.SumOfProducts(x, y, weights: [-3, -1, 1, 3])}");
PrintHash<long>("joint counts", [.. PackedSamples.JointCounts(x, y, bitsPerSample: 2).Cast<long>()]);

static void Print(string name, Simulation simulation)
{
    SimulationResult result = simulation.Run();
    Console.WriteLine($"{name}: {result.Quantized.Mean:R} {result.Unquantized.Mean:R}");
}

static void PrintHash<T>(string name, ReadOnlySpan<T> values)
    where T : struct =>
    Console.WriteLine($"{name}: {Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values)))}");
