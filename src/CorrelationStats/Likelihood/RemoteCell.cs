using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Any cell, as ∫ φ(x)·P(Y in its level | x) dx scaled by the density at its densest point.</summary>
/// <remarks>Slow, but nothing underflows or cancels: the route for outliers and for slivers.</remarks>
internal static class RemoteCell
{
    private const int MaxPanels = 200;

    public static CellValue Evaluate(in Tilt tilt, Interval x, Interval y)
    {
        if (y.High - y.Low < x.High - x.Low)
        {
            (x, y) = (y, x);
        }

        double peak = tilt.Densest(x, y).X;
        var residuals = new Interval(tilt.Residual(peak, y.Low), tilt.Residual(peak, y.High));
        double height = (y.High - y.Low) / tilt.Spread, nearest = Math.Clamp(0, residuals.Low, residuals.High);
        var down = Walk(tilt, peak, residuals, height, x.Low - peak);
        var up = Walk(tilt, peak, residuals, height, x.High - peak);
        double mass = down.Mass + up.Mass;
        return new(Constants.InvSqrt2Pi * mass, 0.5 * (peak * peak + nearest * nearest), (down.Score + up.Score) / mass);
    }

    // The integrand is log-concave, so panels walk away from its peak until they add nothing. Positions are offsets
    // from the peak, because the integrand may die within an ulp of it.
    private static (double Mass, double Score) Walk(in Tilt tilt, double peak, Interval residuals, double height, double end)
    {
        double rate = tilt.Rho / tilt.Spread, first = Math.Clamp(0, residuals.Low, residuals.High), mass = 0, score = 0, from = 0;
        for (int panel = 0; panel < MaxPanels && from != end; panel++)
        {
            double width = PanelWidth(peak + from, residuals.Low - rate * from, residuals.High - rate * from, rate), before = mass;
            width = Math.Max(width, 1e-14 * Math.Abs(from));
            double to = end > 0 ? Math.Min(from + width, end) : Math.Max(from - width, end);
            for (int n = 0; n < GaussLegendre.Points; n++)
            {
                double offset = from + (to - from) * GaussLegendre.Nodes[n], low = residuals.Low - rate * offset, high = residuals.High - rate * offset;
                double nearest = Math.Clamp(0, low, high), moved = nearest * first > 0 ? -rate * offset : nearest - first;
                var slice = NormalSlice.Of(low, high, height);
                double part = Math.Abs(to - from) * GaussLegendre.Weights[n] * slice.Mass
                    * Math.Exp(-offset * (peak + 0.5 * offset) - 0.5 * moved * (nearest + first));
                mass += part;
                score += part * (tilt.Spread * (peak + offset) * slice.Mean + tilt.Rho * slice.Deficit);
            }

            from = mass - before <= 1e-15 * mass ? end : to;
        }

        return (mass, score);
    }

    // Short enough for the integrand's slope, and for the layers where the mean of Y crosses an edge of its level.
    private static double PanelWidth(double x, double low, double high, double rate)
    {
        double slope = Math.Abs(x - rate * Math.Clamp(0, low, high)), clear = Math.Min(-low, high) - 7;
        return Math.Min(Math.Min(3, 18 / slope), Math.Max(3, clear) / rate);
    }
}
