namespace CorrelationStats;

/// <summary>A correlation given as Fisher's z = atanh ρ, and the bivariate normal density that goes with it.</summary>
/// <remarks>
/// <para>
/// Near ρ = 1 a double cannot hold the digits of 1 − ρ, but z can. Every quantity that vanishes there is therefore
/// computed from exp(−z). All of them belong to |ρ|: for a negative ρ the caller negates Y.
/// </para>
/// <para>
/// The density, Gwinn (2004), eq. 7, is written as P₂(x, y) = exp(−E)/(2πs), with s = √(1 − ρ²) and
/// E = (x − y)²/(4(1 − ρ)) + (x + y)²/(4(1 + ρ)). Both terms of E are positive, so nothing cancels.
/// </para>
/// </remarks>
internal readonly struct FisherZ
{
    /// <summary>The z that stands for ρ = 1. It is beyond any estimate: one stray pair among 2⁶³ gives 44.</summary>
    public const double Max = 60;

    /// <summary>Where <see cref="Exponent"/> is above this, exp(−E) underflows to 0.</summary>
    public const double UnderflowExponent = 750;

    public FisherZ(double z)
    {
        Z = Math.Abs(z);
        Rho = Math.Tanh(Z);
        HalfTangent = Math.Exp(-Z);
        ConditionalSigma = 2 * HalfTangent / (1 + HalfTangent * HalfTangent);
        OneMinusRho = ConditionalSigma * HalfTangent;
        DifferenceWeight = 0.25 / OneMinusRho;
        SumWeight = 0.25 / (1 + Rho);
    }

    /// <summary>|z|.</summary>
    public double Z { get; }

    /// <summary>|ρ| = tanh |z|.</summary>
    public double Rho { get; }

    /// <summary>exp(−z) = √((1 − ρ)/(1 + ρ)), the tangent of half the angle acos ρ.</summary>
    public double HalfTangent { get; }

    /// <summary>s = √(1 − ρ²), the standard deviation of Y at a given X. Its square is dρ/dz.</summary>
    public double ConditionalSigma { get; }

    /// <summary>1 − ρ, accurate even where ρ rounds to 1.</summary>
    public double OneMinusRho { get; }

    /// <summary>The factor of (x − y)² in <see cref="Exponent"/>.</summary>
    public double DifferenceWeight { get; }

    /// <summary>The factor of (x + y)² in <see cref="Exponent"/>.</summary>
    public double SumWeight { get; }

    /// <summary>E at a point: the density there is exp(−E) times that at the origin.</summary>
    public double Exponent(double x, double y) => (x - y) * (x - y) * DifferenceWeight + (x + y) * (x + y) * SumWeight;

    /// <summary>(y − ρx)/s: how many standard deviations y lies from its mean at this x.</summary>
    public double Residual(double x, double y) => (y - x + OneMinusRho * x) / ConditionalSigma;

    /// <summary>The point of a cell where the density is highest.</summary>
    public (double X, double Y) DensestPoint(Interval x, Interval y)
    {
        // At a given y the density peaks at x = ρy, and at a given x it peaks at y = ρx.
        double yNearestZero = Math.Clamp(0, y.Low, y.High);
        double bestX = Math.Clamp(Rho * yNearestZero, x.Low, x.High);
        double bestY = Math.Clamp(Rho * bestX, y.Low, y.High);
        return (bestX, bestY);
    }

    /// <summary>The least E in a cell, which is that of its <see cref="DensestPoint"/>.</summary>
    public double LowestExponent(Interval x, Interval y)
    {
        (double bestX, double bestY) = DensestPoint(x, y);
        return Exponent(bestX, bestY);
    }
}
