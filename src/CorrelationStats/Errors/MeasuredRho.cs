using System.Numerics;

namespace CorrelationStats;

/// <summary>The errors of a measured ρ, allowing for not knowing where the true one is.</summary>
/// <remarks>
/// <para>
/// The first-order error is that at the true ρ. Near the unit circle the noise changes greatly within one error of the
/// estimate, and on the circle some of it vanishes, so the estimate cannot stand in for the truth. There the noise is
/// also taken at the inner point: the ρ of the same phase and smaller magnitude from which the measurement lies one of
/// that ρ's own standard deviations away. It is the inner end of a score interval, like Wilson's for a proportion.
/// </para>
/// <para>
/// The allowance sets in gradually, as the first-order error of |ρ| grows from 0.1 to 0.3 of the distance 1 − |ρ|.
/// </para>
/// </remarks>
internal readonly struct MeasuredRho<TSource>
    where TSource : INoiseSource
{
    private const double FullAllowance = 0.3;

    // The inner point of an error is found to this fraction of a standard deviation. That of an interval is its end, so
    // it is found to nearly every digit.
    private const double ErrorTolerance = 2e-3;
    private const double IntervalTolerance = 1e-13;
    private const int MaxSteps = 60;

    // A step in ln(distance) is held to this, and so is the logarithm that it is to bring to zero.
    private const double LongestStep = 16;

    // The variance along ρ is a difference of those of the parts, and is not known to better than this share of them.
    private const double Rounding = 1e-15;

    private readonly TSource _source;
    private readonly Complex _direction;
    private readonly double _magnitude;
    private readonly double _products;
    private readonly FirstOrderNoise _atEstimate;
    private readonly FirstOrderNoise _atInnerPoint;

    // How far the inner point lies from the estimate.
    private readonly double _shift;

    /// <param name="source">The noise of the estimator.</param>
    /// <param name="rho">The estimate, in the unit disc.</param>
    /// <param name="products">The number of real products in each part: N for real samples, and 2N for complex.</param>
    public MeasuredRho(TSource source, Complex rho, double products)
    {
        _source = source;
        _products = products;
        _magnitude = Math.Min(rho.Magnitude, 1);
        _direction = rho == 0 ? 1 : rho / rho.Magnitude;

        // With a part of ±1 the slope is infinite or zero, so all but the mean is taken just inside.
        var inside = new Complex(Inside(rho.Real), Inside(rho.Imaginary));
        _atEstimate = inside == rho
            ? source.At(rho, isRough: false)
            : source.At(inside, isRough: true) with { Mean = source.At(rho, isRough: false).Mean };

        double errorOverDistance = ErrorAlong(_atEstimate) / Math.Max(1 - _magnitude, UnitDisc.Ulp);
        double progress = (errorOverDistance - NearCircle.Onset) / (FullAllowance - NearCircle.Onset);
        Allowance = Math.Clamp(progress, 0, 1);
        (_shift, _atInnerPoint) = InnerPoint(Allowance, ErrorTolerance);

        static double Inside(double part) => Math.Clamp(part, UnitDisc.Ulp - 1, 1 - UnitDisc.Ulp);
    }

    /// <summary>
    /// How much of the allowance applies: 0 where the first-order errors hold, and 1 near the circle.
    /// </summary>
    public double Allowance { get; }

    /// <summary>The mean product at the estimate.</summary>
    public Complex Mean => _atEstimate.Mean;

    /// <summary>The squared errors of ρ.</summary>
    public NoiseEllipse OfRho => Errors(_atEstimate.ForRho, _atInnerPoint.ForRho);

    /// <summary>The squared errors of the covariance, in units of σ₁σ₂.</summary>
    public NoiseEllipse OfCovariance => Errors(_atEstimate.ForCovariance, _atInnerPoint.ForCovariance);

    /// <summary>How far each part of the mean product may be off, in an interval of z standard deviations.</summary>
    public Complex Margins(double z)
    {
        NoiseEllipse near = _atEstimate.ForRho;
        NoiseEllipse far = InnerPoint(Allowance * Math.Max(z, 1), IntervalTolerance).Noise.ForRho;
        return z * new Complex(
            Math.Sqrt(Math.Max(near.Real, far.Real) / _products),
            Math.Sqrt(Math.Max(near.Imaginary, far.Imaginary) / _products));
    }

    private NoiseEllipse Errors(NoiseEllipse atEstimate, NoiseEllipse atInnerPoint)
    {
        NoiseEllipse near = _atEstimate.Errors(atEstimate, _products);
        if (Allowance == 0)
        {
            return near.Capped(NearCircle.LargestError);
        }

        NoiseEllipse far = _atInnerPoint.Errors(atInnerPoint, _products);
        double real = PartError(near.Real, far.Real, _direction.Real);
        double imaginary = PartError(near.Imaginary, far.Imaginary, _direction.Imaginary);
        return new NoiseEllipse(real * real, imaginary * imaginary, far.Covariance).Capped(NearCircle.LargestError);
    }

    // An error is the largest of three: that at the inner point, the distance to that point, and that at the estimate.
    // Between unequal thresholds Υ goes flat near ±1, and the last grows without bound though ρ is well confined. So it
    // counts only as far as the circle, and twice the error at the inner point beyond.
    private double PartError(double nearVariance, double farVariance, double share)
    {
        double far = Math.Max(Math.Sqrt(farVariance), _shift * Math.Abs(share));
        return Math.Max(far, Math.Min(Math.Sqrt(nearVariance), 1 - _magnitude + 2 * far));
    }

    // The first-order error of |ρ|.
    private double ErrorAlong(in FirstOrderNoise noise)
    {
        NoiseEllipse errors = noise.Errors(noise.ForRho, _products);
        double rounding = Rounding * Math.Abs(errors.Covariance * _direction.Real * _direction.Imaginary);
        return Math.Sqrt(errors.About(_direction).Along + rounding);
    }

    // The point from which the measurement lies z standard deviations away, or ρ = 0 if even that is nearer.
    // The deviation is close to a power of the shift, so the secant method on their logarithms takes only a few steps.
    private (double Shift, FirstOrderNoise Noise) InnerPoint(double z, double tolerance)
    {
        double shift = Math.Min(z * ErrorAlong(_atEstimate), _magnitude);
        if (z == 0 || _magnitude <= UnitDisc.Ulp)
        {
            return (0, _atEstimate);
        }

        double lowest = Math.Log(UnitDisc.Ulp), highest = Math.Log(_magnitude);
        double low = double.NegativeInfinity, high = double.PositiveInfinity;
        double previous = double.NaN, previousExcess = double.NaN;
        double position = Math.Max(Math.Log(shift), lowest);
        for (int step = 0; ; step++)
        {
            shift = Math.Min(Math.Exp(position), _magnitude);
            FirstOrderNoise noise = _source.At((_magnitude - shift) * _direction, isRough: tolerance >= ErrorTolerance);
            double excess = Math.Clamp(Math.Log(Deviation(noise) / z), -LongestStep, LongestStep);
            (low, high) = excess < 0 ? (position, high) : (low, position);
            bool isAtEnd = low >= highest || high <= lowest;
            bool isResolved = Math.Exp(high) - Math.Exp(low) <= Math.Max(UnitDisc.Ulp, tolerance * shift);
            if (!(Math.Abs(excess) > tolerance) || isAtEnd || isResolved || step == MaxSteps)
            {
                return (shift, noise);
            }

            // The first step, and any whose secant is no use, takes the deviation to be in proportion to the shift.
            double slope = (excess - previousExcess) / (position - previous);
            double next = position - Math.Clamp(excess / (slope > 0 ? slope : 1), -LongestStep, LongestStep);
            (previous, previousExcess) = (position, excess);
            position = Math.Clamp(next > low && next < high ? next : (low + high) / 2, lowest, highest);
        }
    }

    // By how many standard deviations of a trial ρ the measured mean product lies further out than that ρ's own.
    private double Deviation(in FirstOrderNoise trial)
    {
        Complex change = trial.ChangeOfRho(_atEstimate.Mean - trial.Mean);
        double along = change.Real * Math.Abs(_direction.Real) + change.Imaginary * Math.Abs(_direction.Imaginary);
        return along / ErrorAlong(trial);
    }
}
