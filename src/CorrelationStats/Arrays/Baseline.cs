namespace CorrelationStats;

/// <summary>
/// Two inputs of an array, and the ρ that their mean product implies when it is too strong for the short series.
/// </summary>
/// <remarks>
/// It solves Σ cₙ·cₙ′·ρⁿ = r̂ by Newton's method, summing the two inputs' long series as far as that ρ needs. That
/// takes no preparation for the baseline itself. Past the range of the series, at most |ρ| = 0.993,
/// <see cref="QuadratureInverse"/> answers. Inputs that seldom reach a threshold take <see cref="ExactInverse"/>.
/// </remarks>
internal readonly struct Baseline(ArrayInput x, ArrayInput y)
{
    // The error in ρ that the terms left out may cause.
    private const double Truncation = 1e-13;

    // The terms can add up to the product of the two norms before they cancel, and their rounding must stay below
    // 1e-13.
    private const double LargestNormProduct = 200;

    // Where Υ′(ρ)/Υ′(0) is below this, only the exact limit tells a value inside the range from one past it.
    private const double SmallestSlope = 1e-3;

    // The first guess stays short of the longest series, which most values never need.
    private const double LargestFirstGuess = 0.98;

    // Newton's method squares a relative step of this size, to about 1e-15.
    private const double LargestLastStep = 3e-8;
    private const int MaxSteps = 30;

    public ArrayInput X => x;

    public ArrayInput Y => y;

    /// <summary>Whether the series can be summed without losing digits.</summary>
    public bool HasSeries => x.SeriesNorm * y.SeriesNorm <= LargestNormProduct;

    public bool IsAntisymmetric => x.IsAntisymmetric && y.IsAntisymmetric;

    /// <summary>The highest order to which the series may be summed.</summary>
    public int LongestSeries => Math.Min(x.LongestSeries, y.LongestSeries);

    /// <summary>One part of ρ from that part of the mean product, and whether that lay past its range.</summary>
    /// <param name="mean">The part of the mean product; not NaN.</param>
    /// <param name="oddPart">True for the imaginary part of a complex correlation.</param>
    /// <param name="rounding">The relative precision of the mean.</param>
    public (double Rho, bool IsPast) Solve(double mean, bool oddPart, double rounding)
    {
        // An autocorrelation: at ρ = 1 the mean product is the power.
        if (x == y && !oddPart && mean >= x.Power)
        {
            return (1, Saturation.IsPastLimit(mean - x.Power, x.Power, rounding));
        }

        if (!HasSeries)
        {
            return SolveExactly(mean, oddPart, rounding);
        }

        double meanAtZero = oddPart ? 0 : x.Mean * y.Mean;
        double inverseSlope = x.InverseSlope * y.InverseSlope;
        if (SolveBySeries((mean - meanAtZero) * inverseSlope, oddPart) is double rho)
        {
            return (rho, false);
        }

        // The quadrature's rounding is relative to the whole mean, of which large offsets leave little to the signal.
        if (Math.Sqrt(x.Power * y.Power) * Math.Abs(inverseSlope) > LargestNormProduct)
        {
            return SolveExactly(mean, oddPart, rounding);
        }

        var quadrature = new QuadratureInverse(x.ScaledCurve, y.ScaledCurve, oddPart);
        return quadrature.Solve(mean, meanAtZero, 1 / inverseSlope, rounding);
    }

    private (double Rho, bool IsPast) SolveExactly(double mean, bool oddPart, double rounding)
    {
        var exact = new ExactInverse(new CurveModel(x.Curve, y.Curve), oddPart);
        return (exact.Solve(mean), exact.IsPast(mean, rounding));
    }

    // Newton's method inside a bracket, for the target (r̂ − Υ(0))/Υ′(0). Null if the root is out of the series' range.
    private double? SolveBySeries(double target, bool oddPart)
    {
        // The terms from order n on come to less than the two tails times |ρ|ⁿ. That sets the order for a ρ, and the
        // largest ρ that the longest series serves.
        double logOfAllowedPower = Math.Log(Truncation / (x.Tail * y.Tail));
        double largestRho = Math.Exp(logOfAllowedPower / (LongestSeries - 2));
        double inverseSlope = x.InverseSlope * y.InverseSlope;
        double low = -1, high = 1;
        double rho = Math.CopySign(Math.Min(Math.Abs(target), Math.Min(LargestFirstGuess, largestRho)), target);
        for (int i = 0; i < MaxSteps && largestRho < 1; i++)
        {
            int order = Math.Max((int)(logOfAllowedPower / Math.Log(Math.Abs(rho))) + 1, 2 * InputTable.Terms + 1);
            (double signal, double slope) = HermiteSeries.Sum(x.Series, y.Series, rho, order, oddPart);
            double excess = signal * inverseSlope - target;
            double step = excess / (slope * inverseSlope);

            // Υ bends ever more sharply towards |ρ| = 1, so the last step must be smaller there.
            if (Math.Abs(step) <= LargestLastStep * Math.Abs(rho) * Math.Sqrt(1 - Math.Abs(rho)))
            {
                return slope * inverseSlope >= SmallestSlope ? rho - step : null;
            }

            (low, high) = excess < 0 ? (rho, high) : (low, rho);
            if (low >= largestRho || high <= -largestRho)
            {
                break;
            }

            rho = Math.Clamp(rho - step, -largestRho, largestRho);
            if (!(rho > low && rho < high))
            {
                rho = Math.Clamp((low + high) / 2, -largestRho, largestRho);
            }
        }

        return null;
    }
}
