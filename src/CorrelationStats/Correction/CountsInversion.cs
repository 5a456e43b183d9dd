namespace CorrelationStats;

/// <summary>The ρ that gives the mean product of joint counts, with its interval.</summary>
/// <remarks>
/// r̂ is the measured mean product, Υ(ρ) the expected one, and sd(ρ) the standard deviation of their difference.
/// The interval of z standard deviations holds each ρ for which |Υ(ρ) − r̂| ≤ z·sd(ρ), as Wilson's interval for a
/// proportion does. The noise is taken at each trial ρ and not at the estimate, because with measured thresholds it
/// falls to zero at ρ = ±1. The noise at the estimate would give no interval there, and too short a one when only a few
/// samples disagree.
/// </remarks>
internal sealed class CountsInversion
{
    // An end of an interval is found to this fraction of its distance from the estimate.
    private const double Tolerance = 1e-7;

    // The first bracket ends a little past the first-order end, so that it usually holds the true one.
    private const double FirstBracketMargin = 1.05;
    private const double BracketGrowth = 4;

    // An ulp of ρ near 1, and the angle that it amounts to at the limit, where the sine is flat.
    private const double RhoUlp = 2.2e-16, AngleOfUlpAtLimit = 1.5e-8;

    // The root finder may stop this far below the angle that moves ρ at all.
    private const double SmallestStepFraction = 1.0 / 64;

    // The noise vanishes at the limits. Capping the function there keeps the root finder's interpolation useful.
    private const double LargestExcess = 10;

    private static readonly double s_nearlyOne = Math.BitDecrement(1.0);

    private readonly CountedProducts _products;
    private readonly StepSurface _surface;

    // The estimate, and its error sd/|Υ′| by linear propagation, which is NaN at ρ = ±1.
    private readonly double _rho;
    private readonly double _firstOrderError;

    public CountsInversion(CountedProducts products)
    {
        _products = products;
        _surface = products.Model.Surface;
        var inverse = new ExactInverse(products.Model, oddPart: false);
        _rho = Solve(inverse, products);
        _firstOrderError = Math.Abs(_rho) < 1
            ? Math.Sqrt(products.Variance(_rho)) / Math.Abs(inverse.Slope(_rho))
            : double.NaN;
    }

    private bool HasFirstOrderError => _firstOrderError is > 0 and < double.PositiveInfinity;

    public RealEstimate Estimate()
    {
        double error = HasFirstOrderError ? _firstOrderError : RealEstimate.ErrorFromInterval(_rho, IntervalOf(1));
        return new(_rho, error, isSaturated: Math.Abs(_rho) == 1, IntervalOf);
    }

    // Between unequal thresholds Υ is so flat near ±1 that a rounding error in the mean would move ρ far from the
    // limit. So the limits are recognized from the whole counts.
    // DistanceToLimit(±1) is Υ(±1) − r̂, and Direction is 1 if Υ rises with ρ and −1 if it falls.
    private static double Solve(ExactInverse inverse, CountedProducts products)
    {
        if (inverse.Direction * products.DistanceToLimit(1) <= 0)
        {
            return 1;
        }

        return inverse.Direction * products.DistanceToLimit(-1) >= 0 ? -1 : inverse.Solve(products.Mean);
    }

    private Interval IntervalOf(double z) => new(End(side: -1, z), End(side: 1, z));

    // The lower (side = −1) or upper (side = 1) end of the interval. The unknown is the angle by which asin ρ differs
    // from asin of the estimate, because Υ is nearly straight in asin ρ, right up to the limits.
    private double End(int side, double z)
    {
        if (_rho == side || z == 0)
        {
            return _rho;
        }

        double start = Math.Asin(_rho);
        double angleToLimit = Math.PI / 2 - side * start;
        double angleOfUlp = RhoUlp / Math.Max(Math.Cos(start), AngleOfUlpAtLimit);

        // An error in ρ is one in the angle times its cosine.
        // With no first-order error, start where about z² of the samples would disagree.
        double guess = HasFirstOrderError
            ? FirstBracketMargin * z * _firstOrderError / Math.Cos(start)
            : z * z / _products.Samples;
        double near = 0, excessAtNear = -1;
        double far = Math.Min(Math.Max(guess, angleOfUlp), angleToLimit);
        while (near < angleToLimit)
        {
            double excessAtFar = Excess(far);
            if (excessAtFar >= 0)
            {
                double tolerance = Math.Max(Tolerance * far, SmallestStepFraction * angleOfUlp);
                double angle =
                    Root.Find(Excess, static (f, x) => f(x), near, excessAtNear, far, excessAtFar, tolerance);
                return side > 0 ? Math.Max(RhoAt(angle), _rho) : Math.Min(RhoAt(angle), _rho);
            }

            (near, excessAtNear) = (far, excessAtFar);
            far = Math.Min(BracketGrowth * far, angleToLimit);
        }

        return side;

        double RhoAt(double angle) => Math.Clamp(Math.Sin(start + side * angle), -s_nearlyOne, s_nearlyOne);

        // |Υ(ρ) − r̂|/(z·sd) − 1, which runs from −1 at the estimate through 0 at the end of the interval.
        double Excess(double angle)
        {
            double rho = RhoAt(angle);
            double distance = DistanceFromMeasurement(rho);
            return distance == 0
                ? -1
                : Math.Min(distance / (z * Math.Sqrt(_products.Variance(rho))) - 1, LargestExcess);
        }
    }

    // |Υ(ρ) − r̂|. Υ at the estimate stands for r̂. Near a limit both are measured from Υ(±1), so that their
    // difference keeps its digits.
    private double DistanceFromMeasurement(double rho)
    {
        if (rho * _rho > 0 && Math.Min(Math.Abs(rho), Math.Abs(_rho)) > _surface.SeriesLimit)
        {
            return Math.Abs(_surface.DistanceToLimit(rho) - _surface.DistanceToLimit(_rho));
        }

        // Where Υ is flat the noise is tiny too, so rounding is taken off, or it would count as a significant distance.
        double distance = Math.Abs(_surface.Signal(rho) - _surface.Signal(_rho));
        return Math.Max(distance - Saturation.DoubleRounding * _surface.Scale, 0);
    }
}
