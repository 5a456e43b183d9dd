using System.Numerics;

namespace CorrelationStats;

/// <summary>The disc |ρ| ≤ 1. A complex ρ whose two parts are corrected separately can fall outside it.</summary>
internal static class UnitDisc
{
    /// <summary>The accuracy of a corrected ρ. A magnitude this close to 1 cannot be told from 1.</summary>
    public const double Rounding = 1e-12;

    /// <summary>The distance from 1 to the double below it.</summary>
    public const double Ulp = 1.0 / (1L << 53);

    // Dividing by the magnitude can leave it an ulp or two above 1, and each step takes off about one.
    private const int MaxRoundingSteps = 4;

    /// <summary>
    /// The point itself, or the one on the circle at the same phase. Its magnitude never rounds above 1.
    /// </summary>
    public static Complex Nearest(Complex rho)
    {
        if (rho.Magnitude > 1)
        {
            rho /= rho.Magnitude;
        }

        for (int i = 0; i < MaxRoundingSteps && rho.Magnitude > 1; i++)
        {
            rho *= Math.BitDecrement(1.0);
        }

        return rho;
    }
}
