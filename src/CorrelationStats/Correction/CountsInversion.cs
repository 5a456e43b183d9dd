namespace CorrelationStats;

/// <summary>The ρ that gives the mean product of joint counts, and the range of ρ whose own noise reaches that mean.</summary>
/// <remarks>
/// The noise falls to zero at ρ = ±1, so that at the estimate would give no interval there, and too short a one when only a few samples
/// disagree. Taking it at each trial ρ, as Wilson's interval for a proportion does, cures both.
/// </remarks>
internal sealed class CountsInversion
{
    // An end of an interval is found to this fraction of its distance from the estimate.
    private const double Tolerance = 1e-7;

    private static readonly double s_nearlyOne = Math.BitDecrement(1.0);

    private readonly CountedProducts _products;
    private readonly StepSurface _surface;
    private readonly double _rho;
    private readonly double _firstOrderError;

    public CountsInversion(CountedProducts products)
    {
        (_products, _surface) = (products, products.Model.Surface);
        var response = new ExactInverse(products.Model, oddPart: false);

        // Between unequal thresholds Υ is so flat near ±1 that a rounding error in the mean would move ρ far from the limit.
        _rho = response.Direction * products.Gap(1) <= 0 ? 1 : response.Direction * products.Gap(-1) >= 0 ? -1 : response.Solve(products.Mean);
        _firstOrderError = Math.Abs(_rho) < 1 ? Math.Sqrt(products.Variance(_rho)) / Math.Abs(response.Slope(_rho)) : double.NaN;
    }

    private bool HasFirstOrderError => _firstOrderError is > 0 and < double.PositiveInfinity;

    public RealEstimate Estimate() =>
        new(_rho, HasFirstOrderError ? _firstOrderError : Math.Max(End(1, 1) - _rho, _rho - End(-1, 1)), Math.Abs(_rho) == 1, z => new(End(-1, z), End(1, z)));

    // The search runs in asin ρ, in which Υ is nearly straight right up to the limits.
    private double End(int side, double z)
    {
        if (_rho == side || z == 0)
        {
            return _rho;
        }

        double start = Math.Asin(_rho), room = Math.PI / 2 - side * start;
        double guess = HasFirstOrderError ? 1.05 * z * _firstOrderError / Math.Cos(start) : z * z / _products.Samples;

        // The angle that moves ρ by an ulp of 1, which near a limit is as much as 1.5e-8.
        double grain = 2.2e-16 / Math.Max(Math.Cos(start), 1.5e-8);
        double near = 0, atNear = -1, far = Math.Min(Math.Max(guess, grain), room);
        for (; near < room; far = Math.Min(4 * far, room))
        {
            double atFar = Excess(far);
            if (atFar >= 0)
            {
                double end = RhoAt(Root.Find(Excess, static (f, angle) => f(angle), near, atNear, far, atFar, Math.Max(Tolerance * far, grain / 64)));
                return side > 0 ? Math.Max(end, _rho) : Math.Min(end, _rho);
            }

            (near, atNear) = (far, atFar);
        }

        return side;

        double RhoAt(double angle) => Math.Clamp(Math.Sin(start + side * angle), -s_nearlyOne, s_nearlyOne);

        // From −1 at the estimate, through 0 at the end. It is capped, since the noise vanishes at the limits.
        double Excess(double angle)
        {
            double rho = RhoAt(angle), distance = Distance(rho);
            return distance == 0 ? -1 : Math.Min(distance / (z * Math.Sqrt(_products.Variance(rho))) - 1, 10);
        }
    }

    // |Υ(ρ) − r̂|, without cancellation near a limit. Where Υ is flat the noise is tiny too, so rounding must not pass for a distance.
    private double Distance(double rho) =>
        rho * _rho > 0 && Math.Min(Math.Abs(rho), Math.Abs(_rho)) > _surface.SeriesLimit
            ? Math.Abs(_surface.Gap(rho) - _surface.Gap(_rho))
            : Math.Max(Math.Abs(_surface.Signal(rho) - _surface.Signal(_rho)) - ExactInverse.Rounding * _surface.Scale, 0);
}
