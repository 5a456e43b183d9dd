using System.Numerics;

namespace CorrelationStats;

/// <summary>The exponential and the logarithm, in forms that keep their digits at a small argument.</summary>
/// <remarks>Written out plainly, each would subtract nearly equal numbers.</remarks>
internal static class SmallArgument
{
    // Up to here the Taylor series to y⁸ is good to a few ulps. Past it, the subtraction loses about three digits.
    private const double ExpSeriesLimit = 0.03;

    // At |w| = 0.1 the first term left out is 1e-17 of the sum.
    private const int LogSeriesDegree = 17;

    /// <summary>exp y − 1 − y, which is y²/2! + y³/3! + …</summary>
    public static double ExpMinusOneMinusX(double y)
    {
        if (Math.Abs(y) > ExpSeriesLimit)
        {
            return Math.Exp(y) - 1 - y;
        }

        double fromFifthPower = 1.0 / 120 + y * (1.0 / 720 + y * (1.0 / 5040 + y / 40320));
        return y * y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * fromFifthPower)));
    }

    /// <summary>ln(1 + w) − w, which is −w²·(1/2 − w/3 + w²/4 − …), for |w| ≤ 0.1.</summary>
    public static Complex LogOnePlusMinusX(Complex w)
    {
        Complex sum = 0;
        for (int n = LogSeriesDegree; n >= 2; n--)
        {
            sum = 1.0 / n - w * sum;
        }

        return -w * w * sum;
    }

    /// <summary>ln(1 + x), as x·ln(s)/(s − 1) with s the rounded sum 1 + x.</summary>
    /// <remarks>
    /// The rounding of s cancels in the quotient. Our own because <see cref="double.LogP1"/> loses a tiny x.
    /// </remarks>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }
}
