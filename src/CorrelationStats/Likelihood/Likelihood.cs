namespace CorrelationStats;

/// <summary>A likelihood L in Fisher's z = atanh ρ, and the estimate and interval that follow from its peaks.</summary>
/// <remarks>
/// A subclass supplies ln L and finds its peaks. The standard error of z is √(f/(N·I)), where I is the Fisher
/// information of one pair and f the <see cref="VarianceInflation"/>. The interval of k standard deviations is the
/// likelihood-ratio interval: it spans every z at which ln L is within f·k²/2 of its maximum. The work is done in z
/// because ln L is close to a parabola there, even when ρ is next to ±1.
/// </remarks>
internal abstract class Likelihood
{
    /// <summary>The longest step of a search in z. A valley and the peak beyond it take more room than this.</summary>
    protected const double MaxStep = 0.5;

    /// <summary>A step aims 10% beyond where a root is expected, so that it is likely to bracket the root.</summary>
    protected const double Overshoot = 1.1;

    // At one standard deviation, a parabolic ln L is this far below its peak.
    private const double OneSigmaDrop = 0.5;

    // The shortest step that still changes a z as large as FisherZ.Max.
    private const double MinStep = 1e-14;

    // The end of an interval is found to this fraction of the step that brackets it.
    private const double EndTolerance = 1e-9;

    // From this many pairs on, or this large a |ln L|, rounding spoils the difference of two values of ln L.
    private const double LargeLogLikelihood = 1e9;

    // The trapezoid rule is enough for the integral of the score if the result is this small, or the step this short.
    private const double TrapezoidMaxChange = 1e-6;
    private const double TrapezoidMaxStep = 1e-4;

    /// <summary>N, the number of pairs of real samples.</summary>
    protected abstract double Pairs { get; }

    /// <summary>ln L, up to a constant.</summary>
    protected abstract double LogLikelihood(double z);

    /// <summary>The score, d ln L/dz.</summary>
    protected abstract double Score(double z);

    /// <summary>The factor by which the estimate's variance exceeds 1/(N·I).</summary>
    protected virtual double VarianceInflation(double z) => 1;

    /// <summary>The estimate at the highest peak.</summary>
    /// <param name="best">The z of that peak.</param>
    /// <param name="peaks">Every local maximum that could lie within an interval.</param>
    /// <param name="information">The Fisher information about z of one pair, at <paramref name="best"/>.</param>
    /// <param name="inflation"><see cref="VarianceInflation"/> at <paramref name="best"/>.</param>
    protected RealEstimate EstimateAt(double best, double[] peaks, double information, double inflation)
    {
        double rho = Math.Tanh(best);
        if (Math.Abs(rho) == 1)
        {
            return SaturatedEstimate(best, peaks);
        }

        // dρ/dz = s² turns the error of z into that of ρ.
        double errorOfZ = Math.Sqrt(inflation / (Pairs * information));
        double s = new FisherZ(best).ConditionalSigma;
        double error = s * s * errorOfZ;

        // An error above 1, or none at all, means that the curvature at the peak is no guide to the width.
        if (error > 1 || double.IsNaN(error))
        {
            Interval oneSigma = Within(1);
            error = (oneSigma.High - oneSigma.Low) / 2;
        }

        return new RealEstimate(rho, error, false, Within);

        Interval Within(double sigmas)
        {
            double firstStep = sigmas * errorOfZ < MaxStep / Overshoot ? Overshoot * sigmas * errorOfZ : MaxStep;
            return RatioInterval(best, peaks, OneSigmaDrop * inflation * sigmas * sigmas, firstStep);
        }
    }

    // At ρ = ±1 there is no curvature to use, so the error is the width of the one-sided interval of one σ.
    private RealEstimate SaturatedEstimate(double best, double[] peaks)
    {
        int inwards = -Math.Sign(best);
        double end = IntervalEnd(best, peaks, inwards, OneSigmaDrop, MaxStep);

        // The inflation is not defined at ρ = ±1 either. It is taken where the interval ends.
        double inflation = VarianceInflation(end);
        if (inflation != 1)
        {
            end = IntervalEnd(best, peaks, inwards, OneSigmaDrop * inflation, MaxStep);
        }

        // The distance of tanh(end) from ±1, in a form that does not cancel.
        double width = 2 / (1 + Math.Exp(-2 * inwards * end));
        return new RealEstimate(Math.Tanh(best), width, true, Within);

        Interval Within(double sigmas) =>
            RatioInterval(best, peaks, OneSigmaDrop * inflation * sigmas * sigmas, MaxStep);
    }

    // The range of ρ that spans every point at which ln L is within `drop` of its maximum.
    private Interval RatioInterval(double best, double[] peaks, double drop, double firstStep)
    {
        double low = Math.Tanh(IntervalEnd(best, peaks, direction: -1, drop, firstStep));
        double high = Math.Tanh(IntervalEnd(best, peaks, direction: 1, drop, firstStep));

        // The ends are rounded outwards, so that an interval narrower than the spacing of doubles still has a width.
        return new Interval(Math.Max(Math.BitDecrement(low), -1), Math.Min(Math.BitIncrement(high), 1));
    }

    // The outermost z, on one side, at which ln L is within `drop` of its maximum.
    // A "margin" is how far ln L lies above that cutoff, so the end is where the margin falls to 0.
    private double IntervalEnd(double best, double[] peaks, int direction, double drop, double firstStep)
    {
        // Start from the outermost peak that is above the cutoff.
        double from = best;
        double margin = drop;
        foreach (double peak in peaks)
        {
            bool isFartherOut = direction * (peak - from) > 0;
            double peakMargin = isFartherOut ? drop + LogLikelihood(peak) - LogLikelihood(best) : 0;
            if (peakMargin > 0)
            {
                from = peak;
                margin = peakMargin;
            }
        }

        // Go outwards in doubling steps until one crosses the cutoff, then find the crossing within that step.
        double logAtFrom = LogLikelihood(from);
        double step = Math.Max(firstStep, MinStep);
        while (direction * from < FisherZ.Max)
        {
            double to = Math.Clamp(from + direction * step, -FisherZ.Max, FisherZ.Max);
            double logAtTo = LogLikelihood(to);
            double marginAtTo = margin + LogLikelihoodChange(from, logAtFrom, to, logAtTo);
            if (marginAtTo <= 0)
            {
                return Root.Find(this, MarginAt, from, margin, to, marginAtTo, EndTolerance * step);
            }

            from = to;
            logAtFrom = logAtTo;
            margin = marginAtTo;
            step = Math.Min(2 * step, MaxStep);
        }

        return from;

        double MarginAt(Likelihood self, double z) =>
            margin + self.LogLikelihoodChange(from, logAtFrom, z, self.LogLikelihood(z));
    }

    // ln L(to) − ln L(from). Where the two values are too large to subtract, this is found as ∫ score dz.
    private double LogLikelihoodChange(double from, double logAtFrom, double to, double logAtTo)
    {
        if (Math.Max(Pairs, Math.Abs(logAtFrom)) < LargeLogLikelihood)
        {
            return logAtTo - logAtFrom;
        }

        double step = to - from;
        double firstScore = Score(from);
        double lastScore = Score(to);
        double roughChange = (Math.Abs(firstScore) + Math.Abs(lastScore)) * Math.Abs(step);
        if (roughChange < TrapezoidMaxChange || Math.Abs(step) < TrapezoidMaxStep)
        {
            return step * (firstScore + lastScore) / 2;
        }

        double meanScore = 0;
        for (int n = 0; n < GaussLegendre.Points; n++)
        {
            meanScore += GaussLegendre.Weights[n] * Score(from + step * GaussLegendre.Nodes[n]);
        }

        return step * meanScore;
    }
}
