using System.Numerics;

namespace CorrelationStats;

/// <summary>Integrates the moments of x̂·ŷ* over x, by Gauss–Legendre panels that end at the thresholds.</summary>
/// <remarks>
/// <para>With ρ = a + ib, x = x₁ + i·x₂, y likewise, and independent unit Gaussians n₁ and n₂,</para>
/// <code>
/// y₁ = a·x₁ + b·x₂ + s·n₁
/// y₂ = a·x₂ − b·x₁ + s·n₂        where s = √(1 − |ρ|²).
/// </code>
/// <para>
/// Given x, the two parts of y are independent, so only the plane (x₁, x₂) is left to integrate over. On that plane
/// the thresholds h of x are the lines x₁ = h and x₂ = h, where the integrand jumps. The thresholds k of y are the
/// lines a·x₁ + b·x₂ = k and a·x₂ − b·x₁ = k, a grid rotated by the phase of ρ. The noise blurs each of these into a
/// transition with a width of order s. Everywhere else the integrand is a constant times the Gaussian density.
/// </para>
/// <para>
/// A Gauss–Legendre panel needs a smooth integrand. So the panels of the inner integral, over x₂, end at each line
/// that they meet, and those of the outer one, over x₁, end wherever two lines cross.
/// </para>
/// <para>
/// The work grows as the cube of the number of levels, but stays bounded as s falls to 0. So this is the rule for few
/// levels near and on the unit circle, where <see cref="CommonSignalRule"/> would need too many nodes.
/// </para>
/// </remarks>
internal sealed class ThresholdPanelRule
{
    // The widest panel on which sixteen points integrate the Gaussian density, in units of σ.
    private const double WidestPanel = 2;

    // A transition takes three panels: its steep middle, out to this many s on either side, and its two tails.
    private const double TransitionMiddle = 2.5;

    // A ρ meant for the unit circle misses it by rounding, which leaves an s² of up to about this size.
    private const double RoundingOfVariance = 1e-15;

    // The tilt is the sine of the angle between the grids of x and of y. An s² below this fraction of its square is
    // always taken as 0: it is below the accuracy of the rule.
    private const double NegligibleBesideTilt = 1e-13;

    // An s² that may be mere rounding is dropped up to this larger fraction. Beyond it ρ is as good as on an axis,
    // where even so small a noise matters.
    private const double SmallBesideTilt = 1e-6;

    private readonly PhasorMomentSum _sum;
    private readonly double _a;
    private readonly double _b;
    private readonly double _noise; // s

    // Both x₁ and x₂ run from the lower limit to the cutoff, the number of σ past which a Gaussian is neglected.
    // The lower limit is 0 if symmetry lets one quadrant stand for all four.
    private readonly double _lowerLimit;
    private readonly double _cutoff;

    // The panel edges that do not depend on y: the thresholds of x, and the multiples of the widest panel.
    private readonly double[] _fixedEdges;

    // Working space, reused from node to node: the probabilities of the levels of each part, and the inner edges.
    private readonly LevelDistribution _x1, _x2, _y1, _y2;
    private readonly List<double> _innerEdges = [];

    public ThresholdPanelRule(PhasorMomentSum sum, Complex rho)
    {
        _sum = sum;
        _a = rho.Real;
        _b = rho.Imaginary;
        _noise = NoiseOfYGivenX(rho);
        _cutoff = sum.Cutoff;
        _lowerLimit = sum.HasQuadrantSymmetry ? 0 : -_cutoff;

        int perSide = (int)(_cutoff / WidestPanel);
        IEnumerable<double> regularEdges = Enumerable.Range(-perSide, 2 * perSide + 1).Select(i => i * WidestPanel);
        _fixedEdges = [.. sum.XThresholds, .. regularEdges];

        _x1 = sum.CreateXPart();
        _x2 = sum.CreateXPart();
        _y1 = sum.CreateYPart();
        _y2 = sum.CreateYPart();
    }

    /// <summary>About how many nodes the rule has, with the given number of thresholds on each input.</summary>
    public static double EstimateNodes(int thresholds)
    {
        // Each threshold of y gives two lines, which cross the other lines of y, those of x and about 8 regular edges.
        // A crossing adds 4 edges, and a panel has 16 points.
        double outerNodes = 64.0 * thresholds * (3 * thresholds + 16);

        // Each of those lines takes 3 panels of 16 points. About 20 panels between them take one node each.
        int innerNodes = 96 * thresholds + 20;
        return outerNodes * innerNodes;
    }

    /// <summary>Adds every node of the rule to the sum. This is the outer integral, over x₁.</summary>
    public void Integrate()
    {
        int quadrants = _sum.HasQuadrantSymmetry ? 4 : 1;
        foreach ((double low, double high) in PanelsBetween(OuterEdges()))
        {
            // No threshold of x lies inside a panel, so its middle gives the level of all its nodes.
            _x1.SetExact((low + high) / 2);
            for (int i = 0; i < GaussLegendre.Points; i++)
            {
                double x1 = low + (high - low) * GaussLegendre.Nodes[i];
                double weight = quadrants * (high - low) * GaussLegendre.Weights[i] * StandardNormal.Density(x1);
                IntegrateOverX2(x1, weight);
            }
        }
    }

    // s = √(1 − |ρ|²), or 0 where it is too small to matter, which makes the rule many times quicker.
    private static double NoiseOfYGivenX(Complex rho)
    {
        // Near the unit circle, the smaller part of ρ is the sine of the angle between the two grids.
        double larger = Math.Max(Math.Abs(rho.Real), Math.Abs(rho.Imaginary));
        double tilt = Math.Min(Math.Abs(rho.Real), Math.Abs(rho.Imaginary));
        double variance = Math.FusedMultiplyAdd(-tilt, tilt, (1 - larger) * (1 + larger));

        // Blurring lines that cross at an angle changes the integral only in second order, as s².
        bool isNegligible = variance < NegligibleBesideTilt * tilt * tilt;
        bool isRounding = variance < Math.Min(RoundingOfVariance, SmallBesideTilt * tilt * tilt);
        return isNegligible || isRounding ? 0 : Math.Sqrt(variance);
    }

    // The values of x₁ at which the inner integral is not smooth: those where two lines cross.
    private List<double> OuterEdges()
    {
        List<double> edges = [_lowerLimit, _cutoff, .. _fixedEdges];
        double squaredMagnitude = _a * _a + _b * _b;
        foreach (double k in _sum.YThresholds)
        {
            // Where the lines y₁ = k and y₂ = k cross x₂ = h. A line almost parallel to the x₂ axis sweeps over the
            // whole Gaussian within a small change of x₁, so every fixed edge counts as an h, not only the thresholds.
            foreach (double h in _fixedEdges.Append(_cutoff).Append(-_cutoff))
            {
                AddTransition(edges, offset: k - _b * h, slope: _a);
                AddTransition(edges, offset: _a * h - k, slope: _b);
            }

            // Where the line y₁ = k crosses each line y₂ = otherK.
            foreach (double otherK in _sum.YThresholds)
            {
                AddTransition(edges, offset: _a * k - _b * otherK, slope: squaredMagnitude);
            }
        }

        return edges;
    }

    // The values of x₂ at which the integrand is not smooth, for one x₁.
    private List<double> InnerEdges(double x1)
    {
        _innerEdges.Clear();
        _innerEdges.AddRange([_lowerLimit, _cutoff, .. _fixedEdges]);
        foreach (double k in _sum.YThresholds)
        {
            AddTransition(_innerEdges, offset: k - _a * x1, slope: _b); // y₁ = k
            AddTransition(_innerEdges, offset: k + _b * x1, slope: _a); // y₂ = k
        }

        return _innerEdges;
    }

    private void IntegrateOverX2(double x1, double outerWeight)
    {
        foreach ((double low, double high) in PanelsBetween(InnerEdges(x1)))
        {
            // Skip a panel that lies wholly outside the circle whose radius is the cutoff.
            double nearestToAxis = Math.Clamp(0, low, high);
            if (x1 * x1 + nearestToAxis * nearestToAxis > _cutoff * _cutoff)
            {
                continue;
            }

            double middle = (low + high) / 2;
            _x2.SetExact(middle);
            SetYGiven(x1, middle);
            if (_y1.IsCertain && _y2.IsCertain)
            {
                // Outside the transitions all four levels are fixed, so the panel needs only its probability.
                _sum.Add(outerWeight * StandardNormal.Probability(low, high), _x1, _x2, _y1, _y2);
                continue;
            }

            for (int i = 0; i < GaussLegendre.Points; i++)
            {
                double x2 = low + (high - low) * GaussLegendre.Nodes[i];
                double weight = outerWeight * (high - low) * GaussLegendre.Weights[i] * StandardNormal.Density(x2);
                SetYGiven(x1, x2);
                _sum.Add(weight, _x1, _x2, _y1, _y2);
            }
        }
    }

    private void SetYGiven(double x1, double x2)
    {
        _y1.SetNormal(_a * x1 + _b * x2, _noise, _cutoff);
        _y2.SetNormal(_a * x2 - _b * x1, _noise, _cutoff);
    }

    // Adds the four edges of the transition about slope·t = offset, where t is the variable of integration.
    // With no slope the edges are not finite, and so end no panel.
    private void AddTransition(List<double> edges, double offset, double slope)
    {
        foreach (double deviations in (ReadOnlySpan<double>)[-_cutoff, -TransitionMiddle, TransitionMiddle, _cutoff])
        {
            edges.Add((offset + deviations * _noise) / slope);
        }
    }

    // Sorts the edges, and gives the panels between neighbours that have a width and lie within the limits.
    private IEnumerable<(double Low, double High)> PanelsBetween(List<double> edges)
    {
        edges.Sort();
        for (int i = 1; i < edges.Count; i++)
        {
            if (edges[i - 1] >= _lowerLimit && edges[i] <= _cutoff && edges[i] > edges[i - 1])
            {
                yield return (edges[i - 1], edges[i]);
            }
        }
    }
}
