using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The standard normal density and tail at all the nodes of a panel at once, to about 1e-15.</summary>
/// <remarks>
/// <see cref="MillsRatio"/> reads a table, which vectors do slowly. Here it is one polynomial for every z ≥ 0: the
/// function (z + c)·M(z) is smooth in u = (z − c)/(z + c), which runs from −1 to 1.
/// </remarks>
internal static class NormalAtNodes
{
    // With this c the polynomial converges fastest, and this many terms reach the rounding of its values.
    private const double Centre = 5;
    private const int Terms = 24;

    private static readonly double[] s_coefficients = FitMillsRatio();

    /// <summary>The density φ(z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SixteenDoubles Density(SixteenDoubles z) => Constants.InvSqrt2Pi * SixteenDoubles.Exp(-0.5 * z * z);

    /// <summary>P(Z > z), given the <see cref="Density"/> there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SixteenDoubles UpperTail(SixteenDoubles z, SixteenDoubles density)
    {
        SixteenDoubles magnitude = SixteenDoubles.Abs(z);
        SixteenDoubles inverseSum = 1 / (magnitude + Centre);
        SixteenDoubles u = (magnitude - Centre) * inverseSum;

        // Horner's rule for the even and the odd powers apart, so that the two do not wait for each other.
        SixteenDoubles square = u * u, even = 0, odd = 0;
        double[] coefficients = s_coefficients;
        for (int n = coefficients.Length - 2; n >= 0; n -= 2)
        {
            even = SixteenDoubles.MultiplyAdd(even, square, coefficients[n]);
            odd = SixteenDoubles.MultiplyAdd(odd, square, coefficients[n + 1]);
        }

        SixteenDoubles tail = density * inverseSum * SixteenDoubles.MultiplyAdd(odd, u, even);
        return SixteenDoubles.BySign(z, ifNegative: 1 - tail, otherwise: tail);
    }

    // The polynomial in u through the Chebyshev points.
    private static double[] FitMillsRatio()
    {
        double[] u = new double[Terms], values = new double[Terms];
        for (int i = 0; i < Terms; i++)
        {
            u[i] = -Math.Cos(Math.PI * (i + 0.5) / Terms);
            double z = Centre * (1 + u[i]) / (1 - u[i]);
            values[i] = (z + Centre) * MillsRatio.At(z);
        }

        return Polynomial.Interpolate(u, values);
    }
}
