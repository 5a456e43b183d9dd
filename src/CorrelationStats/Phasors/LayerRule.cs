using System.Numerics;

namespace CorrelationStats;

/// <summary>Integrates over x itself, given which y = ρ*·x + noise. It serves up to |ρ| = 1, where the noise is gone.</summary>
/// <remarks>
/// The thresholds of x draw an upright grid on the plane, and those of y a turned one whose lines the noise blurs into thin layers.
/// Gauss–Legendre panels end at each layer along x₂, and at each crossing of two lines along x₁. The work grows as levels³.
/// </remarks>
internal sealed class LayerRule
{
    // The widest panel on which sixteen points integrate the Gaussian, and the middle panel of a layer in units of its blur.
    private const double WidestPanel = 2, Core = 2.5;

    private readonly PhasorSum _sum;
    private readonly double _a, _b, _noise, _reach, _start;
    private readonly double[] _upright;
    private readonly LevelSpread _x1, _x2, _y1, _y2;
    private readonly List<double> _innerCuts = [];

    public LayerRule(PhasorSum sum, Complex rho)
    {
        (_sum, _a, _b, _reach) = (sum, rho.Real, rho.Imaginary, sum.Reach);
        (_x1, _x2, _y1, _y2) = (sum.NewX(), sum.NewX(), sum.NewY(), sum.NewY());
        (double large, double small) = (Math.Max(Math.Abs(_a), Math.Abs(_b)), Math.Min(Math.Abs(_a), Math.Abs(_b)));

        // Where the grids are not parallel the blur acts in second order, so the last ulps of a point on the circle do not count.
        double variance = Math.FusedMultiplyAdd(-small, small, (1 - large) * (1 + large));
        _noise = variance < Math.Max(1e-13 * small * small, Math.Min(1e-15, 1e-6 * small * small)) ? 0 : Math.Sqrt(variance);
        _start = sum.IsSymmetric ? 0 : -_reach;
        int panels = (int)(_reach / WidestPanel);
        _upright = [.. sum.XThresholds, .. Enumerable.Range(-panels, 2 * panels + 1).Select(i => i * WidestPanel)];
    }

    /// <summary>About how many nodes the rule has.</summary>
    public static double Nodes(int thresholds) => 64.0 * thresholds * (3 * thresholds + 16) * (96 * thresholds + 20);

    public void Integrate()
    {
        List<double> cuts = [_start, _reach, .. _upright];
        double squared = _a * _a + _b * _b;
        foreach (double k in _sum.YThresholds)
        {
            // A line of y that is nearly upright sweeps over the whole Gaussian at once, so panel edges count as lines too.
            foreach (double h in _upright.Append(_reach).Append(-_reach))
            {
                AddLayer(cuts, k - _b * h, _a);
                AddLayer(cuts, _a * h - k, _b);
            }

            foreach (double other in _sum.YThresholds)
            {
                AddLayer(cuts, _a * k - _b * other, squared);
            }
        }

        foreach ((double low, double high) in Panels(cuts))
        {
            _x1.Set((low + high) / 2, 0, 0);
            for (int i = 0; i < GaussLegendre.Points; i++)
            {
                double x1 = low + (high - low) * GaussLegendre.Nodes[i];
                IntegrateAcross(x1, (_sum.IsSymmetric ? 4 : 1) * (high - low) * GaussLegendre.Weights[i] * StandardNormal.Density(x1));
            }
        }
    }

    private void IntegrateAcross(double x1, double weight)
    {
        _innerCuts.Clear();
        _innerCuts.AddRange([_start, _reach, .. _upright]);
        foreach (double k in _sum.YThresholds)
        {
            AddLayer(_innerCuts, k - _a * x1, _b);
            AddLayer(_innerCuts, k + _b * x1, _a);
        }

        foreach ((double low, double high) in Panels(_innerCuts))
        {
            double nearest = Math.Clamp(0, low, high);
            if (x1 * x1 + nearest * nearest > _reach * _reach)
            {
                continue;
            }

            _x2.Set((low + high) / 2, 0, 0);
            SetY(x1, (low + high) / 2);
            if (_y1.Probabilities.Length == 1 && _y2.Probabilities.Length == 1)
            {
                _sum.Add(weight * StandardNormal.Probability(low, high), _x1, _x2, _y1, _y2);
                continue;
            }

            for (int i = 0; i < GaussLegendre.Points; i++)
            {
                double x2 = low + (high - low) * GaussLegendre.Nodes[i];
                SetY(x1, x2);
                _sum.Add(weight * (high - low) * GaussLegendre.Weights[i] * StandardNormal.Density(x2), _x1, _x2, _y1, _y2);
            }
        }
    }

    private void SetY(double x1, double x2)
    {
        _y1.Set(_a * x1 + _b * x2, _noise, _reach);
        _y2.Set(_a * x2 - _b * x1, _noise, _reach);
    }

    // The layer about slope·x = offset. With no slope its edges are not finite, and no panel ends there.
    private void AddLayer(List<double> cuts, double offset, double slope)
    {
        foreach (double edge in (ReadOnlySpan<double>)[-_reach, -Core, Core, _reach])
        {
            cuts.Add((offset + edge * _noise) / slope);
        }
    }

    private IEnumerable<(double Low, double High)> Panels(List<double> cuts)
    {
        cuts.Sort();
        for (int i = 1; i < cuts.Count; i++)
        {
            if (cuts[i - 1] >= _start && cuts[i] <= _reach && cuts[i] > cuts[i - 1])
            {
                yield return (cuts[i - 1], cuts[i]);
            }
        }
    }
}
