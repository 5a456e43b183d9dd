using System.Text.Json.Nodes;
using CorrelationStats.Recordings.Tests;

namespace CorrelationStats.Cli.Tests;

/// <summary>Makes recordings of seeded noise, and runs <c>analyze</c> on them.</summary>
internal static class Analyzing
{
    public const int SamplesPerFrame = 256, FrameBytes = 32 + SamplesPerFrame / 4;

    public static Outcome Analyze(this Sandbox sandbox, byte[] recording, string options = "")
    {
        File.WriteAllBytes(sandbox.PathOf("a.vdif"), recording);
        return sandbox.Run($"analyze a.vdif {options}");
    }

    public static double[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()))];
    }

    public static int[] TwoBits(IEnumerable<double> voltages) => [.. voltages.Select(v => v < -0.98 ? 0 : v < 0 ? 1 : v < 0.98 ? 2 : 3)];

    /// <summary>The two-bit codes of two signals with the given ρ.</summary>
    public static (int[] X, int[] Y) Correlated(int frames, double rho = 0.5)
    {
        double[] x = Noise(frames * SamplesPerFrame, 1), other = Noise(x.Length, 2);
        return (TwoBits(x), TwoBits(x.Zip(other, (a, b) => rho * a + Math.Sqrt(1 - rho * rho) * b)));
    }

    public static List<byte[]> Frames(int[] codes, int thread, int framesPerSecond = 1 << 24) =>
        new VdifBuilder { Thread = thread }.Frames(codes, SamplesPerFrame, framesPerSecond);

    public static byte[] TwoThreads(int[] x, int[] y) => VdifBuilder.Interleave(Frames(x, 0), Frames(y, 1));

    public static long[] Longs(this JsonNode? array) => [.. array!.AsArray().Select(item => (long)item!)];

    public static JsonNode Stream(this JsonNode json, string id) => json["streams"]!.AsArray().Single(stream => (string)stream!["id"]! == id)!;

    public static JsonNode Pair(this JsonNode json) => json["pairs"]!.AsArray().Single()!;

    public static long[] Histogram(IEnumerable<int> codes, int levels = 4) => [.. Enumerable.Range(0, levels).Select(level => codes.LongCount(code => code == level))];

    /// <summary>The mean product of two-bit codes with the weights ±1 and ±<paramref name="high"/>.</summary>
    public static double MeanProduct(IEnumerable<int> x, IEnumerable<int> y, double high = 3.3359)
    {
        double[] weights = [-high, -1, 1, high];
        return x.Zip(y, (a, b) => weights[a] * weights[b]).Average();
    }
}
