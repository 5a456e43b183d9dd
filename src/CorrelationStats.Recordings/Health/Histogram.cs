namespace CorrelationStats.Recordings;

/// <summary>The counts of one stream by level, and the Gaussian input that explains them best.</summary>
internal sealed class Histogram
{
    // Pearson's test pools levels until each group expects this many samples.
    private const double FewestInGroup = 5;

    private readonly CharacteristicCurve _nominal;
    private SamplerCalibration? _calibration;

    public Histogram(CodeBook codes, long[] stateCounts)
    {
        Counts = codes.ByLevel(stateCounts);
        foreach (long count in Counts)
        {
            (Values, States) = (Values + count, States + Math.Sign(count));
        }

        _nominal = Counts[0] == 0 ? codes.Ideal.WithoutLowest : codes.Ideal.Nominal;
        Input = States < 2 ? default : InputEstimate.Quick(_nominal.Thresholds.AsSpan(), Counts, Values) ?? InputEstimate.Of(Calibration);
    }

    public long[] Counts { get; }

    public long Values { get; }

    /// <summary>How many states occur.</summary>
    public int States { get; }

    public InputEstimate Input { get; }

    /// <summary>Made when first needed, and only of a histogram that has values. Threads that race get equal answers.</summary>
    public SamplerCalibration Calibration => _calibration ??= SamplerCalibration.FromStateCounts(_nominal, Counts);

    /// <summary>The errors of the measured thresholds: the binomial error of the share below each, over the density there.</summary>
    public double[] ErrorsOf(ReadOnlySpan<double> thresholds)
    {
        double[] errors = new double[thresholds.Length];
        long below = 0;
        for (int i = 0; i < errors.Length; i++)
        {
            below += Counts[i];
            errors[i] = double.IsFinite(thresholds[i])
                ? Math.Sqrt(Math.Tau * below * (Values - below) / Values) / Values * Math.Exp(0.5 * thresholds[i] * thresholds[i])
                : double.PositiveInfinity;
        }

        return errors;
    }

    /// <summary>The share of the samples that an input of this σ, and this offset in σ, puts in each level.</summary>
    public double[] Shares(double sigma, double offset)
    {
        ReadOnlySpan<double> edges = _nominal.Thresholds.AsSpan();
        double[] shares = new double[Counts.Length];
        double below = 0;
        for (int level = 0; level < shares.Length; level++)
        {
            double next = level < edges.Length ? WeakSignal.ShareBelow(edges[level] / sigma - offset) : 1;
            (shares[level], below) = (next - below, next);
        }

        return shares;
    }

    /// <summary>Cheap upper bounds on the misplaced share of <see cref="GoodnessOfFit"/>, and on its χ² less the degrees of freedom.</summary>
    /// <remarks>They hold because merging groups raises neither, and the test only merges further.</remarks>
    public (double Misplaced, double Excess) MisfitBounds(double[] shares)
    {
        double misplaced = 0, chiSquared = 0, observed = 0, expected = 0;
        int freedom = -3;
        for (int level = 0; level < shares.Length; level++)
        {
            misplaced += Math.Abs((double)Counts[level] / Values - shares[level]) / 2;
            (observed, expected) = (observed + Counts[level], expected + Values * shares[level]);
            if (expected >= FewestInGroup || (level == shares.Length - 1 && observed + expected > 0))
            {
                chiSquared += (observed - expected) * (observed - expected) / expected;
                (freedom, observed, expected) = (freedom + (expected >= FewestInGroup ? 1 : 0), 0, 0);
            }
        }

        return (misplaced, chiSquared - freedom);
    }
}
