using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>
/// Integrates the means of f(x)ᵖ·g(y)^q·hⱼ(x)·hₖ(w) for two quantized inputs of correlation ρ ≥ 0, at any ρ up to 1,
/// with no preparation and no allocation.
/// </summary>
/// <remarks>
/// <para>
/// Write y = ρ·x + r·w, with r = √(1 − ρ²), so that x and w are independent. hₙ = Heₙ/√n! are the Hermite polynomials.
/// The mean over w has a closed form. With t = (k − ρ·x)/r for a threshold k of g, and J for the jump of g^q there,
/// </para>
/// <code>
/// ⟨g^q⟩ = g^q(−∞) + Σ J·P(Z > t)        ⟨g^q·hₖ(w)⟩ = Σ J·cₖ(t)
/// </code>
/// <para>
/// where cₖ are those of <see cref="HermiteSteps"/>. The mean over x is taken panel by panel, by
/// <see cref="PanelRule"/>. A threshold of g matters only within a window of several r about it, so the panels are
/// narrow there and wide elsewhere. The work grows with the levels and not with their square, and does not depend much
/// on ρ.
/// </para>
/// </remarks>
internal ref struct PairQuadrature
{
    // Past |x| = √80 the density is below 1e-17. It is smooth enough over a panel of 1σ for every digit.
    private const double ReachSquared = 80;
    private const double WidestPanel = 1;

    private readonly ScaledCurve _f;
    private readonly ScaledCurve _g;
    private readonly double _rho;
    private readonly double _r;
    private readonly PairSeries _series;

    // At the nodes of the current panel: ⟨g·hₖ(w)⟩ and ⟨g²·hₖ(w)⟩ for each k.
    private readonly Span<SixteenDoubles> _gSeries;
    private readonly Span<SixteenDoubles> _gSquaredSeries;

    // The level of f at the start of the panel.
    private int _fLevel;

    // The thresholds of g whose windows overlap the panel run from the first up to, and without, the end.
    private int _first;
    private int _end;

    private PairQuadrature(in ScaledCurve f, in ScaledCurve g, PairSeries series, Span<SixteenDoubles> scratch)
    {
        _f = f;
        _g = g;
        _rho = Math.Abs(series.Rho);
        _r = series.Scatter;
        _series = series;
        _gSeries = scratch[..(series.Order + 1)];
        _gSquaredSeries = scratch[(series.Order + 1)..];
    }

    /// <summary>Adds the terms that involve both inputs to an empty series, for the magnitude of its ρ.</summary>
    /// <remarks>If both curves are antisymmetric, it covers only x > 0, which gives half of each term.</remarks>
    public static void Integrate(in ScaledCurve f, in ScaledCurve g, PairSeries series, PanelWidths widths) =>
        new PairQuadrature(f, g, series, stackalloc SixteenDoubles[2 * (series.Order + 1)]).AddPanels(widths);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanels(PanelWidths widths)
    {
        // An input that seldom reaches a threshold needs the far tails, where the density falls faster.
        double rarity = Math.Max(_f.Rarity, _g.Rarity);
        double reach = Math.Sqrt(ReachSquared + rarity);
        double windowInR = Math.Sqrt(widths.Window * widths.Window + rarity);

        // The polynomials ripple faster with the square root of their order.
        double ripple = Math.Sqrt(Math.Max((double)_series.Order / InputSeries.Order, 1));
        double narrowing = widths.Window / windowInR / ripple;

        // These are all distances in x. The floor on ρ only keeps 0/0 away.
        double inverseRho = 1 / Math.Max(_rho, 1e-100);
        double window = windowInR * _r * inverseRho;
        double widest = narrowing * WidestPanel;
        double smoothPanel = Math.Min(widest, narrowing * widths.Smooth * _r * inverseRho);
        double steppedPanel = Math.Min(widest, narrowing * widths.Stepped * _r * inverseRho);

        for (double start = _series.IsAntisymmetric ? 0 : -reach, end; start < reach; start = end)
        {
            while (_f.Threshold(_fLevel) <= start)
            {
                _fLevel++;
            }

            while (_g.Threshold(_first) * inverseRho + window <= start)
            {
                _first++;
            }

            double nextWindow = _g.Threshold(_first) * inverseRho - window;
            if (nextWindow > start)
            {
                end = Math.Min(start + widest, nextWindow);
            }
            else
            {
                // A panel can be wider if it holds no step of f, so it ends at one unless they come too thickly.
                double nextStep = _f.Threshold(_fLevel);
                bool areStepsSparse = _f.Threshold(_fLevel + 1) > start + steppedPanel;
                end = areStepsSparse ? Math.Min(start + smoothPanel, nextStep) : start + steppedPanel;
            }

            _end = Math.Max(_end, _first);
            while (_g.Threshold(_end) * inverseRho - window < end)
            {
                _end++;
            }

            AddPanel(start, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void AddPanel(double start, double end)
    {
        SixteenDoubles x = start + (end - start) * PanelRule.Nodes;
        SixteenDoubles gCubed = AverageOverW(x);

        // The weights of the nodes for f, f² and f³: each starts at its level, and changes at each step in the panel.
        double below = _f.Weight(_fLevel);
        SixteenDoubles f = below * PanelRule.Weights, fSquared = below * f, fCubed = below * fSquared;
        for (int i = _fLevel; _f.Threshold(i) < end; i++)
        {
            double above = _f.Weight(i + 1);
            SixteenDoubles weights = PanelRule.WeightsFrom((_f.Threshold(i) - start) / (end - start));
            f += (above - below) * weights;
            fSquared += (above * above - below * below) * weights;
            fCubed += (above * above * above - below * below * below) * weights;
            below = above;
        }

        SixteenDoubles measure = (end - start) * NormalAtNodes.Density(x);
        f *= measure;
        fSquared *= measure;
        _series.Of(3, 1)[0] += SixteenDoubles.Dot(fCubed * measure, _gSeries[0]);
        _series.Of(2, 2)[0] += SixteenDoubles.Dot(fSquared, _gSquaredSeries[0]);
        _series.Of(1, 3)[0] += SixteenDoubles.Dot(f, gCubed);
        AddCoefficients(x, f, fSquared);
    }

    // Fills the series of g and of g² in w, and returns the mean of g³.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly SixteenDoubles AverageOverW(SixteenDoubles x)
    {
        // The sums start from the level nearest y = 0 and go outwards, so that a seldom reached level keeps its digits.
        int centre = _first;
        while (centre < _end && _g.Threshold(centre) < 0)
        {
            centre++;
        }

        Span<SixteenDoubles> g = _gSeries, gSquared = _gSquaredSeries;
        g.Clear();
        gSquared.Clear();
        double level = _g.Weight(centre);
        SixteenDoubles mean = level, meanSquare = level * level, meanCube = level * level * level;
        SixteenDoubles meanOfY = _rho * x;
        double inverseR = 1 / _r;
        for (int i = _first; i < _end; i++)
        {
            double below = _g.Weight(i), above = _g.Weight(i + 1);
            double jump = above - below, squareJump = above * above - below * below;
            double outwards = i < centre ? -1 : 1;
            SixteenDoubles t = (_g.Threshold(i) - meanOfY) * inverseR;
            SixteenDoubles density = NormalAtNodes.Density(t);
            SixteenDoubles crossed = outwards * NormalAtNodes.UpperTail(outwards * t, density);
            mean = SixteenDoubles.MultiplyAdd(jump, crossed, mean);
            meanSquare = SixteenDoubles.MultiplyAdd(squareJump, crossed, meanSquare);
            meanCube = SixteenDoubles.MultiplyAdd(above * above * above - below * below * below, crossed, meanCube);
            AddStep(t, density, jump, squareJump);
        }

        g[0] = mean;
        gSquared[0] = meanSquare;
        return meanCube;
    }

    // Adds one threshold to the series of g and g², past their first terms. Without 256-bit vectors, this and its
    // caller together are more than the compiler will inline.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly void AddStep(in SixteenDoubles t, in SixteenDoubles density, double jump, double squareJump)
    {
        Span<SixteenDoubles> g = _gSeries, gSquared = _gSquaredSeries;
        SixteenDoubles previous = 0, current = density;
        for (int k = 1; k < g.Length; k++)
        {
            g[k] = SixteenDoubles.MultiplyAdd(jump, current, g[k]);
            gSquared[k] = SixteenDoubles.MultiplyAdd(squareJump, current, gSquared[k]);
            (previous, current) = (current, HermiteSteps.Next(k, t, current, previous));
        }
    }

    // Adds the panel to the series of f·g, f²·g and f·g². The weights of f and f² include the density of x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void AddCoefficients(SixteenDoubles x, SixteenDoubles f, SixteenDoubles fSquared)
    {
        Span<double> product = _series.Of(1, 1), withFSquared = _series.Of(2, 1), withGSquared = _series.Of(1, 2);
        Span<SixteenDoubles> g = _gSeries, gSquared = _gSquaredSeries;

        // For antisymmetric curves f·g has only even orders j + k, and the other two only odd ones.
        bool hasAllOrders = !_series.IsAntisymmetric;
        int order = _series.Order;

        // Outside every window g does not depend on w.
        int highestK = _end > _first ? order : 0;

        // The recurrence of the coefficients of a step, started from 1, gives hⱼ(x)/√(j + 1).
        SixteenDoubles previous = 0, current = 1;
        for (int j = 0; j <= order; j++)
        {
            SixteenDoubles hermite = Math.Sqrt(j + 1) * current;
            SixteenDoubles fTerm = f * hermite, fSquaredTerm = fSquared * hermite;
            for (int k = Math.Min(highestK, order - j); k >= 0; k--)
            {
                int index = PairSeries.Index(j, k);
                bool isEven = (j + k) % 2 == 0;
                if (isEven || hasAllOrders)
                {
                    product[index] += SixteenDoubles.Dot(fTerm, g[k]);
                }

                if (!isEven || hasAllOrders)
                {
                    withFSquared[index] += SixteenDoubles.Dot(fSquaredTerm, g[k]);
                    withGSquared[index] += SixteenDoubles.Dot(fTerm, gSquared[k]);
                }
            }

            (previous, current) = (current, HermiteSteps.Next(j + 1, x, current, previous));
        }
    }
}
