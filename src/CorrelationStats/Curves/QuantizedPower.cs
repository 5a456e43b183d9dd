using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>A curve's power as a function of its input's σ.</summary>
/// <remarks>
/// With Δ the rise of the mean squared weight at |x| = h, the power is P(0) + Σ Δ·P(|Z| > h/σ), and also P(∞) − Σ Δ·P(|Z| &lt; h/σ).
/// Working from the nearer limit keeps the digits of a tiny power and of one near saturation.
/// </remarks>
internal sealed class QuantizedPower
{
    // The largest rise, 1e60, times the tail beyond this many σ is below the smallest double.
    private const double Reach = 45;

    private readonly double[] _edges, _rises;
    private readonly double _moment;

    public QuantizedPower(FoldedCurve curve)
    {
        List<double> edges = [], rises = [];
        double[] above = curve.Above, below = curve.Below;
        for (int k = 1; k < above.Length; k++)
        {
            double rise = ((above[k] - above[k - 1]) * (above[k] + above[k - 1]) + (below[k] - below[k - 1]) * (below[k] + below[k - 1])) / 2;
            if (rise != 0)
            {
                edges.Add(curve.Edges[k]);
                rises.Add(rise);
                _moment += Math.Abs(rise) * curve.Edges[k];
            }
        }

        (_edges, _rises) = ([.. edges], [.. rises]);
        AtZero = (above[0] * above[0] + below[0] * below[0]) / 2;
        AtInfinity = (above[^1] * above[^1] + below[^1] * below[^1]) / 2;
        IsMonotone = rises.TrueForAll(rise => rise > 0) || rises.TrueForAll(rise => rise < 0);
    }

    public double AtZero { get; }

    public double AtInfinity { get; }

    public bool IsConstant => _edges.Length == 0;

    /// <summary>Whether every rise has the same sign, so that the power cannot turn.</summary>
    public bool IsMonotone { get; }

    public double OuterEdge => _edges[^1];

    /// <summary>Below this σ the power cannot be told from <see cref="AtZero"/>.</summary>
    public double SmallestSigma => Math.Max(_edges[0] / Reach, double.Epsilon);

    /// <summary>Above this σ the power is well within <paramref name="distance"/> of <see cref="AtInfinity"/>.</summary>
    public double LargestSigma(double distance) => Math.Min(2 * _moment / Math.Abs(distance), double.MaxValue);

    public bool IsNearerZero(double power) => Math.Abs(power - AtZero) <= Math.Abs(power - AtInfinity);

    /// <summary>P(σ) − <paramref name="power"/>.</summary>
    public double Excess(double sigma, double power)
    {
        bool fromZero = IsNearerZero(power);
        Distance distance = From(fromZero, sigma);
        double half = Math.Exp(-distance.Exponent / 2);
        return distance.Value * half * half - (power - (fromZero ? AtZero : AtInfinity));
    }

    /// <summary>P(σ) less one of its limits, with two derivatives in ln σ.</summary>
    public Distance From(bool zero, double sigma)
    {
        double inner = _edges[0] / sigma, value = 0, slope = 0, bend = 0;
        for (int k = 0; k < _edges.Length; k++)
        {
            double x = _edges[k] / sigma, exponent = zero ? (x - inner) * (x + inner) / 2 : x * x / 2;
            if (exponent > Reach * Reach / 2)
            {
                if (zero)
                {
                    break;
                }

                value -= _rises[k];
                continue;
            }

            double density = 2 * Constants.InvSqrt2Pi * _rises[k] * (exponent == 0 ? 1 : Math.Exp(-exponent));
            value += zero ? density * MillsRatio.At(x) : x > 0.5 ? density * MillsRatio.At(x) - _rises[k] : -density * CentreRatio(x);
            slope += density * x;
            bend += density * x * (x * x - 1);
        }

        return new(value, slope, bend, zero ? inner * inner / 2 : 0);
    }

    // P(0 < Z < x)/φ(x) = x + x³/3 + x⁵/15…, for x ≤ ½.
    private static double CentreRatio(double x)
    {
        double sum = 1;
        for (int n = 23; n > 1; n -= 2)
        {
            sum = 1 + x * x / n * sum;
        }

        return x * sum;
    }

    /// <summary>A value and two derivatives, each to be multiplied by exp(−<paramref name="Exponent"/>), which may underflow.</summary>
    public readonly record struct Distance(double Value, double Slope, double Bend, double Exponent);
}
