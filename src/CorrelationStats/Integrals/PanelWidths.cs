namespace CorrelationStats;

/// <summary>
/// How finely <see cref="PairQuadrature"/> works. All three are in units of r, the scatter of y given x.
/// </summary>
/// <param name="Window">How far to each side of it a threshold of y counts.</param>
/// <param name="Smooth">The width of a panel with no step of x inside, where the rule is exact to degree 31.</param>
/// <param name="Stepped">The width of a panel with such steps, where it is exact to degree 15.</param>
/// <remarks>A smooth panel is a little wider than its share of a window, so that rounding leaves no sliver.</remarks>
internal readonly record struct PanelWidths(double Window, double Smooth, double Stepped)
{
    /// <summary>Good to about 1e-6 of a jump of x times one of y, in half the time of the precise widths.</summary>
    public static PanelWidths Quick => new(Window: 6, Smooth: 6.1, Stepped: 4.5);

    /// <summary>For orders past 32, whose polynomials reach further from a threshold.</summary>
    public static PanelWidths ForHighOrders => new(Window: 10, Smooth: 4.1, Stepped: 2);

    /// <summary>Good to about 1e-14 of the mean product.</summary>
    /// <remarks>The error goes with the jumps, so finely quantized inputs can take wider panels.</remarks>
    public static PanelWidths Precise(in ScaledCurve f, in ScaledCurve g) => f.IsFine && g.IsFine
        ? new(Window: 7, Smooth: 4.7, Stepped: 3)
        : new(Window: 8, Smooth: 4.1, Stepped: 2);
}
