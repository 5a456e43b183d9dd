namespace CorrelationStats;

/// <summary>A log-likelihood in z = atanh ρ, and the estimate and likelihood-ratio interval that follow from its peaks.</summary>
internal abstract class Likelihood
{
    // The longest step of a search in z. A valley and the peak beyond it take more room than this.
    protected const double Stride = 0.5;

    /// <summary>The number of pairs of real samples.</summary>
    protected abstract double Samples { get; }

    /// <summary>ln L, up to a constant.</summary>
    protected abstract double Height(double z);

    /// <summary>d ln L/dz.</summary>
    protected abstract double Score(double z);

    /// <summary>The factor by which the variance exceeds the inverse of the curvature.</summary>
    protected virtual double Inflation(double z) => 1;

    /// <summary>The estimate at the highest peak.</summary>
    /// <param name="best">Its z.</param>
    /// <param name="peaks">Every local maximum that could lie within an interval.</param>
    /// <param name="information">The Fisher information about z of one pair, there.</param>
    /// <param name="inflation"><see cref="Inflation"/> there.</param>
    protected RealEstimate EstimateAt(double best, double[] peaks, double information, double inflation)
    {
        double rho = Math.Tanh(best), deviation = Math.Sqrt(inflation / (Samples * information));
        bool saturated = Math.Abs(rho) == 1;
        if (saturated)
        {
            // The limit itself says nothing of the inflation, so it is taken where the interval ends.
            int inwards = -Math.Sign(best);
            double end = End(best, peaks, inwards, drop: 0.5, Stride);
            inflation = Inflation(end);
            end = inflation == 1 ? end : End(best, peaks, inwards, 0.5 * inflation, Stride);
            return new(rho, 2 / (1 + Math.Exp(-2 * inwards * end)), true, Within);
        }

        // An error wider than the range of ρ means that the curvature is no guide.
        double spread = new Tilt(best).Spread, error = spread * spread * deviation;
        if (!(error <= 1))
        {
            Interval interval = Within(1);
            error = (interval.High - interval.Low) / 2;
        }

        return new(rho, error, false, Within);

        Interval Within(double deviations)
        {
            double drop = 0.5 * inflation * deviations * deviations, step = !saturated && deviations * deviation < Stride / 1.1 ? 1.1 * deviations * deviation : Stride;
            double low = End(best, peaks, -1, drop, step), high = End(best, peaks, 1, drop, step);

            // Rounded outwards, so that an interval narrower than an ulp still has a width.
            return new(Math.Max(Math.BitDecrement(Math.Tanh(low)), -1), Math.Min(Math.BitIncrement(Math.Tanh(high)), 1));
        }
    }

    // The outermost z, on one side, at which ln L is within `drop` of its highest.
    private double End(double best, double[] peaks, int direction, double drop, double step)
    {
        double from = best, room = drop;
        foreach (double peak in peaks)
        {
            double left = direction * (peak - from) > 0 ? drop + Height(peak) - Height(best) : 0;
            (from, room) = left > 0 ? (peak, left) : (from, room);
        }

        double height = Height(from);
        for (step = Math.Max(step, 1e-14); direction * from < Tilt.Limit; step = Math.Min(2 * step, Stride))
        {
            double to = Math.Clamp(from + direction * step, -Tilt.Limit, Tilt.Limit), left = room + Rise(from, height, to, out double next);
            if (left <= 0)
            {
                return Root.Find((from, height, room), (start, z) => start.room + Rise(start.from, start.height, z, out _), from, room, to, left, 1e-9 * step);
            }

            (from, height, room) = (to, next, left);
        }

        return from;
    }

    // Past about 1e9 samples the difference of two heights is lost in their rounding, and the score is integrated instead.
    private double Rise(double from, double fromHeight, double to, out double toHeight)
    {
        toHeight = Height(to);
        if (Math.Max(Samples, Math.Abs(fromHeight)) < 1e9)
        {
            return toHeight - fromHeight;
        }

        double first = Score(from), last = Score(to), sum = 0;
        if ((Math.Abs(first) + Math.Abs(last)) * Math.Abs(to - from) < 1e-6 || Math.Abs(to - from) < 1e-4)
        {
            return (to - from) * (first + last) / 2;
        }

        for (int n = 0; n < GaussLegendre.Points; n++)
        {
            sum += GaussLegendre.Weights[n] * Score(from + (to - from) * GaussLegendre.Nodes[n]);
        }

        return (to - from) * sum;
    }
}
