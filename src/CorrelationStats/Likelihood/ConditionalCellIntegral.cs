using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Any cell, by conditioning on one input: p = ∫ φ(x)·P(Y is in its level | x) dx.</summary>
/// <remarks>
/// <para>
/// At a given x the residual W = (Y − ρx)/s is a unit normal, so the inner probability is that of a
/// <see cref="TruncatedNormal"/>. The cell's score is the mean of s·x·W + ρ·(1 − W²) over the cell.
/// </para>
/// <para>
/// The integrand is positive and is scaled by the highest density in the cell, so nothing cancels or underflows.
/// The method is slow, and serves the cells that the others cannot: those far from the diagonal, and long thin ones.
/// </para>
/// </remarks>
internal static class ConditionalCellIntegral
{
    // A guard against an endless loop. The integration normally ends when a panel adds nothing.
    private const int MaxPanels = 200;

    // A panel that adds less than this fraction is lost in the rounding of the sum.
    private const double NegligibleFraction = 1e-15;

    // A panel is at least this fraction of its distance from the peak, so that rounding cannot stop the progress.
    private const double LeastRelativeWidth = 1e-14;

    // What one Gauss–Legendre panel may cover: so many standard deviations of a Gaussian, and so much change in the
    // logarithm of an exponential. Larger values trade accuracy for speed.
    private const double MaxPanelSigmas = 3;
    private const double MaxLogChange = 18;

    // An edge of the level that is this many standard deviations from the mean of Y cuts off only about 1e-12.
    private const double EdgeSigmas = 7;

    public static CellValue Evaluate(in FisherZ correlation, Interval x, Interval y)
    {
        // The density is symmetric in x and y, so the numerical integral may run along the shorter side.
        if (y.High - y.Low < x.High - x.Low)
        {
            (x, y) = (y, x);
        }

        double peakX = correlation.DensestPoint(x, y).X;
        var residuals = new Interval(correlation.Residual(peakX, y.Low), correlation.Residual(peakX, y.High));
        double residualWidth = (y.High - y.Low) / correlation.ConditionalSigma;
        double peakResidual = Math.Clamp(0, residuals.Low, residuals.High);

        var below = IntegrateFromPeak(correlation, peakX, residuals, residualWidth, end: x.Low - peakX);
        var above = IntegrateFromPeak(correlation, peakX, residuals, residualWidth, end: x.High - peakX);
        double mass = below.Mass + above.Mass;
        return new CellValue(
            Scale: Constants.InvSqrt2Pi * mass,
            Exponent: 0.5 * (peakX * peakX + peakResidual * peakResidual),
            Score: (below.WeightedScore + above.WeightedScore) / mass);
    }

    /// <summary>The scaled integral on one side of the peak, and the same integral weighted by the score.</summary>
    /// <remarks>
    /// The integrand is log-concave, so once a panel adds nothing, no later one will. Positions are offsets from the
    /// peak, because the integrand may die away between the peak's x and the next double.
    /// </remarks>
    /// <param name="correlation">The correlation of the inputs.</param>
    /// <param name="peakX">The x of the cell's densest point.</param>
    /// <param name="residuals">The level of Y, as values of W at that x.</param>
    /// <param name="residualWidth">The width of that interval, which is the same at every x.</param>
    /// <param name="end">The offset of the cell's edge from the peak.</param>
    private static (double Mass, double WeightedScore) IntegrateFromPeak(
        in FisherZ correlation, double peakX, Interval residuals, double residualWidth, double end)
    {
        // As x rises by 1, the residual of a fixed y falls by this much.
        double rate = correlation.Rho / correlation.ConditionalSigma;
        double peakResidual = Math.Clamp(0, residuals.Low, residuals.High);
        double mass = 0;
        double weightedScore = 0;
        double from = 0;
        for (int panel = 0; panel < MaxPanels && from != end; panel++)
        {
            double width = PanelWidth(peakX + from, residuals.Low - rate * from, residuals.High - rate * from, rate);
            width = Math.Max(width, LeastRelativeWidth * Math.Abs(from));
            double to = end > 0 ? Math.Min(from + width, end) : Math.Max(from - width, end);
            double massBefore = mass;
            for (int n = 0; n < GaussLegendre.Points; n++)
            {
                double offset = from + (to - from) * GaussLegendre.Nodes[n];
                double low = residuals.Low - rate * offset;
                double high = residuals.High - rate * offset;
                var inner = TruncatedNormal.Of(low, high, residualWidth);

                // The change in −(x² + w²)/2 from the peak, where w is the level's residual nearest to 0. While w stays
                // on the same edge of the level its change is known exactly, and needs no subtraction.
                double nearest = Math.Clamp(0, low, high);
                double residualChange = nearest * peakResidual > 0 ? -rate * offset : nearest - peakResidual;
                double logDensity = -offset * (peakX + 0.5 * offset) - 0.5 * residualChange * (nearest + peakResidual);

                double part = Math.Abs(to - from) * GaussLegendre.Weights[n] * inner.ScaledMass * Math.Exp(logDensity);
                double score = correlation.ConditionalSigma * (peakX + offset) * inner.Mean
                    + correlation.Rho * inner.OneMinusMeanSquare;
                mass += part;
                weightedScore += part * score;
            }

            if (mass - massBefore <= NegligibleFraction * mass)
            {
                break;
            }

            from = to;
        }

        return (mass, weightedScore);
    }

    // The widest panel that may start at x, where the level of Y covers the residuals from low to high.
    private static double PanelWidth(double x, double low, double high, double rate)
    {
        double logSlope = Math.Abs(x - rate * Math.Clamp(0, low, high));
        double widthForDensity = Math.Min(MaxPanelSigmas, MaxLogChange / logSlope);

        // The inner probability changes quickly where the mean of Y crosses an edge of its level. While both edges
        // are far away it is constant, and one panel may go all the way to where the nearer edge starts to matter.
        double clearance = Math.Min(-low, high) - EdgeSigmas;
        double widthForEdges = Math.Max(MaxPanelSigmas, clearance) / rate;
        return Math.Min(widthForDensity, widthForEdges);
    }
}
