using System.Numerics;

namespace CorrelationStats;

/// <summary>The exponential and the logarithm less their first terms, with relative accuracy for small arguments.</summary>
internal static class Remainders
{
    /// <summary>exp y − 1 − y.</summary>
    public static double Exp(double y)
    {
        if (Math.Abs(y) > 0.03)
        {
            return Math.Exp(y) - 1 - y;
        }

        return y * y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120 + y * (1.0 / 720 + y * (1.0 / 5040 + y / 40320))))));
    }

    /// <summary>ln(1 + w) − w, for |w| ≤ 0.1.</summary>
    public static Complex Log(Complex w)
    {
        Complex sum = 0;
        for (int n = 17; n >= 2; n--)
        {
            sum = 1.0 / n - w * sum;
        }

        return -w * w * sum;
    }

    /// <summary>ln(1 + x). The rounding of 1 + x cancels in the quotient; <see cref="double.LogP1"/> loses a tiny x.</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }
}
