namespace CorrelationStats;

/// <summary>A correlation given as z = atanh ρ, with its functions in forms that keep their digits as |ρ| nears 1.</summary>
/// <remarks>Everything here is of |ρ|: for a negative one the caller mirrors Y.</remarks>
internal readonly struct Tilt
{
    /// <summary>The z that stands for ρ = 1. One stray pair among 2⁶³ gives 44.</summary>
    public const double Limit = 60;

    public Tilt(double z)
    {
        Z = Math.Abs(z);
        Rho = Math.Tanh(Z);
        HalfTangent = Math.Exp(-Z);
        Spread = 2 * HalfTangent / (1 + HalfTangent * HalfTangent);
        Gap = Spread * HalfTangent;
        (DifferenceWeight, SumWeight) = (0.25 / Gap, 0.25 / (1 + Rho));
    }

    public double Z { get; }

    public double Rho { get; }

    /// <summary>√((1 − ρ)/(1 + ρ)).</summary>
    public double HalfTangent { get; }

    /// <summary>s = √(1 − ρ²), the standard deviation of Y at a given X. Its square is dρ/dz.</summary>
    public double Spread { get; }

    /// <summary>1 − ρ.</summary>
    public double Gap { get; }

    /// <summary>The factor of (x − y)² in <see cref="Exponent"/>.</summary>
    public double DifferenceWeight { get; }

    /// <summary>The factor of (x + y)² in <see cref="Exponent"/>.</summary>
    public double SumWeight { get; }

    /// <summary>−ln of the density's exponential.</summary>
    public double Exponent(double x, double y) => (x - y) * (x - y) * DifferenceWeight + (x + y) * (x + y) * SumWeight;

    /// <summary>(y − ρx)/s: how many standard deviations y lies from its mean at this x.</summary>
    public double Residual(double x, double y) => (y - x + Gap * x) / Spread;

    /// <summary>The point of a cell where the density is highest.</summary>
    public (double X, double Y) Densest(Interval x, Interval y)
    {
        double best = Math.Clamp(Rho * Math.Clamp(0, y.Low, y.High), x.Low, x.High);
        return (best, Math.Clamp(Rho * best, y.Low, y.High));
    }
}
