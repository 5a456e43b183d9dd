namespace CorrelationStats.Recordings;

/// <summary>The sampler that a set of weights implies, and the input that suits it best.</summary>
/// <remarks>
/// Where the efficiency is stationary, each threshold is one and the same linear function of the mean of its two
/// weights. So the best thresholds are the midpoints of the weights, as seen by an input of some σ and offset.
/// A search over those two values finds them, however many levels there are.
/// </remarks>
internal sealed class IdealSampler
{
    // The coarse search takes σ down from twice the range of the weights, by √2 a step, to under a thousandth of it.
    private const int CoarseSteps = 24;

    // These leave 2e-7 of the bracket, so the efficiency at the peak is good to about 1e-13.
    private const int GoldenSectionSteps = 32;

    // σ and the offset are nearly independent at the peak, so a few rounds of taking them in turn are enough.
    private const int AlternatingRounds = 4;

    public IdealSampler(double[] weights, double[] defaultWeights)
    {
        // Three equal weights would leave the middle level no width, yet the sampler still fills it.
        double[] midpoints = Midpoints(weights);
        bool hasDistinctMidpoints = IsAscending(midpoints);
        double[] spacing = hasDistinctMidpoints ? weights : defaultWeights;
        double[] thresholds = Midpoints(spacing);
        Nominal = new(thresholds, weights);
        WithoutLowest = weights.Length > 4 ? new([double.NegativeInfinity, .. thresholds.AsSpan(1)], weights) : Nominal;
        (Sigma, EfficiencyAtSigma) = BestSigma(Nominal, offset: 0, Range(spacing));

        if (!IsAntisymmetric(weights))
        {
            Efficiency = BestEfficiencyWithOffset(new(midpoints, weights), Range(weights));
        }
        else
        {
            Efficiency = hasDistinctMidpoints ? EfficiencyAtSigma : QuantizerDesign.FixedWeights(weights).Merit;
        }
    }

    /// <summary>The thresholds as designed, in the units of the weights.</summary>
    public CharacteristicCurve Nominal { get; }

    /// <summary>The same for samplers of 15 or 255 levels, which leave out the lowest code to be symmetric.</summary>
    public CharacteristicCurve WithoutLowest { get; }

    /// <summary>The σ of the best input to <see cref="Nominal"/> that has no offset.</summary>
    public double Sigma { get; }

    /// <summary>The efficiency at <see cref="Sigma"/>.</summary>
    public double EfficiencyAtSigma { get; }

    /// <summary>The efficiency with the best thresholds of all.</summary>
    public double Efficiency { get; }

    /// <summary>The fraction of the efficiency that is lost if the input has this σ, and not the best one.</summary>
    public double LossAt(double sigma) => 1 - EfficiencyOf(Nominal, sigma, offset: 0) / EfficiencyAtSigma;

    /// <summary><see cref="Correlator.Efficiency"/> with one curve on both inputs.</summary>
    /// <remarks>
    /// It takes Υ′(0) as the first coefficient of the series in ρ, which costs one term for each threshold.
    /// A correlator's slope costs one for each pair of thresholds, too much for thousands of 8-bit streams.
    /// </remarks>
    public static double EfficiencyOf(CharacteristicCurve curve)
    {
        var product = new CurveSurface(curve.Steps, curve.Steps);
        return SignalToNoise.Signed(product.Coefficients(order: 1)[1], product.VarianceAtZero);
    }

    private static double EfficiencyOf(CharacteristicCurve curve, double sigma, double offset) =>
        EfficiencyOf(curve.ForInput(sigma, offset));

    private static double Range(double[] weights) => weights[^1] - weights[0];

    private static double[] Midpoints(double[] weights)
    {
        double[] midpoints = new double[weights.Length - 1];
        for (int i = 0; i < midpoints.Length; i++)
        {
            midpoints[i] = (weights[i] + weights[i + 1]) / 2;
        }

        return midpoints;
    }

    private static bool IsAscending(double[] values) =>
        Enumerable.Range(1, values.Length - 1).All(i => values[i - 1] < values[i]);

    private static bool IsAntisymmetric(double[] weights) =>
        Enumerable.Range(0, weights.Length).All(i => weights[i] == -weights[^(i + 1)]);

    // A coarse scan of ln σ brackets the peak, and a golden-section search then closes in on it.
    private static (double Sigma, double Efficiency) BestSigma(CharacteristicCurve curve, double offset, double range)
    {
        int bestStep = 0;
        double highest = double.NegativeInfinity;
        for (int step = 0; step < CoarseSteps; step++)
        {
            double efficiency = EfficiencyAt(step);
            if (efficiency > highest)
            {
                (bestStep, highest) = (step, efficiency);
            }
        }

        double peak = GoldenSection.Peak(EfficiencyAt, bestStep - 1, bestStep + 1, GoldenSectionSteps);
        return (SigmaAt(peak), EfficiencyAt(peak));

        double SigmaAt(double step) => 2 * range * Math.Pow(2, -step / 2);
        double EfficiencyAt(double step) => EfficiencyOf(curve, SigmaAt(step), offset);
    }

    private static double BestEfficiencyWithOffset(CharacteristicCurve curve, double range)
    {
        // The first guess has the weights span ±2σ.
        double sigma = range / 4;
        double efficiency = 0;
        for (int round = 0; round < AlternatingRounds; round++)
        {
            double offset = GoldenSection.Peak(AtOffset, curve.Weights[0], curve.Weights[^1], GoldenSectionSteps);
            (sigma, efficiency) = BestSigma(curve, offset, range);
        }

        return efficiency;

        double AtOffset(double offset) => EfficiencyOf(curve, sigma, offset);
    }
}
