namespace CorrelationStats;

/// <summary>Single cells of a grid at one z = atanh ρ, each by the quickest route that keeps about twelve digits.</summary>
/// <remarks>
/// <see cref="BivariateNormal.CellProbabilities"/> fills a whole grid, has no derivative, and lets remote cells underflow.
/// Corners are kept for two rows at a time, so cells are best asked for row by row. Not safe to share between threads.
/// </remarks>
internal sealed class CellEvaluator
{
    private const double MaxCancellation = 1e3;
    private const double MaxExponent = 600;

    private readonly LevelAxis _x, _y;
    private readonly bool _mirrored;
    private readonly Tilt _tilt;
    private readonly Corner[] _corners;
    private readonly CornerPanel? _panel;

    public CellEvaluator(LevelAxis x, LevelAxis y, double z)
    {
        (_x, _y, _mirrored, _tilt, _corners) = (x, z < 0 ? y.Mirror : y, z < 0, new(z), new Corner[2 * y.Thresholds.Length]);
        _panel = _tilt.Z <= CornerPanel.MaxZ ? new(_tilt.Z) : null;
    }

    public CellValue this[int row, int column]
    {
        get
        {
            CellValue value = Evaluate(row, _mirrored ? _y.Levels - 1 - column : column);
            return _mirrored ? value with { Score = -value.Score } : value;
        }
    }

    private CellValue Evaluate(int row, int column)
    {
        Interval x = _x[row], y = _y[column];
        return NarrowCell.TryEvaluate(_tilt, x, y, out CellValue value) || TryCorners(row, column, x, y, out value)
            ? value
            : RemoteCell.Evaluate(_tilt, x, y);
    }

    private bool TryCorners(int row, int column, Interval x, Interval y, out CellValue value)
    {
        value = default;
        (double densestX, double densestY) = _tilt.Densest(x, y);
        if (_tilt.Exponent(densestX, densestY) > MaxExponent)
        {
            return false;
        }

        // A cell is its value at ρ = 0 plus a change, or at ρ = 1 less one. The way with smaller terms cancels less.
        Corner a = At(row - 1, column - 1), b = At(row - 1, column), c = At(row, column - 1), d = At(row, column);
        double atZero = _x.Probabilities[row] * _y.Probabilities[column];
        double atOne = x == y ? _x.Probabilities[row] : StandardNormal.Probability(Math.Max(x.Low, y.Low), Math.Min(x.High, y.High));
        double up = atZero + a.FromZero + b.FromZero + c.FromZero + d.FromZero, down = atOne + a.ToOne + b.ToOne + c.ToOne + d.ToOne;
        double probability = up <= down
            ? atZero + (a.FromZero - b.FromZero - (c.FromZero - d.FromZero))
            : atOne - (a.ToOne - b.ToOne - (c.ToOne - d.ToOne));
        value = new(probability, 0, (a.Slope - b.Slope - (c.Slope - d.Slope)) / probability);
        return Math.Min(up, down) < MaxCancellation * probability;
    }

    private Corner At(int i, int j)
    {
        if ((uint)i >= (uint)_x.Thresholds.Length || (uint)j >= (uint)_y.Thresholds.Length)
        {
            return default;
        }

        ref Corner corner = ref _corners[2 * j + (i & 1)];
        if (corner.Tag != i + 1)
        {
            double h = _x.Thresholds[i], k = _y.Thresholds[j];
            (double fromZero, double toOne) = Split(h, k);
            corner = new(i + 1, fromZero, toOne, _tilt.Spread / (2 * Math.PI) * Math.Exp(-_tilt.Exponent(h, k)));
        }

        return corner;
    }

    private (double FromZero, double ToOne) Split(double h, double k)
    {
        if (_panel is not null && _panel.TryFromZero(h, k, out double fromZero))
        {
            double rest = CornerIntegral.Whole(h, k) - fromZero;
            return (fromZero, rest > 0.1 * fromZero ? rest : CornerIntegral.ToOne(h, k, _tilt.HalfTangent));
        }

        if (_tilt.Z < 3)
        {
            return CornerIntegral.Split(h, k, _tilt.Rho);
        }

        // Close to 1, ρ has too few digits to name the point of the split, which the half tangent still does.
        double toOne = _tilt.Exponent(h, k) > 750 ? 0 : CornerIntegral.ToOne(h, k, _tilt.HalfTangent);
        return (CornerIntegral.Whole(h, k) - toOne, toOne);
    }

    // Tag is one more than the row that the slot holds. Slope is the derivative in z of FromZero.
    private readonly record struct Corner(int Tag, double FromZero, double ToOne, double Slope);
}
