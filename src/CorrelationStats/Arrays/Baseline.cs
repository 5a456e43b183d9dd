using System.Numerics;

namespace CorrelationStats;

/// <summary>Two inputs, and the ρ that their mean product implies when it is too strong for the short series.</summary>
internal readonly struct Baseline(ArrayInput x, ArrayInput y)
{
    // The series' terms can add up to the product of the spreads, and their rounding must stay below 1e-13.
    private const double LargestSpread = 200;
    private const double Truncation = 1e-13;

    // On a plateau flatter than this, only the exact limit tells a value inside the range from one past it.
    private const double SmallestSlope = 1e-3;
    private const int MaxSteps = 30;

    public ArrayInput X => x;

    public ArrayInput Y => y;

    /// <summary>Whether the series can be summed without losing digits.</summary>
    public bool HasSeries => x.Spread * y.Spread <= LargestSpread;

    public bool IsAntisymmetric => x.IsAntisymmetric && y.IsAntisymmetric;

    /// <summary>Whether <see cref="ProductCovariance.ByParts"/> gives the errors to 1%. It is exact at a real ρ and for two levels.</summary>
    public bool CovariesAsUnquantized(Complex rho) =>
        rho.Imaginary == 0 || (x.IsSignOnly && y.IsSignOnly && IsAntisymmetric) || (x.IsWellSet && y.IsWellSet && rho.Magnitude <= 0.9);

    public ProductModel ExactModel() => new CurveModel(x.Curve, y.Curve);

    /// <summary>One part of ρ from that part of the mean product, and whether that lay past its range by more than a relative rounding.</summary>
    public (double Rho, bool IsPast) Solve(double mean, bool oddPart, double rounding)
    {
        // Equal inputs reach their power at ρ = 1, as every autocorrelation does.
        if (x == y && !oddPart && mean >= x.Power)
        {
            return (1, mean > x.Power * (1 + rounding));
        }

        if (HasSeries && SolveBySeries((oddPart ? mean : mean - x.Mean * y.Mean) * x.Gain * y.Gain, oddPart) is double rho)
        {
            return (rho, false);
        }

        var response = new ExactInverse(ExactModel(), oddPart);
        return (response.Solve(mean), response.IsPast(mean, rounding));
    }

    // Newton's method inside a bracket; null if the root is beyond the series' reach.
    private double? SolveBySeries(double target, bool oddPart)
    {
        double digits = Math.Log(Truncation / (x.Tail * y.Tail)), gain = x.Gain * y.Gain;
        double reach = Math.Exp(digits / (HermiteSeries.MaxOrder - 2)), low = -1, high = 1, rho = Math.Clamp(target, -0.98, 0.98);
        for (int i = 0; i < MaxSteps && reach < 1; i++)
        {
            int order = Math.Max((int)(digits / Math.Log(Math.Abs(rho))) + 1, 2 * InputTable.Terms + 1);
            (double signal, double slope) = HermiteSeries.Sum(x.Series, y.Series, rho, order, oddPart);
            double excess = signal * gain - target, step = excess / (slope * gain);
            if (Math.Abs(step) <= 3e-8 * Math.Abs(rho) * Math.Sqrt(1 - Math.Abs(rho)))
            {
                return slope * gain >= SmallestSlope ? rho - step : null;
            }

            (low, high) = excess < 0 ? (rho, high) : (low, rho);
            if (low >= reach || high <= -reach)
            {
                break;
            }

            rho = Math.Clamp(rho - step, -reach, reach);
            rho = rho > low && rho < high ? rho : Math.Clamp((low + high) / 2, -reach, reach);
        }

        return null;
    }
}
