using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The power P(σ) = ⟨X̂²⟩ of a curve's output, as a function of the σ of its zero-mean input.</summary>
/// <remarks>
/// This is the A of Gwinn (2004), eq. 30. Let Δ be the rise of the squared weight, averaged over the two signs, as
/// |x| passes an edge h. With Z a unit normal variable, the power can be written from either of its limits:
/// <code>
/// P(σ) = P(0) + Σ Δ·Prob(|Z| > h/σ) = P(∞) − Σ Δ·Prob(|Z| &lt; h/σ)
/// </code>
/// Working from the nearer limit keeps the digits of a tiny power, and of one near saturation.
/// </remarks>
internal sealed class QuantizedPower
{
    // The largest possible Δ, 1e60, times the normal tail beyond this many σ is below the smallest double.
    private const double NegligibleTailStart = 45;

    // Below this x, Prob(|Z| < x) has a series of its own, since one minus the two tails would cancel.
    private const double CentralSeriesLimit = 0.5;

    // At x = ½ the first term left out of that series is below 1e-20.
    private const int CentralSeriesDegree = 23;

    // The edges h at which Δ is not zero, ascending, and Δ at each.
    private readonly double[] _edges;
    private readonly double[] _rises;

    // Σ |Δ|·h. As Prob(|Z| < x) < x·√(2/π), this over σ bounds |P(σ) − P(∞)|.
    private readonly double _saturationScale;

    public QuantizedPower(FoldedCurve curve)
    {
        List<double> edges = [], rises = [];
        double[] above = curve.Above, below = curve.Below;
        for (int k = 1; k < above.Length; k++)
        {
            double rise = (RiseOfSquare(above[k - 1], above[k]) + RiseOfSquare(below[k - 1], below[k])) / 2;
            if (rise != 0)
            {
                edges.Add(curve.Edges[k]);
                rises.Add(rise);
                _saturationScale += Math.Abs(rise) * curve.Edges[k];
            }
        }

        _edges = [.. edges];
        _rises = [.. rises];
        AtZero = (above[0] * above[0] + below[0] * below[0]) / 2;
        AtInfinity = (above[^1] * above[^1] + below[^1] * below[^1]) / 2;
        IsMonotone = rises.TrueForAll(rise => rise > 0) || rises.TrueForAll(rise => rise < 0);

        // Factored, so that close weights do not cancel.
        static double RiseOfSquare(double inner, double outer) => (outer - inner) * (outer + inner);
    }

    /// <summary>P(0), the limit for a weak input, which reaches only the innermost levels.</summary>
    public double AtZero { get; }

    /// <summary>P(∞), the limit for a strong input, which saturates the quantizer.</summary>
    public double AtInfinity { get; }

    /// <summary>Whether the power is the same at every σ, as that of two levels is.</summary>
    public bool IsConstant => _edges.Length == 0;

    /// <summary>Whether every Δ has the same sign, so that the power has no turning point.</summary>
    public bool IsMonotone { get; }

    /// <summary>The largest |x| at which the squared weight changes.</summary>
    public double OuterEdge => _edges[^1];

    /// <summary>Below this σ the power cannot be told from <see cref="AtZero"/>.</summary>
    public double SmallestSigma => Math.Max(_edges[0] / NegligibleTailStart, double.Epsilon);

    /// <summary>A σ above which the power is within half the given distance of <see cref="AtInfinity"/>.</summary>
    public double LargestSigma(double distance) =>
        Math.Min(2 * _saturationScale / Math.Abs(distance), double.MaxValue);

    /// <summary>The σ that would give this P(σ) − P(0) if the quantizer were fine and uniform.</summary>
    /// <remarks>Its squared output then goes as x², and is halfway up the last rise at the outer edge.</remarks>
    public double SigmaIfFine(double distance) =>
        OuterEdge * Math.Sqrt(distance / (AtInfinity - AtZero - _rises[^1] / 2));

    /// <summary>Whether a power is at least as near to P(0) as to P(∞).</summary>
    public bool IsNearerZero(double power) => Math.Abs(power - AtZero) <= Math.Abs(power - AtInfinity);

    /// <summary>P(σ) − <paramref name="power"/>, with both measured from the limit nearer to that power.</summary>
    public double Excess(double sigma, double power)
    {
        if (!IsNearerZero(power))
        {
            return DistanceFromInfinity(sigma).Value - (power - AtInfinity);
        }

        // The scale is applied in two halves, since it can underflow where its product with the value does not.
        Distance distance = DistanceFromZero(sigma);
        double rootOfScale = Math.Exp(-distance.Exponent / 2);
        return distance.Value * rootOfScale * rootOfScale - (power - AtZero);
    }

    /// <summary>P(σ) − P(0) = Σ 2Δ·φ(x)·M(x), where x = h/σ, φ is the normal density and M is Mills' ratio.</summary>
    /// <remarks>The exponential of the innermost edge is factored out, so that a weak input cannot underflow.</remarks>
    public Distance DistanceFromZero(double sigma)
    {
        double innermost = _edges[0] / sigma;
        double value = 0, slope = 0, secondDerivative = 0;
        for (int k = 0; k < _edges.Length; k++)
        {
            double x = _edges[k] / sigma;
            double exponent = (x - innermost) * (x + innermost) / 2;
            if (IsNegligible(exponent))
            {
                break;
            }

            double density = WeightedDensity(_rises[k], exponent);
            value += density * MillsRatio.At(x);
            slope += density * x;
            secondDerivative += density * x * (x * x - 1);
        }

        return new(value, slope, secondDerivative, Exponent: innermost * innermost / 2);
    }

    /// <summary>P(σ) − P(∞) = −Σ Δ·Prob(|Z| &lt; x), where x = h/σ.</summary>
    public Distance DistanceFromInfinity(double sigma)
    {
        double value = 0, slope = 0, secondDerivative = 0;
        for (int k = 0; k < _edges.Length; k++)
        {
            double x = _edges[k] / sigma;
            double exponent = x * x / 2;
            if (IsNegligible(exponent))
            {
                // The input never passes this edge, so the probability is 1.
                value -= _rises[k];
                continue;
            }

            double density = WeightedDensity(_rises[k], exponent);
            value += x > CentralSeriesLimit ? density * MillsRatio.At(x) - _rises[k] : -density * CentralRatio(x);
            slope += density * x;
            secondDerivative += density * x * (x * x - 1);
        }

        return new(value, slope, secondDerivative, Exponent: 0);
    }

    private static bool IsNegligible(double exponent) => exponent > NegligibleTailStart * NegligibleTailStart / 2;

    // 2Δ·φ(x), given the exponent x²/2. From P(0), the innermost edge's exponent is 0 and needs no exponential.
    private static double WeightedDensity(double rise, double exponent) =>
        2 * Constants.InvSqrt2Pi * rise * (exponent == 0 ? 1 : Math.Exp(-exponent));

    // Prob(0 < Z < x)/φ(x) = x + x³/3 + x⁵/(3·5) + …
    private static double CentralRatio(double x)
    {
        double sum = 1;
        for (int n = CentralSeriesDegree; n > 1; n -= 2)
        {
            sum = 1 + x * x / n * sum;
        }

        return x * sum;
    }

    /// <summary>P(σ) less one of its limits, and the first two derivatives of that with respect to ln σ.</summary>
    /// <remarks>Each of the three is still to be multiplied by exp(−Exponent), which may underflow.</remarks>
    public readonly record struct Distance(double Value, double Slope, double SecondDerivative, double Exponent);
}
