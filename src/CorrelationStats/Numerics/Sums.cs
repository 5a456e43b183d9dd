using System.Numerics;

namespace CorrelationStats;

/// <summary>Weighted sums over spans.</summary>
internal static class Sums
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= left.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes = Vector.MultiplyAddEstimate(new Vector<double>(left[i..]), new Vector<double>(right[i..]), lanes);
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
            double deviation = Difference(values[i], mean);
            sum += probabilities[i] * deviation * deviation;
        }

        return sum;
    }

    /// <summary>a − b, or zero where they differ only by rounding, so that no noise is reported where there is none.</summary>
    public static double Difference(double a, double b) => Math.Abs(a - b) <= 1e-15 * Math.Abs(a) ? 0 : a - b;
}
