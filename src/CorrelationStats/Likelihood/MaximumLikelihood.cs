using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>The ρ that makes the data most likely, which at strong correlation is far more precise than any mean product.</summary>
/// <remarks>
/// The inputs are taken to be jointly Gaussian and the samples independent. Of several maxima the highest is returned. The standard
/// error comes from the Fisher information at the estimate, and the confidence interval from the likelihood ratio.
/// </remarks>
public static class MaximumLikelihood
{
    // In units of σ. Squares of such samples, times e^2z, stay finite.
    private const double LargestSample = 1e50;

    /// <summary>The polychoric correlation: ρ from joint counts, with the thresholds measured from their margins.</summary>
    /// <param name="jointCounts">
    /// How many pairs of real samples fell in each level of X (row) and of Y (column), lowest input first. At most 4096 levels
    /// a side, none negative. Empty levels are left out. A complex sample is two pairs.
    /// </param>
    /// <remarks>The error and the interval allow for the thresholds coming from the same samples.</remarks>
    /// <exception cref="ArgumentException">A count is negative, all are 0, or a stream is stuck in one level.</exception>
    public static RealEstimate Estimate(long[,] jointCounts)
    {
        var table = new JointTable(jointCounts);
        LevelAxis x = LevelAxis.Measured(table.XThresholds), y = LevelAxis.Measured(table.YThresholds);
        return new CountLikelihood(table, x, [.. Enumerable.Range(0, x.Levels)], y, [.. Enumerable.Range(0, y.Levels)], measuredThresholds: true).Estimate();
    }

    /// <summary>ρ from joint counts, with thresholds that are known.</summary>
    /// <param name="jointCounts">How many pairs of real samples fell in each level of <paramref name="x"/> (row) and of <paramref name="y"/> (column); none negative.</param>
    /// <param name="x">The quantizer of the first input. Its weights play no part.</param>
    /// <param name="y">The quantizer of the second input, likewise.</param>
    /// <exception cref="ArgumentException">
    /// The table does not match the curves, a count is negative or in a level of no width, all are 0, or a stream is stuck in one level.
    /// </exception>
    public static RealEstimate Estimate(long[,] jointCounts, CharacteristicCurve x, CharacteristicCurve y)
    {
        int rows = Require.NotNull(jointCounts).GetLength(0), columns = jointCounts.GetLength(1);
        if ((rows, columns) != (Require.NotNull(x).Levels, Require.NotNull(y).Levels))
        {
            throw Require.Invalid(nameof(jointCounts), $"jointCounts is {rows} by {columns}, but the quantizers have {x.Levels} by {y.Levels} levels.");
        }

        var table = new JointTable(jointCounts);
        (LevelAxis xAxis, int[] xPlaces) = LevelAxis.Of(x);
        (LevelAxis yAxis, int[] yPlaces) = LevelAxis.Of(y);
        return new CountLikelihood(table, xAxis, Place(table.XLevels, xPlaces, "first"), yAxis, Place(table.YLevels, yPlaces, "second"), measuredThresholds: false).Estimate();

        static int[] Place(int[] levels, int[] places, string stream) => Array.ConvertAll(levels, level => places[level] >= 0
            ? places[level]
            : throw Require.Invalid(nameof(jointCounts), $"jointCounts has samples in level {level} of the {stream} stream, which its thresholds let no input reach."));
    }

    /// <summary>ρ from joint counts, with the known thresholds of a correlator.</summary>
    /// <param name="jointCounts">How many pairs of real samples fell in each level of X (row) and of Y (column); none negative.</param>
    /// <param name="correlator">A quantized correlator. Its weights and products play no part.</param>
    /// <exception cref="ArgumentException">The correlator is unquantized, or the counts are refused as for two curves.</exception>
    public static RealEstimate Estimate(long[,] jointCounts, Correlator correlator) => Require.NotNull(correlator) is { X: { } x, Y: { } y }
        ? Estimate(jointCounts, x, y)
        : throw Require.Invalid(nameof(correlator), $"correlator is unquantized, but joint counts need one with levels.");

    /// <summary>ρ from unquantized real samples of zero mean and unit variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each of magnitude at most 1e50.</param>
    /// <param name="y">The second input, likewise and as long.</param>
    public static RealEstimate Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Estimate(x, y, 1, 1);

    /// <summary>ρ from unquantized real samples of zero mean and known variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each of magnitude at most 1e50 σ.</param>
    /// <param name="y">The second input, likewise and as long.</param>
    /// <param name="sigmaX">The true standard deviation of <paramref name="x"/>, in its units; above 0.</param>
    /// <param name="sigmaY">That of <paramref name="y"/>, likewise.</param>
    public static RealEstimate Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double sigmaX, double sigmaY) => FromParts(x, y, sigmaX, sigmaY, parts: 1);

    /// <summary>A real ρ from unquantized complex samples whose parts have zero mean and unit variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each part of magnitude at most 1e50.</param>
    /// <param name="y">The second input, likewise and as long. Any known phase must have been rotated out.</param>
    public static RealEstimate Estimate(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y) => Estimate(x, y, 1, 1);

    /// <summary>A real ρ from unquantized complex samples whose parts have zero mean and known variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each part of magnitude at most 1e50 σ.</param>
    /// <param name="y">The second input, likewise and as long. Any known phase must have been rotated out.</param>
    /// <param name="sigmaX">The true standard deviation of each part of <paramref name="x"/>, in its units; above 0.</param>
    /// <param name="sigmaY">That of each part of <paramref name="y"/>, likewise.</param>
    public static RealEstimate Estimate(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, double sigmaX, double sigmaY) =>
        FromParts(MemoryMarshal.Cast<Complex, double>(x), MemoryMarshal.Cast<Complex, double>(y), sigmaX, sigmaY, parts: 2);

    private static RealEstimate FromParts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double sigmaX, double sigmaY, int parts)
    {
        RequireSamples(x, Require.Positive(sigmaX), parts, nameof(x));
        RequireSamples(y, Require.Positive(sigmaY), parts, nameof(y));
        if (x.Length != y.Length)
        {
            throw Require.Invalid(nameof(y), $"y has {y.Length / parts} samples, but must have the {x.Length / parts} of x.");
        }

        CompensatedSum difference = default, sum = default;
        for (int i = 0; i < x.Length; i++)
        {
            double a = x[i] / sigmaX, b = y[i] / sigmaY;
            difference.Add((a - b) * (a - b));
            sum.Add((a + b) * (a + b));
        }

        return new SampleLikelihood(x.Length, difference.Value / x.Length, sum.Value / x.Length).Estimate();
    }

    private static void RequireSamples(ReadOnlySpan<double> values, double sigma, int parts, string name)
    {
        bool alive = false;
        double largest = Math.Min(LargestSample * sigma, double.MaxValue);
        for (int i = 0; i < values.Length; i++)
        {
            alive |= Math.Abs(values[i]) <= largest
                ? values[i] != 0
                : throw Require.OutOfRange(name, FormattableString.Invariant($"{values[i]} at sample {i / parts}"), "finite and within 1e50 standard deviations of 0");
        }

        if (!alive)
        {
            throw Require.Invalid(name, $"{name} {(values.IsEmpty ? "is empty" : "is stuck at 0")}, which says nothing of the correlation; it must have a sample that is not 0.");
        }
    }
}
