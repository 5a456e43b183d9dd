namespace CorrelationStats;

/// <summary>Inverts a <see cref="QuantizedPower"/>, without throwing.</summary>
internal sealed class SigmaSolver
{
    // Halving the widest bracket of ln σ to an ulp takes 63 steps.
    private const int MaxSteps = 100;

    // Turning points are sought at this many places to each factor e in σ.
    private const int ScanDensity = 64;
    private const int MaxScan = 8192;

    private readonly double[] _turns;

    public SigmaSolver(QuantizedPower law) => (Law, _turns) = (law, law.IsMonotone ? [] : TurningPoints(law));

    public QuantizedPower Law { get; }

    /// <summary>The bounds of the power over all σ.</summary>
    public (double Low, double High) Range()
    {
        double[] powers = [Law.AtZero, Law.AtInfinity, .. _turns.Select(sigma => Law.AtZero + Law.Excess(sigma, Law.AtZero))];
        return (powers.Min(), powers.Max());
    }

    /// <summary>How many σ give the power, and the smallest and largest of them.</summary>
    public (int Count, double Smallest, double Largest) Solve(double power)
    {
        if (Law.IsConstant || !double.IsFinite(power) || power <= 0)
        {
            return (0, double.NaN, double.NaN);
        }

        if (!Law.IsMonotone)
        {
            return SolveBetweenTurns(power);
        }

        bool attainable = power > Math.Min(Law.AtZero, Law.AtInfinity) && power < Math.Max(Law.AtZero, Law.AtInfinity);
        double sigma = attainable ? SolveMonotone(power) : double.NaN;
        return (attainable ? 1 : 0, sigma, sigma);
    }

    private static double[] TurningPoints(QuantizedPower law)
    {
        // Past 1e8 times the outer edge every density is the same double, so the slope keeps its sign.
        double start = Math.Log(law.SmallestSigma), end = Math.Min(Math.Log(law.OuterEdge) + 19, 709);
        int places = (int)Math.Min((end - start) * ScanDensity + 1, MaxScan);
        Func<double, double> slope = u => law.From(zero: true, Math.Exp(u)).Slope;
        var turns = new List<double>();
        double before = start;
        bool falling = slope(start) < 0;
        for (int i = 1; i <= places; i++)
        {
            double u = start + (end - start) * i / places, here = slope(u);
            if (here != 0)
            {
                if (here < 0 != falling)
                {
                    turns.Add(Math.Exp(Root.Find(slope, before, u, tolerance: 1e-15)));
                }

                (before, falling) = (u, here < 0);
            }
        }

        return [.. turns];
    }

    // Halley's method on the logarithm of the distance from a limit, against ln σ, inside a bracket.
    private double SolveMonotone(double power)
    {
        bool fromZero = Law.IsNearerZero(power);
        double target = power - (fromZero ? Law.AtZero : Law.AtInfinity), low = Law.SmallestSigma, high = Law.LargestSigma(power - Law.AtInfinity);

        // The first guess is that of a fine uniform quantizer, or of one that is nearly saturated.
        double sigma = fromZero ? Law.OuterEdge * Math.Sqrt(target / (Law.AtInfinity - Law.AtZero)) : 0.4 * high;
        for (int i = 0; i < MaxSteps; i++)
        {
            sigma = sigma > low && sigma < high ? sigma : Math.Sqrt(low) * Math.Sqrt(high);
            QuantizedPower.Distance distance = Law.From(fromZero, sigma);
            double ratio = distance.Value / target;
            double miss = (double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(Math.Abs(distance.Value)) - Math.Log(Math.Abs(target))) - distance.Exponent;
            (low, high) = miss < 0 == fromZero ? (sigma, high) : (low, sigma);
            double slope = distance.Slope / distance.Value, newton = -miss / slope, curvature = distance.Bend / distance.Slope - slope;
            double step = newton / Math.Max(1 + newton * curvature / 2, 0.25);
            if (Math.Abs(newton) * (1 + Math.Abs(curvature)) < 4e-6)
            {
                return sigma + sigma * step * (1 + step / 2);
            }

            // Every fourth late step bisects, which bounds the work on a curve with long plateaus.
            sigma = i > 8 && i % 4 == 0 ? low : sigma * Math.Exp(step);
        }

        return Math.Sqrt(low) * Math.Sqrt(high);
    }

    private (int Count, double Smallest, double Largest) SolveBetweenTurns(double power)
    {
        (int count, double smallest, double largest) = (0, double.NaN, double.NaN);
        double low = Law.SmallestSigma, atLow = Law.AtZero - power;
        for (int i = 0; i <= _turns.Length; i++)
        {
            bool last = i == _turns.Length;
            double atHigh = last ? Law.AtInfinity - power : Law.Excess(_turns[i], power), high = last ? Law.LargestSigma(atHigh) : _turns[i];
            if (Math.Sign(atLow) * Math.Sign(atHigh) < 0 || (atHigh == 0 && !last))
            {
                largest = Math.Exp(Root.Find(
                    (Law, power), static (state, u) => state.Law.Excess(Math.Exp(u), state.power), Math.Log(low), atLow, Math.Log(high), atHigh, tolerance: 1e-16));
                smallest = count++ == 0 ? largest : smallest;
            }

            (low, atLow) = (high, atHigh);
        }

        return (count, smallest, largest);
    }
}
