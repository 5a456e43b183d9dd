namespace CorrelationStats;

/// <summary><see cref="StepSurface.DistanceToLimit(int, double)"/> for many values of t, with many levels.</summary>
/// <remarks>
/// Each direct evaluation integrates at every corner near the diagonal, of which eight bits have thousands. Here the
/// integrand of <see cref="CornerIntegral"/> is summed over the corners first, once, at the nodes of panels in ln t.
/// Any distance is then a partial integral of that sum, good to about 1e-14 of the distance at the end of its panel.
/// </remarks>
internal sealed class DistanceTable
{
    // With fewer corners than this the table would cost more than it saves.
    private const int FewestCorners = 64 * 64;

    // The polynomial through the nodes of a panel of this length follows the integrand to rounding.
    private const double PanelLength = 0.35;

    // The table starts at this t times the number of thresholds. Below, a threshold has hardly a neighbour in reach.
    private const double LowestSpread = 0.25;

    private readonly StepSurface _surface;
    private readonly int _sign;
    private readonly double _lowest;
    private readonly List<(double DistanceAtEnd, SixteenDoubles Rates)> _panels = [];

    /// <summary>Prepares the values of t up to where the series of Υ takes over.</summary>
    public DistanceTable(StepSurface surface, int sign)
    {
        _surface = surface;
        _sign = sign;
        _lowest = LowestSpread / Math.Max(surface.XThresholds.Length, surface.YThresholds.Length);
        if (surface.Corners < FewestCorners)
        {
            return;
        }

        double distance = surface.DistanceToLimit(sign, _lowest);
        for (int panel = 0; End(panel - 1) < CornerIntegral.HalfTangent(surface.SeriesLimit); panel++)
        {
            SixteenDoubles t = End(panel) * SixteenDoubles.Exp(PanelLength * (PanelRule.Nodes - 1));
            SixteenDoubles rates = PanelLength * surface.RatesOfDistance(sign, t, largest: End(panel));
            distance += SixteenDoubles.Dot(rates, PanelRule.Weights);
            _panels.Add((distance, rates));
        }

        double End(int panel) => _lowest * Math.Exp((panel + 1) * PanelLength);
    }

    public double At(double t)
    {
        double position = Math.Log(t / _lowest) / PanelLength;
        if (!(position >= 0 && position < _panels.Count))
        {
            return _surface.DistanceToLimit(_sign, t);
        }

        (double distanceAtEnd, SixteenDoubles rates) = _panels[(int)position];
        return distanceAtEnd - SixteenDoubles.Dot(rates, PanelRule.WeightsFrom(position - (int)position));
    }
}
