namespace CorrelationStats;

/// <summary>The mean of one part of the correlation as a monotone function of that part of ρ, and its exact inverse.</summary>
/// <remarks>The real part follows Υ(ρ), and the imaginary part its odd half, [Υ(ρ) − Υ(−ρ)]/2.</remarks>
internal sealed class ExactInverse
{
    /// <summary>A mean that passes a limit by less than this fraction of itself is at the limit, not past it.</summary>
    public const double Rounding = 1e-14;

    private readonly StepSurface? _surface;
    private readonly bool _oddPart;
    private readonly double _slopeAtZero;

    public ExactInverse(ProductModel model, bool oddPart)
    {
        _surface = (model as QuantizedModel)?.Surface;
        _oddPart = oddPart && _surface is { } surface && (surface.Powers != Powers.Odd || surface.MeanAtZero != 0);
        Zero = _oddPart ? 0 : _surface?.MeanAtZero ?? 0;
        Direction = Signal(1) >= Signal(-1) ? 1 : -1;
        _slopeAtZero = Math.Abs(model.Slope(0));
    }

    /// <summary>The mean at ρ = 0.</summary>
    public double Zero { get; }

    /// <summary>1 if the mean rises with ρ, −1 if it falls.</summary>
    public int Direction { get; }

    /// <summary>Whether the signal at −ρ is minus that at ρ.</summary>
    public bool IsOdd => _oddPart || _surface is null || _surface.Powers == Powers.Odd;

    /// <summary>The |ρ| past which the mean is found from its distance to the limit.</summary>
    public double SeriesLimit => _surface?.SeriesLimit ?? 1;

    public int Corners => _surface?.Corners ?? 0;

    /// <summary>The response of the real part, if the mean product determines ρ.</summary>
    public static ExactInverse Invertible(Correlator correlator, string name)
    {
        if (Require.NotNull(correlator, name).Model is QuantizedModel model && Monotonicity.Obstacle(model.Surface) is { } obstacle)
        {
            throw Require.Invalid(name, $"{name} cannot be inverted: {obstacle}.");
        }

        return new(correlator.Model, oddPart: false);
    }

    /// <summary>The |ρ| whose <see cref="CornerIntegral.HalfTangent"/> is <paramref name="t"/>.</summary>
    public static double FromHalfTangent(double t) => 1 - 2 * t * t / (1 + t * t);

    /// <summary>The mean less its value at ρ = 0.</summary>
    public double Signal(double rho) =>
        _surface is null ? rho : _oddPart ? (_surface.Signal(rho) - _surface.Signal(-rho)) / 2 : _surface.Signal(rho);

    public double Mean(double rho) => Math.Abs(rho) == 1 ? Limit((int)rho) : Zero + Signal(rho);

    public double Slope(double rho) =>
        _surface is null ? 1 : _oddPart ? (_surface.Slope(rho) + _surface.Slope(-rho)) / 2 : _surface.Slope(rho);

    /// <summary>The mean at ρ = <paramref name="sign"/>.</summary>
    public double Limit(int sign) => _surface is null || _oddPart ? Signal(sign) : _surface.Limit(sign).Mean;

    /// <summary>The mean at ρ = <paramref name="sign"/> less that at the ρ of the same sign whose half tangent is <paramref name="t"/>.</summary>
    public double Gap(int sign, double t) =>
        _surface is null ? sign * (1 - FromHalfTangent(t))
        : _oddPart ? (_surface.Gap(sign, t) - _surface.Gap(-sign, t)) / 2
        : _surface.Gap(sign, t);

    /// <summary>Whether no ρ gives this mean, beyond a relative rounding error.</summary>
    public bool IsPast(double mean, double rounding = Rounding)
    {
        int sign = SignOf(mean);
        double limit = Limit(sign);
        return sign * Direction * (mean - limit) > rounding * Math.Max(Math.Abs(limit), Math.Abs(Zero));
    }

    /// <summary>The ρ that gives a mean: NaN for NaN, and ±1 past the attainable range.</summary>
    public double Solve(double mean)
    {
        if (double.IsNaN(mean) || _surface is null)
        {
            return Math.Clamp(mean, -1, 1);
        }

        int sign = SignOf(mean), rising = sign * Direction;
        double signal = rising * (mean - Zero), gap = rising * (Limit(sign) - mean);
        if (signal == 0 || gap <= 0)
        {
            return signal == 0 ? 0 : sign;
        }

        // A ladder from the weak-signal answer keeps the bracket in proportion to a tiny ρ, and short of the dear region near 1.
        var bySignal = (this, sign, signal);
        double low = 0, atLow = -signal, high = Math.Clamp(1.1 * signal / _slopeAtZero, 1e-300, 0.9);
        for (; low < SeriesLimit; high = high < 0.9 ? Math.Min(4 * high, 0.9) : SeriesLimit)
        {
            double atHigh = SignalExcess(bySignal, high);
            if (atHigh >= 0)
            {
                return sign * Root.Find(bySignal, SignalExcess, low, atLow, high, atHigh);
            }

            (low, atLow) = (high, atHigh);
        }

        return sign * FromHalfTangent(Root.Find((this, sign, gap), GapExcess, 0, -gap, CornerIntegral.HalfTangent(low), -atLow, tolerance: 1e-16));

        static double SignalExcess((ExactInverse ExactInverse, int Sign, double Signal) s, double x) =>
            s.Sign * s.ExactInverse.Direction * s.ExactInverse.Signal(s.Sign * x) - s.Signal;

        static double GapExcess((ExactInverse ExactInverse, int Sign, double Gap) s, double t) =>
            s.Sign * s.ExactInverse.Direction * s.ExactInverse.Gap(s.Sign, t) - s.Gap;
    }

    /// <summary>The standard error of ρ: to first order, or where the slope gives none, the longer side of the interval.</summary>
    /// <param name="rho">The corrected value.</param>
    /// <param name="variance">The variance of the measured mean.</param>
    public double Error(double rho, double variance) => Math.Abs(rho) < 1 && FirstOrderError(rho, variance) is var error and < double.PositiveInfinity
        ? error
        : Reach(rho, Within(rho, Math.Sqrt(variance)));

    /// <summary>The same, from the variance at each ρ, which gives an error even where the noise vanishes at the limit.</summary>
    public double Error(double rho, Func<double, double> variance) => EstimateAt(rho, variance).Error;

    /// <summary>The uncertainty of a ρ that is already corrected. A mean past the limit counts as one at the limit.</summary>
    public RealEstimate EstimateAt(double rho, Func<double, double> variance)
    {
        double atRho = variance(rho);
        bool isSaturated = Math.Abs(rho) == 1;
        Func<double, Interval> within = isSaturated && atRho == 0 ? z => WithinOwnNoise((int)rho, z, variance) : z => Within(rho, z * Math.Sqrt(atRho));
        return new(rho, isSaturated ? Reach(rho, within(1)) : Error(rho, atRho), isSaturated, within);
    }

    private static double Reach(double rho, Interval interval) => Math.Max(interval.High - rho, rho - interval.Low);

    private int SignOf(double mean) => mean < Zero ? -Direction : Direction;

    private double FirstOrderError(double rho, double variance) => Math.Sqrt(variance) / Math.Abs(Slope(rho));

    private Interval Within(double rho, double margin)
    {
        double mean = Mean(rho);
        return new(Math.Min(Solve(mean - Direction * margin), rho), Math.Max(Solve(mean + Direction * margin), rho));
    }

    // With no noise at the limit, as for two levels, the interval holds each ρ whose own noise reaches the limit (Wilson's idea).
    private Interval WithinOwnNoise(int sign, double z, Func<double, double> variance)
    {
        double Excess(double rho) => Math.Abs(Limit(sign) - Mean(rho)) - z * Math.Sqrt(variance(rho));
        double near = sign * Math.BitDecrement(1.0), far = -near;
        double end = Excess(near) >= 0 ? near : Excess(far) <= 0 ? -sign : Root.Find(Excess, near, far);
        return sign > 0 ? new(end, 1) : new(-1, end);
    }
}
