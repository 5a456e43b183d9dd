using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>
/// The ρ that makes the data most likely. At strong correlation it is far more precise than a mean product.
/// </summary>
/// <remarks>
/// <para>
/// The inputs are taken to be jointly Gaussian and the samples independent. ρ is real in every form, so rotate out any
/// known phase before quantizing or estimating.
/// </para>
/// <para>
/// The standard error is 1/√(N·I), for N pairs of real samples and the Fisher information I at the estimate. The
/// confidence interval of k standard deviations holds every ρ whose log-likelihood is within k²/2 of the highest. Both
/// are approximate when only a few samples carry the information. For counts, an error above a tenth of 1 − |ρ| is
/// raised until two errors reach the inner end of the interval of two standard deviations.
/// </para>
/// <para>
/// Few samples, or inputs weaker than stated, can give several maxima. The highest is returned, and the interval spans
/// all that qualify. For counts, a poor fit or a small sample starts a scan of 27 values of ρ to find them.
/// </para>
/// <para>
/// Data that fit ρ = ±1 best, such as a 2 × 2 table with an empty cell, give an estimate that
/// <see cref="RealEstimate.IsSaturated"/>, with a one-sided interval that may be wide. No count is invented.
/// </para>
/// <para>
/// A pair far from the rest counts in full, even if its probability is below the smallest double. Near ρ = ±1 one such
/// pair can move the estimate by many standard errors, so flag interference first.
/// </para>
/// <para>
/// With counts in about 1000 levels a side or more, an estimate or one of its intervals can take over a second.
/// </para>
/// </remarks>
public static class MaximumLikelihood
{
    // In units of σ. The square of such a sample, times the largest exp 2z in the likelihood, is still finite.
    private const double LargestSample = 1e50;

    // The likelihood holds the measured thresholds fixed, so when few samples disagree it trusts them more than a mean
    // product does. In simulation, its intervals need this many times the allowance for their bias.
    private const double ThresholdBiasFactor = 1.5;

    // Near ±1 the error accounts for this interval. With a narrower one, two errors cover under 90% of the time.
    private const double ErrorDeviations = 2;

    /// <summary>The polychoric correlation: ρ from joint counts, with thresholds measured from their margins.</summary>
    /// <param name="jointCounts">
    /// How many pairs of real samples fell in each level of X (row) and of Y (column), lowest input first. At most 4096
    /// levels a side, and no negative count. Levels with no samples are left out.
    /// </param>
    /// <remarks>
    /// <para>
    /// A complex sample adds two counts: one for the pair of real parts and one for the pair of imaginary parts. This
    /// is the two-step estimate, as in <c>polychor</c> of R's polycor. The error and the interval allow, by the delta
    /// method, for the thresholds coming from the same samples. That scales the variance, and the drop in
    /// log-likelihood that bounds the interval, by the same factor.
    /// </para>
    /// <para>
    /// <see cref="VanVleckCorrection.EstimateFromCounts"/> has most of the same gain. For four levels with v₀ = 1 and
    /// n = 3 at ρ = 0.9, its error over N pairs is 0.3017/√N, against 0.2991/√N here. What is said there of the bias
    /// from measured thresholds holds here too. With about as many occupied levels as samples, the intervals cover only
    /// some 85% of the time, and that method is the better one.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A count is negative, all are 0, or a stream is stuck in one level.
    /// </exception>
    public static RealEstimate Estimate(long[,] jointCounts)
    {
        var table = new JointTable(jointCounts);
        LevelAxis x = LevelAxis.Measured(table.XThresholds);
        LevelAxis y = LevelAxis.Measured(table.YThresholds);
        int[] rows = [.. Enumerable.Range(0, x.Levels)];
        int[] columns = [.. Enumerable.Range(0, y.Levels)];
        var likelihood = new CountLikelihood(table, x, rows, y, columns, measuredThresholds: true);
        double biasScale = CountsNearCircle.BiasScale(table.XThresholds, table.YThresholds, table.Total);
        return CountsNearCircle.Widen(likelihood.Estimate(), ThresholdBiasFactor * biasScale, ErrorDeviations);
    }

    /// <summary>ρ from joint counts, with thresholds that are known.</summary>
    /// <param name="jointCounts">
    /// How many pairs of real samples fell in each level of X (row) and of Y (column), lowest input first; none
    /// negative. A level with no samples counts as a measured zero.
    /// </param>
    /// <param name="x">The quantizer of the first input, whose levels are the rows. Its weights play no part.</param>
    /// <param name="y">The quantizer of the second input, whose levels are the columns.</param>
    /// <remarks>A complex sample adds two counts: one for the real parts and one for the imaginary parts.</remarks>
    /// <exception cref="ArgumentException">
    /// The table does not match the curves, a count is negative or in a level of no width, all are 0, or a stream is
    /// stuck in one level.
    /// </exception>
    public static RealEstimate Estimate(long[,] jointCounts, CharacteristicCurve x, CharacteristicCurve y)
    {
        Require.NotNull(jointCounts);
        Require.NotNull(x);
        Require.NotNull(y);
        int rows = jointCounts.GetLength(0);
        int columns = jointCounts.GetLength(1);
        if (rows != x.Levels || columns != y.Levels)
        {
            throw Require.Invalid(
                nameof(jointCounts),
                $"jointCounts is {rows} by {columns}, but the quantizers have {x.Levels} by {y.Levels} levels.");
        }

        var table = new JointTable(jointCounts);
        (LevelAxis xAxis, int[] xIndices) = LevelAxis.Of(x);
        (LevelAxis yAxis, int[] yIndices) = LevelAxis.Of(y);
        int[] rowsOnAxis = Array.ConvertAll(table.XLevels, level => IndexOnAxis(level, xIndices, "first"));
        int[] columnsOnAxis = Array.ConvertAll(table.YLevels, level => IndexOnAxis(level, yIndices, "second"));
        var likelihood = new CountLikelihood(table, xAxis, rowsOnAxis, yAxis, columnsOnAxis, measuredThresholds: false);
        return CountsNearCircle.Widen(likelihood.Estimate(), biasScale: 0, ErrorDeviations);

        static int IndexOnAxis(int level, int[] indices, string stream)
        {
            if (indices[level] < 0)
            {
                const string Why = "which its thresholds let no input reach";
                throw Require.Invalid(
                    nameof(jointCounts), $"jointCounts has samples in level {level} of the {stream} stream, {Why}.");
            }

            return indices[level];
        }
    }

    /// <summary>ρ from joint counts, with the known thresholds of a correlator.</summary>
    /// <param name="jointCounts">
    /// How many pairs of real samples fell in each level of X (row) and of Y (column), lowest input first; none
    /// negative. A level with no samples counts as a measured zero.
    /// </param>
    /// <param name="correlator">A quantized correlator. Its weights and products play no part.</param>
    /// <remarks>A complex sample adds two counts: one for the real parts and one for the imaginary parts.</remarks>
    /// <exception cref="ArgumentException">
    /// The correlator is unquantized, or the counts are refused as for two curves.
    /// </exception>
    public static RealEstimate Estimate(long[,] jointCounts, Correlator correlator)
    {
        if (Require.NotNull(correlator) is not { X: { } x, Y: { } y })
        {
            throw Require.Invalid(
                nameof(correlator), $"correlator is unquantized, but joint counts need one with levels.");
        }

        return Estimate(jointCounts, x, y);
    }

    /// <summary>ρ from unquantized real samples of zero mean and unit variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each of magnitude at most 1e50.</param>
    /// <param name="y">The second input, likewise and as long.</param>
    /// <remarks>The variance is taken as known, not measured. If it is not 1, use the form that takes each σ.</remarks>
    public static RealEstimate Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Estimate(x, y, 1, 1);

    /// <summary>ρ from unquantized real samples of zero mean and known variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each of magnitude at most 1e50 σ.</param>
    /// <param name="y">The second input, likewise and as long.</param>
    /// <param name="sigmaX">The true standard deviation of <paramref name="x"/>, in its units; above 0.</param>
    /// <param name="sigmaY">That of <paramref name="y"/>, likewise.</param>
    public static RealEstimate Estimate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double sigmaX, double sigmaY) =>
        FromSamples(x, y, sigmaX, sigmaY, partsPerSample: 1);

    /// <summary>A real ρ from unquantized complex samples whose parts have zero mean and unit variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each part of magnitude at most 1e50.</param>
    /// <param name="y">The second input, likewise and as long. Any known phase must have been rotated out.</param>
    /// <remarks>
    /// The real and the imaginary part each have variance 1, so ⟨|x|²⟩ = 2, as in Gwinn (2004), eqs. 1 and 3. For
    /// samples with ⟨|x|²⟩ = 1, use the form that takes each σ, and pass 1/√2.
    /// </remarks>
    public static RealEstimate Estimate(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y) => Estimate(x, y, 1, 1);

    /// <summary>A real ρ from unquantized complex samples whose parts have zero mean and known variance.</summary>
    /// <param name="x">The first input: at least one sample, not all 0, each part of magnitude at most 1e50 σ.</param>
    /// <param name="y">The second input, likewise and as long. Any known phase must have been rotated out.</param>
    /// <param name="sigmaX">The true standard deviation of each part of <paramref name="x"/>; above 0.</param>
    /// <param name="sigmaY">That of each part of <paramref name="y"/>, likewise.</param>
    /// <remarks>Each σ is that of the real part alone, √(⟨|x|²⟩/2), in the units of the samples.</remarks>
    public static RealEstimate Estimate(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, double sigmaX, double sigmaY)
    {
        // At a real ρ, the real parts and the imaginary parts are two independent pairs: Gwinn (2004), eq. 8.
        ReadOnlySpan<double> xParts = MemoryMarshal.Cast<Complex, double>(x);
        ReadOnlySpan<double> yParts = MemoryMarshal.Cast<Complex, double>(y);
        return FromSamples(xParts, yParts, sigmaX, sigmaY, partsPerSample: 2);
    }

    // `partsPerSample` serves only the error messages, which count samples as the caller does.
    private static RealEstimate FromSamples(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, double sigmaX, double sigmaY, int partsPerSample)
    {
        RequireSamples(x, Require.Positive(sigmaX), partsPerSample, nameof(x));
        RequireSamples(y, Require.Positive(sigmaY), partsPerSample, nameof(y));
        if (x.Length != y.Length)
        {
            throw Require.Invalid(
                nameof(y),
                $"y has {y.Length / partsPerSample} samples, but must have the {x.Length / partsPerSample} of x.");
        }

        CompensatedSum squaredDifferences = default;
        CompensatedSum squaredSums = default;
        for (int i = 0; i < x.Length; i++)
        {
            double a = x[i] / sigmaX;
            double b = y[i] / sigmaY;
            squaredDifferences.Add((a - b) * (a - b));
            squaredSums.Add((a + b) * (a + b));
        }

        int pairs = x.Length;
        return new SampleLikelihood(pairs, squaredDifferences.Value / pairs, squaredSums.Value / pairs).Estimate();
    }

    private static void RequireSamples(ReadOnlySpan<double> values, double sigma, int partsPerSample, string name)
    {
        double largest = Math.Min(LargestSample * sigma, double.MaxValue);
        bool anyNonzero = false;
        for (int i = 0; i < values.Length; i++)
        {
            // NaN fails the comparison too.
            bool inRange = Math.Abs(values[i]) <= largest;
            if (!inRange)
            {
                string found = FormattableString.Invariant($"{values[i]} at sample {i / partsPerSample}");
                throw Require.OutOfRange(name, found, "finite and within 1e50 standard deviations of 0");
            }

            anyNonzero |= values[i] != 0;
        }

        if (!anyNonzero)
        {
            string fault = values.IsEmpty ? "is empty" : "is stuck at 0";
            throw Require.Invalid(
                name, $"{name} {fault}, which says nothing of the correlation; it must have a sample that is not 0.");
        }
    }
}
