using System.Numerics;

namespace CorrelationStats;

/// <summary>Weighted sums over spans.</summary>
internal static class Sums
{
    /// <summary>A few ulps: a relative difference no larger than this is put down to rounding.</summary>
    public const double RelativeRounding = 1e-15;

    /// <summary>Σ left·right, over the length of <paramref name="left"/>.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes = Vector.MultiplyAddEstimate(new(left[i..]), new(right[i..]), lanes);
        }

        double sum = Vector.Sum(lanes);
        for (; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Σ p·v from both ends inwards, so that the mean of an antisymmetric curve is exactly zero.</summary>
    public static double Expectation(ReadOnlySpan<double> probabilities, ReadOnlySpan<double> values)
    {
        CompensatedSum sum = default;
        for (int i = 0, j = values.Length - 1; i <= j; i++, j--)
        {
            sum.Add(probabilities[i] * values[i] + (i < j ? probabilities[j] * values[j] : 0));
        }

        return sum.Value;
    }

    /// <summary>Σ p·(v − mean)², a sum in which nothing cancels.</summary>
    public static double Variance(ReadOnlySpan<double> probabilities, ReadOnlySpan<double> values, double mean)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double deviation = DifferenceBeyondRounding(values[i], mean);
            sum += probabilities[i] * deviation * deviation;
        }

        return sum;
    }

    /// <summary>a − b, or zero where they differ only by rounding.</summary>
    /// <remarks>This keeps rounding from being reported as noise where there is none.</remarks>
    public static double DifferenceBeyondRounding(double a, double b) =>
        Math.Abs(a - b) <= RelativeRounding * Math.Abs(a) ? 0 : a - b;
}
