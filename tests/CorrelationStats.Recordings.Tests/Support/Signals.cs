using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CorrelationStats.Recordings.Tests;

/// <summary>Correlated Gaussian noise and its codes, made without the product.</summary>
internal static class Signals
{
    public static StreamPair Threads { get; } = new(new(0, 0), new(1, 0));

    /// <summary>Two real signals, each filtered to a lag-1 autocorrelation of <paramref name="memory"/>.</summary>
    public static (double[] X, double[] Y) Real(int seed, int samples, double rho, double memory = 0)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        double[] x = Filtered(random, samples, memory), y = Filtered(random, samples, memory);
        for (int i = 0; i < samples; i++)
        {
            y[i] = (rho * x[i]) + (Math.Sqrt(1 - (rho * rho)) * y[i]);
        }

        return (x, y);
    }

    /// <summary>Two white complex signals with ⟨x·y*⟩ = 2ρ, real and imaginary parts in turn.</summary>
    public static (double[] X, double[] Y) Complex(int seed, int samples, Complex rho)
    {
        (double[] x, double[] y) = Real(seed, 2 * samples, 0);
        for (int i = 0; i < x.Length; i += 2)
        {
            Complex value = (System.Numerics.Complex.Conjugate(rho) * new Complex(x[i], x[i + 1])) + (Math.Sqrt(1 - (rho.Magnitude * rho.Magnitude)) * new Complex(y[i], y[i + 1]));
            (y[i], y[i + 1]) = (value.Real, value.Imaginary);
        }

        return (x, y);
    }

    /// <summary>Offset-binary codes, with a step that suits the depth.</summary>
    public static int[] Codes(double[] signal, int bits = 2, double offset = 0)
    {
        double step = bits switch { 4 => 0.4, 8 => 0.05, _ => 1 };
        return Array.ConvertAll(signal, value => Math.Clamp((int)Math.Floor((value + offset) / step) + (1 << (bits - 1)), 0, (1 << bits) - 1));
    }

    public static long[,] JointCounts(IEnumerable<int> x, IEnumerable<int> y, int xBits = 2, int yBits = 2)
    {
        var counts = new long[1 << xBits, 1 << yBits];
        foreach ((int a, int b) in x.Zip(y))
        {
            counts[a, b]++;
        }

        return counts;
    }

    /// <summary>Threads 0 and 1, each in one frame.</summary>
    public static byte[] File(int[] x, int[] y, VdifBuilder format) => VdifBuilder.Join(format.Frame(x), (format with { Thread = 1 }).Frame(y));

    public static RecordingReport Analyze(byte[] file, params StreamPair[] pairs) => new RecordingAnalysis { Pairs = pairs }.Run(new MemoryStream(file));

    public static void ShouldEqual(this long[,] actual, long[,] expected)
    {
        (actual.GetLength(0), actual.GetLength(1)).Should().Be((expected.GetLength(0), expected.GetLength(1)));
        actual.Cast<long>().SequenceEqual(expected.Cast<long>()).Should().BeTrue("the joint counts should be those of the codes");
    }

    private static double[] Filtered(Random random, int samples, double memory)
    {
        var values = new double[samples];
        Normal.Samples(random, values, 0, 1);
        for (int i = 1; i < samples && memory != 0; i++)
        {
            values[i] = (memory * values[i - 1]) + (Math.Sqrt(1 - (memory * memory)) * values[i]);
        }

        return values;
    }
}
