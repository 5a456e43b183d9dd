using System.Numerics;

namespace CorrelationStats;

/// <summary>Where first-order errors stop holding, and <see cref="MeasuredRho{TSource}"/> must be asked.</summary>
internal static class NearCircle
{
    /// <summary>The first-order errors stand while that of |ρ| is below this share of 1 − |ρ|.</summary>
    public const double Onset = 0.1;

    /// <summary>No quantity that lies in [−1, 1] can have a larger standard deviation.</summary>
    public const double LargestError = 1;

    /// <summary>Whether first-order errors of the two parts stand, however they are correlated.</summary>
    public static bool IsClear(Complex rho, Complex errors)
    {
        double magnitude = Math.Sqrt(rho.Real * rho.Real + rho.Imaginary * rho.Imaginary);
        double limit = Onset * (1 - magnitude);
        return errors.Real * errors.Real + errors.Imaginary * errors.Imaginary < limit * limit;
    }
}
