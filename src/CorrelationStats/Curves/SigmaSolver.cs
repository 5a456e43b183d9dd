namespace CorrelationStats;

/// <summary>Finds the σ of the input from the power P(σ) of a curve's output, without throwing.</summary>
/// <remarks>
/// P(σ) = ⟨X̂²⟩ runs from P(0), where only the innermost levels occur, to P(∞), where the quantizer is saturated. An
/// edge is an |x| at which the squared output changes.
/// The power of an ordinary quantizer is monotone in σ, and takes a few steps of Halley's method. Any other power is
/// cut at its turning points, and each monotone piece is searched for a root.
/// </remarks>
internal sealed class SigmaSolver
{
    // Halving the widest bracket of ln σ down to an ulp takes 63 steps.
    private const int MaxSteps = 100;

    // Halley's method cubes the error, so one last step from this distance in ln σ leaves less than an ulp.
    private const double LastStepSize = 4e-6;

    // Far from the root Halley's denominator can vanish. This floor keeps its step within four times Newton's.
    private const double SmallestDenominator = 0.25;

    // A search that is still going after this many steps bisects at regular intervals, which bounds the work on a
    // power with long plateaus.
    private const int StepsBeforeBisecting = 8;
    private const int BisectionInterval = 4;

    // Near saturation |P(σ) − P(∞)| falls as 1/σ, which puts the root at 1/√(2π) of QuantizedPower.LargestSigma.
    private const double SaturatedGuess = 0.4;

    // Turning points are sought at this many places for each unit of ln σ, over which a normal tail is smooth. The
    // cap bounds the time spent on a curve whose thresholds span very many decades.
    private const int ScanDensity = 64;
    private const int MaxScanPoints = 8192;

    // Past e¹⁹ ≈ 2e8 times the outer edge, the density at every edge is the same double, so the slope keeps its sign.
    private const double LogScanMargin = 19;

    // The exponential of the next whole number overflows.
    private const double LargestLogSigma = 709;

    // An error in ln σ is a relative error in σ. A root is wanted to an ulp; a turning point, which is flat, to a few.
    private const double RootTolerance = 1e-16;
    private const double TurningPointTolerance = 1e-15;

    private readonly QuantizedPower _power;

    // The σ at which P(σ) has a maximum or a minimum, ascending.
    private readonly double[] _turningPoints;

    public SigmaSolver(QuantizedPower power)
    {
        _power = power;
        _turningPoints = power.IsMonotone ? [] : FindTurningPoints(power);
    }

    /// <summary>The function P(σ) that is inverted.</summary>
    public QuantizedPower Power => _power;

    /// <summary>The bounds of the power over all σ.</summary>
    public (double Low, double High) Range()
    {
        double[] extremes = [_power.AtZero, _power.AtInfinity, .. _turningPoints.Select(PowerAt)];
        return (extremes.Min(), extremes.Max());

        // Excess(σ, p) is P(σ) − p.
        double PowerAt(double sigma) => _power.AtZero + _power.Excess(sigma, _power.AtZero);
    }

    /// <summary>How many σ give the power, and the smallest and largest of them, which are NaN if none does.</summary>
    public (int Count, double Smallest, double Largest) Solve(double power)
    {
        if (_power.IsConstant || !double.IsFinite(power) || power <= 0)
        {
            return (0, double.NaN, double.NaN);
        }

        if (!_power.IsMonotone)
        {
            return SolveBetweenTurningPoints(power);
        }

        if (power <= Math.Min(_power.AtZero, _power.AtInfinity) || power >= Math.Max(_power.AtZero, _power.AtInfinity))
        {
            return (0, double.NaN, double.NaN);
        }

        double sigma = SolveMonotone(power);
        return (1, sigma, sigma);
    }

    // Scans ln σ for changes in the sign of the slope, and refines each.
    private static double[] FindTurningPoints(QuantizedPower power)
    {
        double start = Math.Log(power.SmallestSigma);
        double end = Math.Min(Math.Log(power.OuterEdge) + LogScanMargin, LargestLogSigma);
        int points = (int)Math.Min((end - start) * ScanDensity + 1, MaxScanPoints);

        var turningPoints = new List<double>();
        double previous = start;
        bool wasFalling = SlopeAt(start) < 0;
        for (int i = 1; i <= points; i++)
        {
            double logSigma = start + (end - start) * i / points;
            double slope = SlopeAt(logSigma);
            if (slope == 0)
            {
                continue;
            }

            bool isFalling = slope < 0;
            if (isFalling != wasFalling)
            {
                turningPoints.Add(Math.Exp(Root.Find(SlopeAt, previous, logSigma, TurningPointTolerance)));
            }

            previous = logSigma;
            wasFalling = isFalling;
        }

        return [.. turningPoints];

        double SlopeAt(double logSigma) => power.DistanceFromZero(Math.Exp(logSigma)).Slope;
    }

    // ln(a/b) for two numbers of the same sign, even where the quotient would overflow or underflow.
    private static double LogRatio(double a, double b)
    {
        double ratio = a / b;
        return double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(Math.Abs(a)) - Math.Log(Math.Abs(b));
    }

    private static double GeometricMean(double a, double b) => Math.Sqrt(a) * Math.Sqrt(b);

    // Solves f = ln(distance/target) = 0 for ln σ. The distance is P(σ) and the target is the given power, each less
    // the nearer of P(0) and P(∞). Derivatives are by ln σ.
    // In these logarithms a fine quantizer (P ∝ σ²) and a saturated one (distance ∝ 1/σ) are both straight lines.
    // Halley's step is s/(1 + s·f″/2f′), where s = −f/f′ is Newton's. A bracket catches any step that goes astray.
    private double SolveMonotone(double power)
    {
        bool fromZero = _power.IsNearerZero(power);
        double target = power - (fromZero ? _power.AtZero : _power.AtInfinity);
        double low = _power.SmallestSigma;
        double high = _power.LargestSigma(power - _power.AtInfinity);

        // The first guess is that of a fine uniform quantizer, or of one that is nearly saturated.
        double sigma = fromZero ? _power.SigmaIfFine(target) : SaturatedGuess * high;
        for (int i = 0; i < MaxSteps; i++)
        {
            if (!(sigma > low && sigma < high))
            {
                sigma = GeometricMean(low, high);
            }

            QuantizedPower.Distance distance =
                fromZero ? _power.DistanceFromZero(sigma) : _power.DistanceFromInfinity(sigma);

            // This is f. The true distance is Value·exp(−Exponent), held in two parts so that it cannot underflow.
            double residual = LogRatio(distance.Value, target) - distance.Exponent;

            // The distance from P(0) grows with σ, and the distance from P(∞) shrinks.
            bool rootIsAbove = (residual < 0) == fromZero;
            (low, high) = rootIsAbove ? (sigma, high) : (low, sigma);

            double slope = distance.Slope / distance.Value; // f′
            double curvature = distance.SecondDerivative / distance.Slope - slope; // f″/f′
            double newtonStep = -residual / slope;
            double step = newtonStep / Math.Max(1 + newtonStep * curvature / 2, SmallestDenominator);
            if (Math.Abs(newtonStep) * (1 + Math.Abs(curvature)) < LastStepSize)
            {
                // σ·exp(step), to second order.
                return sigma + sigma * step * (1 + step / 2);
            }

            bool bisect = i > StepsBeforeBisecting && i % BisectionInterval == 0;
            sigma = bisect ? GeometricMean(low, high) : sigma * Math.Exp(step);
        }

        return GeometricMean(low, high);
    }

    // Between turning points the power is monotone, so a piece has one root if P(σ) − power changes sign over it.
    private (int Count, double Smallest, double Largest) SolveBetweenTurningPoints(double power)
    {
        int count = 0;
        double smallest = double.NaN, largest = double.NaN;
        double low = _power.SmallestSigma;
        double excessAtLow = _power.AtZero - power;
        for (int i = 0; i <= _turningPoints.Length; i++)
        {
            bool isLast = i == _turningPoints.Length;
            double excessAtHigh = isLast ? _power.AtInfinity - power : _power.Excess(_turningPoints[i], power);
            double high = isLast ? _power.LargestSigma(excessAtHigh) : _turningPoints[i];

            // A root on a turning point belongs to the piece that ends there. The limit at σ = ∞ is never attained.
            bool endsOnRoot = excessAtHigh == 0 && !isLast;
            if (Math.Sign(excessAtLow) * Math.Sign(excessAtHigh) < 0 || endsOnRoot)
            {
                double logSigma = Root.Find(
                    (_power, power), Excess, Math.Log(low), excessAtLow, Math.Log(high), excessAtHigh, RootTolerance);
                largest = Math.Exp(logSigma);
                smallest = count == 0 ? largest : smallest;
                count++;
            }

            low = high;
            excessAtLow = excessAtHigh;
        }

        return (count, smallest, largest);

        static double Excess((QuantizedPower Function, double Target) problem, double logSigma) =>
            problem.Function.Excess(Math.Exp(logSigma), problem.Target);
    }
}
