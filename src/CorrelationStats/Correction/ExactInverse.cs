namespace CorrelationStats;

/// <summary>
/// The mean of one part of the correlation as a monotone function of that part of ρ, and its exact inverse.
/// </summary>
/// <remarks>
/// <para>
/// The mean of the real part is Υ(Re ρ): Gwinn (2004), eq. 25. That of the imaginary part is the odd half of the same
/// function, [Υ(Im ρ) − Υ(−Im ρ)]/2, which differs from Υ only for curves with an offset.
/// </para>
/// <para>
/// The inverse is the Van Vleck correction. Here it is found by bracketing the root, which takes microseconds. The
/// quick routes (<see cref="InverseTable"/> and the series of an array) fall back on this one wherever they cannot
/// answer.
/// </para>
/// </remarks>
internal sealed class ExactInverse
{
    // The first bracket ends a little past the linear estimate of ρ, so that it usually holds the root.
    private const double FirstBracketMargin = 1.1;
    private const double SmallestBracket = 1e-300;
    private const double BracketGrowth = 4;

    // The series lengthens as 1/(1 − |ρ|), so the bracket pauses here before it goes on to the series' limit.
    private const double ShortSeriesLimit = 0.9;

    // Near the limit 1 − |ρ| ≈ 2t², so this error in the half tangent t is less than an ulp of ρ.
    private const double HalfTangentTolerance = 1e-16;

    // Null for the unquantized correlator, whose mean is ρ itself.
    private readonly StepSurface? _surface;
    private readonly bool _takesOddHalf;

    /// <param name="model">A correlator whose mean product is monotone.</param>
    /// <param name="oddPart">True for the imaginary part of a complex correlation.</param>
    public ExactInverse(ProductModel model, bool oddPart)
    {
        _surface = (model as QuantizedModel)?.Surface;
        bool isAlreadyOdd = _surface is null || (_surface.Powers == Powers.Odd && _surface.MeanAtZero == 0);
        _takesOddHalf = oddPart && !isAlreadyOdd;
        MeanAtZero = _surface is null || _takesOddHalf ? 0 : _surface.MeanAtZero;
        Direction = Signal(1) >= Signal(-1) ? 1 : -1;
        SlopeAtZero = Math.Abs(model.Slope(0));
    }

    public double MeanAtZero { get; }

    /// <summary>|Υ′(0)|.</summary>
    public double SlopeAtZero { get; }

    /// <summary>1 if the mean rises with ρ, −1 if it falls.</summary>
    public int Direction { get; }

    /// <summary>Whether the signal at −ρ is minus that at ρ.</summary>
    public bool IsOdd => _takesOddHalf || _surface is null || _surface.Powers == Powers.Odd;

    /// <summary>The |ρ| past which the mean is found from its distance to the limit, and not from the series.</summary>
    public double SeriesLimit => _surface?.SeriesLimit ?? 1;

    /// <summary>
    /// The number of pairs of thresholds, which sets the cost of the mean past <see cref="SeriesLimit"/>.
    /// </summary>
    public int Corners => _surface?.Corners ?? 0;

    /// <summary>
    /// The inverse for the real part. It throws, naming the argument, if the mean product does not determine ρ.
    /// </summary>
    public static ExactInverse Of(Correlator correlator, string name)
    {
        if (Require.NotNull(correlator, name).Model is QuantizedModel model
            && Monotonicity.WhyNotInvertible(model.Surface) is { } reason)
        {
            throw Require.Invalid(name, $"{name} cannot be inverted: {reason}.");
        }

        return new(correlator.Model, oddPart: false);
    }

    /// <summary>The |ρ| whose <see cref="CornerIntegral.HalfTangent"/> is <paramref name="t"/>.</summary>
    public static double FromHalfTangent(double t) => 1 - 2 * t * t / (1 + t * t);

    /// <summary>The mean less its value at ρ = 0.</summary>
    public double Signal(double rho)
    {
        if (_surface is null)
        {
            return rho;
        }

        return _takesOddHalf ? (_surface.Signal(rho) - _surface.Signal(-rho)) / 2 : _surface.Signal(rho);
    }

    public double Mean(double rho) => Math.Abs(rho) == 1 ? Limit((int)rho) : MeanAtZero + Signal(rho);

    /// <summary>The derivative of the mean with respect to ρ.</summary>
    public double Slope(double rho)
    {
        if (_surface is null)
        {
            return 1;
        }

        return _takesOddHalf ? (_surface.Slope(rho) + _surface.Slope(-rho)) / 2 : _surface.Slope(rho);
    }

    /// <summary>The mean at ρ = <paramref name="sign"/>.</summary>
    public double Limit(int sign) => _surface is null || _takesOddHalf ? Signal(sign) : _surface.Limit(sign).Mean;

    /// <summary>The limit on one side less the mean at a ρ on that side, without cancellation.</summary>
    /// <param name="sign">The sign of ρ.</param>
    /// <param name="t">The <see cref="CornerIntegral.HalfTangent"/> of ρ.</param>
    public double DistanceToLimit(int sign, double t)
    {
        if (_surface is null)
        {
            return sign * (1 - FromHalfTangent(t));
        }

        return _takesOddHalf
            ? (_surface.DistanceToLimit(sign, t) - _surface.DistanceToLimit(-sign, t)) / 2
            : _surface.DistanceToLimit(sign, t);
    }

    /// <summary><see cref="DistanceToLimit"/> on one side, prepared for many values of t.</summary>
    public Func<double, double> DistancesToLimit(int sign)
    {
        if (_surface is null)
        {
            return t => DistanceToLimit(sign, t);
        }

        var near = new DistanceTable(_surface, sign);
        if (!_takesOddHalf)
        {
            return near.At;
        }

        var far = new DistanceTable(_surface, -sign);
        return t => (near.At(t) - far.At(t)) / 2;
    }

    /// <summary>Whether no ρ gives this mean, allowing for a relative rounding error.</summary>
    public bool IsPast(double mean, double rounding = Saturation.DoubleRounding)
    {
        int sign = SignOfRho(mean);
        double limit = Limit(sign);
        double size = Math.Max(Math.Abs(limit), Math.Abs(MeanAtZero));
        return Saturation.IsPastLimit(sign * Direction * (mean - limit), size, rounding);
    }

    /// <summary>The ρ that gives a mean: NaN for NaN, and ±1 past the attainable range.</summary>
    public double Solve(double mean)
    {
        if (double.IsNaN(mean) || _surface is null)
        {
            return Math.Clamp(mean, -1, 1);
        }

        // Both distances are taken towards the limit, so that the search is for |ρ| and its function rises.
        int sign = SignOfRho(mean);
        double signal = sign * Direction * (mean - MeanAtZero);
        double gap = sign * Direction * (Limit(sign) - mean);
        if (signal == 0)
        {
            return 0;
        }

        return gap <= 0 ? sign : sign * SolveMagnitude(new(this, sign, signal, gap));
    }

    private static double SignalExcess(Target target, double magnitude) =>
        target.Sign * target.Inverse.Direction * target.Inverse.Signal(target.Sign * magnitude) - target.Signal;

    private static double GapExcess(Target target, double t) =>
        target.Sign * target.Inverse.Direction * target.Inverse.DistanceToLimit(target.Sign, t) - target.Gap;

    private int SignOfRho(double mean) => mean < MeanAtZero ? -Direction : Direction;

    private double SolveMagnitude(Target target)
    {
        // Start at the linear estimate and widen the bracket fourfold each time. A tiny ρ then keeps its relative
        // accuracy, and the slow integrals near ρ = 1 run only if the root is there.
        double low = 0, excessAtLow = -target.Signal;
        double high = Math.Clamp(FirstBracketMargin * target.Signal / SlopeAtZero, SmallestBracket, ShortSeriesLimit);
        while (low < SeriesLimit)
        {
            double excessAtHigh = SignalExcess(target, high);
            if (excessAtHigh >= 0)
            {
                return Root.Find(target, static (at, x) => SignalExcess(at, x), low, excessAtLow, high, excessAtHigh);
            }

            (low, excessAtLow) = (high, excessAtHigh);
            high = high < ShortSeriesLimit ? Math.Min(BracketGrowth * high, ShortSeriesLimit) : SeriesLimit;
        }

        // Past the series, match the gap to the limit. It is nearly linear in the half tangent, which is 0 at the
        // limit.
        double widest = CornerIntegral.HalfTangent(low);
        double t = Root.Find(
            target, static (at, x) => GapExcess(at, x), 0, -target.Gap, widest, -excessAtLow, HalfTangentTolerance);
        return FromHalfTangent(t);
    }

    /// <summary>
    /// A mean to solve for, as its distances from the mean at ρ = 0 and from the limit. It saves a closure.
    /// </summary>
    private readonly record struct Target(ExactInverse Inverse, int Sign, double Signal, double Gap);
}
