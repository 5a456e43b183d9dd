namespace CorrelationStats;

/// <summary>Widens an estimate from joint counts where it lies too near ±1 for its first-order error.</summary>
/// <remarks>
/// <para>
/// The noise shrinks towards ±1, so an estimate that falls too near the limit also gets too small an error. Its
/// interval takes the noise at each trial ρ and is not misled. So the error is raised until it accounts for the inner
/// side of a wide interval.
/// </para>
/// <para>
/// Measured thresholds also absorb some of the disagreement between the streams, which biases ρ towards ±1. With
/// s = √(2·(1 − |ρ|)), the share 2s·φ(h)/√(2π) of the N samples disagree at a threshold h. Chance thus parts the two
/// streams' thresholds there with a variance of 2s/(√(2π)·N·φ(h)), and half of that is taken from 1 − |ρ|. The mean
/// over thresholds that span W standard deviations, weighted by φ, is a bias of c·s, with c = W/(√(2π)·N). The inner
/// end of each interval is moved to the ρ that this bias would bring to it.
/// </para>
/// </remarks>
internal static class CountsNearCircle
{
    // The allowance is whole once the first-order error is this share of 1 − |ρ|. That is soon after the onset, because
    // with many levels the bias is already larger than the error there.
    private const double FullAllowance = 0.15;

    /// <summary>
    /// How much of the allowance applies: 0 where the first-order error holds, and 1 near the circle.
    /// </summary>
    public static double Allowance(double magnitude, double error)
    {
        double errorOverDistance = magnitude < 1 ? error / (1 - magnitude) : double.PositiveInfinity;
        return Math.Clamp((errorOverDistance - NearCircle.Onset) / (FullAllowance - NearCircle.Onset), 0, 1);
    }

    /// <summary>c, the scale of the bias, for thresholds that were measured from so many samples.</summary>
    public static double BiasScale(double[] xThresholds, double[] yThresholds, double samples)
    {
        double span = Math.Min(xThresholds[^1] - xThresholds[0], yThresholds[^1] - yThresholds[0]);
        return span / (Math.Sqrt(2 * Math.PI) * samples);
    }

    /// <summary>The estimate with the allowance.</summary>
    /// <param name="plain">The estimate with its first-order error.</param>
    /// <param name="biasScale">The <see cref="BiasScale"/>, or 0 if the thresholds are known.</param>
    /// <param name="deviations">The interval that the error must account for, in standard deviations.</param>
    public static RealEstimate Widen(RealEstimate plain, double biasScale, double deviations)
    {
        double magnitude = Math.Abs(plain.Rho);
        double allowance = Allowance(magnitude, plain.Error);
        if (allowance == 0)
        {
            return plain;
        }

        // Past zero the noise grows no further, so the inner end counts only that far.
        Interval wide = IntervalOf(deviations);
        double innerEnd = Math.Max(plain.Rho > 0 ? wide.Low : -wide.High, 0);
        double shortfall = Math.Max((magnitude - innerEnd) / deviations - plain.Error, 0);
        double error = Math.Min(plain.Error + allowance * shortfall, NearCircle.LargestError);
        return new(plain.Rho, error, plain.IsSaturated, IntervalOf);

        Interval IntervalOf(double z)
        {
            (double low, double high) = plain.IntervalOfDeviations(z);
            return new(low - allowance * Bias(low, biasScale), high + allowance * Bias(-high, biasScale));
        }
    }

    // The bias c·s in a measured ρ, where s belongs to the true one: s²/2 − c·s = 1 − ρ. The formula is for ρ near 1.
    // The factor ρ takes it to nothing at 0, as symmetry demands.
    private static double Bias(double rho, double scale)
    {
        double s = scale + Math.Sqrt(scale * scale + 2 * (1 - rho));
        return Math.Max(rho, 0) * Math.Min(scale * s, 1);
    }
}
