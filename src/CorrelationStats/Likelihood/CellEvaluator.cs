namespace CorrelationStats;

/// <summary>The probability and score of single cells at one z = atanh ρ, to about twelve digits.</summary>
/// <remarks>
/// <para>
/// The score is d ln p/dz for a cell of probability p. P₂ = exp(−E)/(2πs) is the bivariate normal density, with
/// s = √(1 − ρ²) and the exponent E of <see cref="FisherZ"/>.
/// </para>
/// <para>
/// A cell is the rectangle in which X is in one level (the row) and Y in another (the column). Each cell gets the
/// quickest method that is accurate for it: <see cref="NarrowCellRule"/> if the density changes little across it, the
/// integrals at its four corners if they do not cancel, and <see cref="ConditionalCellIntegral"/> otherwise.
/// </para>
/// <para>
/// <see cref="BivariateNormal.CellProbabilities"/> will not do for a likelihood: it fills a whole grid, has no
/// derivative, and lets remote cells underflow.
/// </para>
/// <para>
/// Corners are cached for two rows at a time, so ask for cells row by row. Not safe to share between threads.
/// </para>
/// </remarks>
internal sealed class CellEvaluator
{
    // The corners' terms may be this much larger than their sum, which costs three of a double's digits.
    private const double MaxCancellation = 1e3;

    // A cell whose density is everywhere below exp(−600) is too near to underflow for the corners' plain doubles.
    private const double MaxExponent = 600;

    // A corner's integral up to ρ = 1 is found by subtraction only if it is at least this fraction of what is
    // subtracted, so that at most one digit is lost.
    private const double LeastRemainder = 0.1;

    // From here on (ρ = 0.995) ρ has too few digits of 1 − ρ to say where a corner's integral is split.
    private const double NearOneZ = 3;

    private readonly LevelAxis _x;
    private readonly LevelAxis _y;
    private readonly bool _yIsNegated;
    private readonly FisherZ _correlation;
    private readonly Corner[] _cornerCache;
    private readonly CornerPanel? _panel;

    public CellEvaluator(LevelAxis x, LevelAxis y, double z)
    {
        // Negating Y turns a negative correlation into a positive one.
        _yIsNegated = z < 0;
        _x = x;
        _y = _yIsNegated ? y.Negated : y;
        _correlation = new FisherZ(z);
        _cornerCache = new Corner[2 * y.Thresholds.Length];
        _panel = _correlation.Z <= CornerPanel.MaxZ ? new CornerPanel(_correlation.Z) : null;
    }

    public CellValue this[int row, int column]
    {
        get
        {
            CellValue value = Evaluate(row, _yIsNegated ? _y.Levels - 1 - column : column);
            return _yIsNegated ? value with { Score = -value.Score } : value;
        }
    }

    private CellValue Evaluate(int row, int column)
    {
        Interval x = _x[row];
        Interval y = _y[column];
        if (NarrowCellRule.TryEvaluate(_correlation, x, y, out CellValue value))
        {
            return value;
        }

        if (TryFromCorners(row, column, x, y, out value))
        {
            return value;
        }

        return ConditionalCellIntegral.Evaluate(_correlation, x, y);
    }

    /// <summary>A cell from its four corners, which it shares with its neighbours. False if digits are lost.</summary>
    /// <remarks>
    /// The probability of the quadrant beyond a corner (h, k) grows with ρ at the rate P₂(h, k; ρ): Gwinn (2004),
    /// eqs. 26 and 27. A cell is a signed sum of four quadrants. So p(ρ) = p(0) + Σ ±∫₀^ρ P₂ dr, and equally
    /// p(ρ) = p(1) − Σ ±∫_ρ¹ P₂ dr. The form with the smaller terms cancels less, and is the one used.
    /// </remarks>
    private bool TryFromCorners(int row, int column, Interval x, Interval y, out CellValue value)
    {
        if (_correlation.LowestExponent(x, y) > MaxExponent)
        {
            value = default;
            return false;
        }

        // Each corner is named for its edge in X, then its edge in Y.
        Corner lowLow = CornerAt(row - 1, column - 1);
        Corner lowHigh = CornerAt(row - 1, column);
        Corner highLow = CornerAt(row, column - 1);
        Corner highHigh = CornerAt(row, column);

        // At ρ = 0 the inputs are independent. At ρ = 1 they are equal, so only the overlap of the levels counts.
        double atZero = _x.Probabilities[row] * _y.Probabilities[column];
        double atOne = x == y
            ? _x.Probabilities[row]
            : StandardNormal.Probability(Math.Max(x.Low, y.Low), Math.Min(x.High, y.High));

        double sizeFromZero = atZero + lowLow.FromZero + lowHigh.FromZero + highLow.FromZero + highHigh.FromZero;
        double sizeFromOne = atOne + lowLow.ToOne + lowHigh.ToOne + highLow.ToOne + highHigh.ToOne;
        double probability = sizeFromZero <= sizeFromOne
            ? atZero + (lowLow.FromZero - lowHigh.FromZero - (highLow.FromZero - highHigh.FromZero))
            : atOne - (lowLow.ToOne - lowHigh.ToOne - (highLow.ToOne - highHigh.ToOne));
        double slope = lowLow.Slope - lowHigh.Slope - (highLow.Slope - highHigh.Slope);

        value = new CellValue(probability, Exponent: 0, Score: slope / probability);
        return Math.Min(sizeFromZero, sizeFromOne) < MaxCancellation * probability;
    }

    // The corner where threshold i of X meets threshold j of Y.
    private Corner CornerAt(int i, int j)
    {
        // An outer level has an edge at infinity, with the index −1 or Length. The density there is 0.
        bool atInfinity = (uint)i >= (uint)_x.Thresholds.Length || (uint)j >= (uint)_y.Thresholds.Length;
        if (atInfinity)
        {
            return default;
        }

        // Each threshold of Y has two slots in the cache: one for even i and one for odd i.
        ref Corner corner = ref _cornerCache[2 * j + (i & 1)];
        if (corner.RowPlusOne != i + 1)
        {
            double h = _x.Thresholds[i];
            double k = _y.Thresholds[j];
            (double fromZero, double toOne) = CornerIntegrals(h, k);

            // P₂·dρ/dz, where P₂ = exp(−E)/(2πs) and dρ/dz = s².
            double slope = _correlation.ConditionalSigma / (2 * Math.PI) * Math.Exp(-_correlation.Exponent(h, k));
            corner = new Corner(i + 1, fromZero, toOne, slope);
        }

        return corner;
    }

    // ∫ P₂(h, k; r) dr from 0 to ρ, and from ρ to 1.
    private (double FromZero, double ToOne) CornerIntegrals(double h, double k)
    {
        if (_panel is not null && _panel.TryFromZero(h, k, out double fromZero))
        {
            double remainder = CornerIntegral.Whole(h, k) - fromZero;
            return remainder > LeastRemainder * fromZero
                ? (fromZero, remainder)
                : (fromZero, CornerIntegral.ToOne(h, k, _correlation.HalfTangent));
        }

        if (_correlation.Z < NearOneZ)
        {
            return CornerIntegral.Split(h, k, _correlation.Rho);
        }

        // The half tangent, exp(−z) = √((1 − ρ)/(1 + ρ)), keeps the digits that ρ has lost.
        bool underflows = _correlation.Exponent(h, k) > FisherZ.UnderflowExponent;
        double toOne = underflows ? 0 : CornerIntegral.ToOne(h, k, _correlation.HalfTangent);
        return (CornerIntegral.Whole(h, k) - toOne, toOne);
    }

    /// <summary>One slot of the cache.</summary>
    /// <param name="RowPlusOne">One more than the index of the threshold of X, so that 0 marks an empty slot.</param>
    /// <param name="FromZero">The integral of the density at the corner, over correlations from 0 to ρ.</param>
    /// <param name="ToOne">The same integral from ρ to 1.</param>
    /// <param name="Slope">The derivative of <paramref name="FromZero"/> with respect to z.</param>
    private readonly record struct Corner(int RowPlusOne, double FromZero, double ToOne, double Slope);
}
