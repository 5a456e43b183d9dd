using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>What becomes of a measurement that no ρ can give. Every route that inverts Υ follows these rules.</summary>
/// <remarks>
/// A mean product at or past the limit Υ(±1) gives ρ = ±1, and a complex ρ outside the unit disc is scaled back onto
/// it. Either counts as saturated only if it is out by more than its own rounding, so that an autocorrelation, which
/// lies exactly on the limit, does not.
/// </remarks>
internal static class Saturation
{
    /// <summary>
    /// The relative rounding of a mean product given as a double. It allows for that of the limit, a long sum.
    /// </summary>
    public const double DoubleRounding = 1e-14;

    /// <summary>The relative rounding of a mean product given as a float: one ulp.</summary>
    public const double FloatRounding = 1.2e-7;

    // Below this |ρ|² no rounding can reach the circle, so the square root and the checks are skipped.
    private const double WellInsideSquared = 0.999;

    public static double RoundingOf<T>() => typeof(T) == typeof(float) ? FloatRounding : DoubleRounding;

    /// <summary>Whether a mean product is past its limit by more than rounding.</summary>
    /// <param name="excess">How far the mean lies beyond the limit; negative if it lies inside.</param>
    /// <param name="size">The magnitude of the numbers that the excess is the difference of.</param>
    /// <param name="rounding">Their relative precision.</param>
    public static bool IsPastLimit(double excess, double size, double rounding) => excess > rounding * size;

    /// <summary>
    /// Whether two corrected parts are numbers that need none of these rules. This is the usual case.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWellInside(double real, double imaginary) =>
        real * real + imaginary * imaginary < WellInsideSquared;

    /// <summary>
    /// Whether two corrected parts lie outside the unit disc by more than the accuracy of the correction.
    /// </summary>
    public static bool IsOutsideDisc(double real, double imaginary) =>
        real * real + imaginary * imaginary > 1 + 2 * UnitDisc.Rounding;

    /// <summary>The ρ in the unit disc that two corrected parts stand for. If either is NaN, both are.</summary>
    public static Complex Join(double real, double imaginary)
    {
        if (IsWellInside(real, imaginary))
        {
            return new(real, imaginary);
        }

        return double.IsNaN(real + imaginary) ? Complex.NaN : UnitDisc.Nearest(new(real, imaginary));
    }
}
