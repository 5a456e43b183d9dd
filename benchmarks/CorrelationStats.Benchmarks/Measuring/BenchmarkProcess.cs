using System.Diagnostics;
using System.Globalization;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace CorrelationStats.Benchmarks;

/// <summary>The child process that times one benchmark: as isolated as in BenchmarkDotNet's own jobs, but with no project to build.</summary>
internal static class BenchmarkProcess
{
    public const string Verb = "--time-one";

    // The runtime optimizes in two steps, each after a pause of 0.1 s.
    private const int WarmUpBatches = 6;

    public static int Width => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>Takes CLASS METHOD BITS FOLDER BATCHES SECONDS, and prints a <see cref="Measurement"/> as JSON.</summary>
    public static int Run(string[] args)
    {
        Type type = Type.GetType(args[0], throwOnError: true)!;
        MethodInfo method = type.GetMethod(args[1])!;
        int bits = int.Parse(args[2], CultureInfo.InvariantCulture), batches = int.Parse(args[4], CultureInfo.InvariantCulture);
        double seconds = double.Parse(args[5], CultureInfo.InvariantCulture);
        if (Width != bits || 8 * Vector<byte>.Count > bits)
        {
            Console.Error.WriteLine($"Asked for {bits} bits, but the runtime accelerates {Width}, and Vector<T> has {8 * Vector<byte>.Count}.");
            return 1;
        }

        (int calls, long bytes) = WarmUp(type, method, seconds);
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.DontLogOutput).WithEvaluateOverhead(false)
            .WithUnrollFactor(1).WithInvocationCount(calls).WithWarmupCount(1).WithIterationCount(batches)
            .WithOutlierMode(Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove);
        var log = new AccumulationLogger();
        IConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(log).WithArtifactsPath(args[3]).WithOptions(ConfigOptions.DisableLogFile);
        if (BenchmarkRunner.Run(type, [method], config).Reports is not [{ ResultStatistics: { } times }])
        {
            Console.Error.WriteLine(log.GetLog());
            return 1;
        }

        Console.WriteLine(JsonSerializer.Serialize(new Measurement(times.Min, method.GetCustomAttribute<BenchmarkAttribute>()!.OperationsPerInvoke, bytes)));
        return 0;
    }

    // Finds the calls that fill a batch, as the peers do, and the bytes that one allocates. BenchmarkDotNet
    // gives whole bytes an item, which rounds a small allocation in a call of many items to none.
    private static (int Calls, long Bytes) WarmUp(Type type, MethodInfo method, double seconds)
    {
        Action call = Expression.Lambda<Action>(Expression.Call(Expression.Constant(Activator.CreateInstance(type)), method)).Compile();
        call();
        int calls = 0;
        for (int batch = 0; batch < WarmUpBatches; batch++)
        {
            long start = Stopwatch.GetTimestamp();
            for (calls = 0; calls == 0 || Stopwatch.GetElapsedTime(start).TotalSeconds < seconds; calls++)
            {
                call();
            }
        }

        // The count covers all threads, so the least of three leaves out the runtime's own.
        long bytes = long.MaxValue;
        for (int i = 0; i < 3; i++)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            call();
            bytes = Math.Min(bytes, GC.GetTotalAllocatedBytes(precise: true) - before);
        }

        return (calls, bytes);
    }
}
