using System.Linq.Expressions;
using System.Text.Json;

namespace CorrelationStats.Benchmarks;

/// <summary>Our benchmarks, each timed once, when a row first asks for it.</summary>
internal sealed class Suite(Options options, Workspace workspace)
{
    private readonly Dictionary<(Type, string, int), Lazy<Measurement>> _results = [];

    /// <summary>The benchmark that <paramref name="call"/> names, at the machine's widest vectors or at <paramref name="bits"/>.</summary>
    public Lazy<Measurement> Of<T>(Expression<Action<T>> call, int? bits = null)
    {
        (Type Class, string Method, int Bits) key = (typeof(T), ((MethodCallExpression)call.Body).Method.Name, bits ?? BenchmarkProcess.Width);
        _results.TryAdd(key, new(() => Measure(key.Class, key.Method, key.Bits)));
        return _results[key];
    }

    // Switching AVX-512 off takes its masks and extra registers too, as narrower hardware would. Switching AVX2 off
    // would also take the fused multiply-add, which the 128-bit hardware that matters (Arm) has.
    private static (string, string)[] Switches(int bits) =>
        bits == BenchmarkProcess.Width ? [] : [("DOTNET_EnableAVX512", "0"), ("DOTNET_PreferredVectorBitWidth", $"{bits}")];

    private Measurement Measure(Type type, string method, int bits)
    {
        if (bits > BenchmarkProcess.Width)
        {
            throw new SkippedException($".NET accelerates no {bits}-bit vectors on this machine");
        }

        string[] command = [Command.Dotnet, type.Assembly.Location, BenchmarkProcess.Verb, type.FullName!, method, $"{bits}", workspace.Temporary("artifacts"), .. options.Timing];
        return JsonSerializer.Deserialize<Measurement>(Command.Run(command, Switches(bits)).Split('\n')[^1])!;
    }
}
