namespace CorrelationStats.Recordings;

/// <summary>The sampler that a set of weights implies, and the input that suits it best.</summary>
/// <remarks>
/// Where the efficiency is stationary, each threshold is one and the same linear function of the mean of its two weights. So the best
/// thresholds are the midpoints of the weights, seen by an input of some σ and offset, and a search over those two finds them.
/// </remarks>
internal sealed class IdealSampler
{
    // The coarse search runs down from twice the range of the weights in steps of √2.
    private const int CoarseSteps = 24, GoldenSteps = 32, Rounds = 4;

    public IdealSampler(double[] weights, double[] defaultWeights)
    {
        // Three equal weights would leave a level no width, yet the sampler still fills it.
        double[] midpoints = Midpoints(weights);
        bool isDistinct = true, isAntisymmetric = true;
        for (int i = 0; i < weights.Length; i++)
        {
            isDistinct &= i == 0 || i == midpoints.Length || midpoints[i - 1] < midpoints[i];
            isAntisymmetric &= weights[i] == -weights[^(i + 1)];
        }

        double[] thresholds = isDistinct ? midpoints : Midpoints(defaultWeights);
        Nominal = new(thresholds, weights);
        WithoutLowest = weights.Length > 4 ? new([double.NegativeInfinity, .. thresholds.AsSpan(1)], weights) : Nominal;
        (Sigma, SigmaEfficiency) = BestSigma(Nominal, 0, Span(isDistinct ? weights : defaultWeights));
        Efficiency = isAntisymmetric && isDistinct ? SigmaEfficiency
            : isAntisymmetric ? QuantizerDesign.FixedWeights(weights).Merit
            : BestWithOffset(new(midpoints, weights), Span(weights));
    }

    /// <summary>The thresholds as designed, in the units of the weights.</summary>
    public CharacteristicCurve Nominal { get; }

    /// <summary>The same for the 15 or 255 levels of samplers that leave out the lowest code to be symmetric.</summary>
    public CharacteristicCurve WithoutLowest { get; }

    /// <summary>The σ of the best input to <see cref="Nominal"/> that has no offset.</summary>
    public double Sigma { get; }

    /// <summary>The efficiency at <see cref="Sigma"/>.</summary>
    public double SigmaEfficiency { get; }

    /// <summary>The efficiency with the best thresholds of all.</summary>
    public double Efficiency { get; }

    private static double Span(double[] weights) => weights[^1] - weights[0];

    private static double[] Midpoints(double[] weights)
    {
        double[] midpoints = new double[weights.Length - 1];
        for (int i = 0; i < midpoints.Length; i++)
        {
            midpoints[i] = (weights[i] + weights[i + 1]) / 2;
        }

        return midpoints;
    }

    private static (double Sigma, double Efficiency) BestSigma(CharacteristicCurve curve, double offset, double span)
    {
        (int best, double highest) = (0, -1);
        for (int step = 0; step < CoarseSteps; step++)
        {
            double efficiency = At(step);
            (best, highest) = efficiency > highest ? (step, efficiency) : (best, highest);
        }

        double peak = GoldenSection.Peak(At, best - 1, best + 1, GoldenSteps);
        return (SigmaAt(peak), At(peak));

        double SigmaAt(double step) => 2 * span * Math.Pow(2, -step / 2);
        double At(double step) => WeakSignal.Efficiency(curve, SigmaAt(step), offset);
    }

    // σ and the offset are nearly independent at the peak, so taking them in turn converges at once.
    private static double BestWithOffset(CharacteristicCurve curve, double span)
    {
        (double sigma, double offset, double efficiency) = (span / 4, 0, 0);
        for (int round = 0; round < Rounds; round++)
        {
            offset = GoldenSection.Peak(tried => WeakSignal.Efficiency(curve, sigma, tried), curve.Weights[0], curve.Weights[^1], GoldenSteps);
            (sigma, efficiency) = BestSigma(curve, offset, span);
        }

        return efficiency;
    }
}
