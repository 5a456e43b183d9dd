using System.Numerics;

namespace CorrelationStats;

/// <summary>The disc |ρ| ≤ 1, which two parts that are corrected separately can leave.</summary>
internal static class UnitDisc
{
    /// <summary>A magnitude this far above 1 is within the accuracy of the correction, and so is not saturated.</summary>
    public const double Rounding = 1e-12;

    /// <summary>The point itself, or the one on the circle at the same phase; its magnitude never rounds above 1.</summary>
    public static Complex Nearest(Complex rho)
    {
        if (rho.Magnitude > 1)
        {
            rho /= rho.Magnitude;
        }

        for (int i = 0; i < 4 && rho.Magnitude > 1; i++)
        {
            rho *= Math.BitDecrement(1.0);
        }

        return rho;
    }

    /// <summary>One part, reduced if need be so that with the other it stays in the disc.</summary>
    public static double Beside(double part, double other)
    {
        double room = Math.Sqrt((1 - other) * (1 + other));
        return Math.Clamp(part, -room, room);
    }
}
