using System.Collections.Immutable;

namespace CorrelationStats;

/// <summary>
/// What the state counts of one sampler say about its thresholds and about the σ and DC offset of its input.
/// </summary>
/// <remarks>
/// The samples are taken to be independent and Gaussian. σ and the offset are the maximum-likelihood fit of
/// <see cref="CharacteristicCurve.ForInput"/> to the counts, in the units of the nominal thresholds. A value that the
/// counts do not determine is null, and <see cref="State"/> says why. Immutable and safe to share between threads.
/// </remarks>
public sealed class SamplerCalibration
{
    // If all the thresholds lie within this many σ, doubles cannot resolve the widths of the levels between them.
    private const double NarrowestRange = 1e-10;

    // σ and the offset.
    private const int FittedValues = 2;

    private SamplerCalibration(CharacteristicCurve nominal, ReadOnlySpan<long> counts)
    {
        Samples = StateCounts.Total(counts);
        (double[] edges, long[] countsBetween) = WithoutLevelsOfNoWidth(nominal, counts);
        Curve = CharacteristicCurve.FromStateCounts(counts, nominal.Weights.AsSpan());
        ThresholdErrors = [.. ErrorsOf(Curve.Thresholds.AsSpan(), counts, Samples)];
        State = StateOf(countsBetween, Samples);
        if (State == SamplerState.Measured)
        {
            var fit = new InputFit(edges, countsBetween, Samples);
            (Sigma, SigmaError) = (fit.Sigma, fit.SigmaError);
            (Offset, OffsetError) = (fit.Offset, fit.OffsetError);
            (OffsetOverSigma, OffsetOverSigmaError) = (fit.Offset / fit.Sigma, fit.OffsetOverSigmaError);
            Fit = GoodnessOfFit.Of(countsBetween, fit.LevelProbabilities(), Samples, FittedValues);
        }
        else if (State == SamplerState.OneThreshold && edges[countsBetween.AsSpan().IndexOfAnyExcept(0)] == 0)
        {
            // A threshold at 0 is measured at −offset/σ. Subtracting from 0 avoids a negative zero.
            int threshold = counts.IndexOfAnyExcept(0);
            OffsetOverSigma = 0 - Curve.Thresholds[threshold];
            OffsetOverSigmaError = ThresholdErrors[threshold];
        }
    }

    /// <summary>The number of samples counted; at least 1.</summary>
    public long Samples { get; }

    /// <summary>Whether the counts determine σ and the offset, and if not, why.</summary>
    public SamplerState State { get; }

    /// <summary>The nominal weights with each threshold as measured, in units of the input's σ.</summary>
    public CharacteristicCurve Curve { get; }

    /// <summary>
    /// The standard error of each threshold of <see cref="Curve"/>, in units of σ; infinite for an infinite threshold.
    /// </summary>
    public ImmutableArray<double> ThresholdErrors { get; }

    /// <summary>The input's standard deviation in the units of the nominal thresholds, above 0.</summary>
    public double? Sigma { get; }

    /// <summary>The standard error of <see cref="Sigma"/>, in the same units; above 0.</summary>
    public double? SigmaError { get; }

    /// <summary>The input's mean, its DC offset, in the units of the nominal thresholds.</summary>
    public double? Offset { get; }

    /// <summary>The standard error of <see cref="Offset"/>, in the same units; above 0.</summary>
    public double? OffsetError { get; }

    /// <summary>
    /// The DC offset in units of σ. A single threshold at 0 determines this too, so a two-level sampler has it.
    /// </summary>
    public double? OffsetOverSigma { get; }

    /// <summary>The standard error of <see cref="OffsetOverSigma"/>, in units of σ; above 0.</summary>
    public double? OffsetOverSigmaError { get; }

    /// <summary>
    /// How well the fitted input explains the counts. Null unless four or more groups of levels each expect five
    /// samples.
    /// </summary>
    /// <remarks>The standard errors of σ and the offset assume that the fit is good.</remarks>
    public GoodnessOfFit? Fit { get; }

    /// <summary>Calibrates a sampler from the number of samples in each of its levels.</summary>
    /// <param name="nominal">
    /// The sampler as designed. Its thresholds may be in any unit: volts, steps, or the intended σ.
    /// </param>
    /// <param name="counts">The samples in each level, lowest input first: none negative and not all 0.</param>
    /// <remarks>The counts are of real values. A complex sample gives two: its real and its imaginary part.</remarks>
    /// <exception cref="ArgumentException">The counts are not as described, or lie in a level of no width.</exception>
    public static SamplerCalibration FromStateCounts(CharacteristicCurve nominal, ReadOnlySpan<long> counts)
    {
        int levels = Require.NotNull(nominal).Levels;
        if (counts.Length != levels)
        {
            throw Require.Invalid(
                nameof(counts),
                $"counts has {counts.Length} values, but must have one for each of the curve's {levels} levels.");
        }

        return new(nominal, counts);
    }

    /// <summary>
    /// σ and the offset with their errors, or else the <see cref="State"/>; the same in every culture.
    /// </summary>
    public override string ToString()
    {
        if (State == SamplerState.Measured)
        {
            return $"σ = {Text(Sigma, SigmaError)}, offset = {Text(Offset, OffsetError)}";
        }

        return OffsetOverSigma is null
            ? State.ToString()
            : $"{State}, offset/σ = {Text(OffsetOverSigma, OffsetOverSigmaError)}";

        static string Text(double? value, double? error) => WithError.Format(value!.Value, error!.Value);
    }

    // The finite, distinct thresholds, and the counts between them.
    // A level far from 0 is kept too, since the input's σ is still unknown.
    private static (double[] Edges, long[] Counts) WithoutLevelsOfNoWidth(
        CharacteristicCurve nominal, ReadOnlySpan<long> counts)
    {
        ReadOnlySpan<double> thresholds = nominal.Thresholds.AsSpan();
        var upperEdges = new double[counts.Length];
        var keptCounts = new long[counts.Length];
        int kept = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            double upperEdge = StandardNormal.Edge(thresholds, level);
            if (StandardNormal.Edge(thresholds, level - 1) < upperEdge)
            {
                upperEdges[kept] = upperEdge;
                keptCounts[kept] = counts[level];
                kept++;
            }
            else if (counts[level] > 0)
            {
                const string Reason = "the curve's thresholds give that level no width";
                throw Require.Invalid(
                    nameof(counts), $"counts[{level}] is {counts[level]}, but must be 0, since {Reason}.");
            }
        }

        // The last level's upper edge is +∞.
        return (upperEdges[..(kept - 1)], keptCounts[..kept]);
    }

    private static SamplerState StateOf(ReadOnlySpan<long> counts, long total)
    {
        int first = counts.IndexOfAnyExcept(0);
        int last = counts.LastIndexOfAnyExcept(0);
        if (last - first < 2)
        {
            return first == last ? SamplerState.Dead : SamplerState.OneThreshold;
        }

        // Pooling the inner levels leaves just the two outermost thresholds to measure.
        long inner = total - counts[0] - counts[^1];
        double[] outermost = StateCounts.Thresholds([counts[0], inner, counts[^1]], total);
        return outermost[1] - outermost[0] < NarrowestRange ? SamplerState.Overdriven : SamplerState.Measured;
    }

    // √(p·(1 − p)/N)/φ(h): the binomial error of the share p below a threshold h, over the density there.
    private static double[] ErrorsOf(ReadOnlySpan<double> thresholds, ReadOnlySpan<long> counts, long total)
    {
        var errors = new double[thresholds.Length];
        long below = 0;
        for (int i = 0; i < errors.Length; i++)
        {
            below += counts[i];
            double shareBelow = (double)below / total;
            double shareAbove = (double)(total - below) / total;
            errors[i] = double.IsFinite(thresholds[i])
                ? Math.Sqrt(shareBelow * shareAbove / total) / StandardNormal.Density(thresholds[i])
                : double.PositiveInfinity;
        }

        return errors;
    }
}
