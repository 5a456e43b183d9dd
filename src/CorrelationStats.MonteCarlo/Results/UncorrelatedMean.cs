using MathNet.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The mean product at ρ = 0, from which the signal is measured.</summary>
/// <remarks>
/// At ρ = 0 the inputs are independent, so the mean is Σᵢⱼ P(level i)·P(level j)·product(i, j). It is worked out here,
/// and not asked of the correlator, so that the simulation stays independent of the theory that it tests.
/// </remarks>
internal static class UncorrelatedMean
{
    public static double Of(Correlator correlator)
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            // Unquantized inputs have no mean.
            return 0;
        }

        // Without a table each product is weight × weight, so the double sum factors.
        return correlator.HasProductTable
            ? Mean(x, i => Mean(y, j => correlator.Product(i, j)))
            : Mean(x, i => x.Weights[i]) * Mean(y, j => y.Weights[j]);
    }

    /// <summary>Σᵢ P(level i)·value(i), the mean of a function of the level.</summary>
    /// <remarks>Levels are added in mirrored pairs, so that an antisymmetric curve gives exactly 0.</remarks>
    private static double Mean(CharacteristicCurve curve, Func<int, double> value)
    {
        double sum = 0;
        for (int low = 0, high = curve.Thresholds.Length; low <= high; low++, high--)
        {
            double lowTerm = Probability(curve, low) * value(low);
            double highTerm = low == high ? 0 : Probability(curve, high) * value(high);
            sum += lowTerm + highTerm;
        }

        return sum;
    }

    /// <summary>P(level) = Q(lower threshold) − Q(upper threshold), where Q is the normal upper tail.</summary>
    private static double Probability(CharacteristicCurve curve, int level)
    {
        double low = level == 0 ? double.NegativeInfinity : curve.Thresholds[level - 1];
        double high = level == curve.Thresholds.Length ? double.PositiveInfinity : curve.Thresholds[level];

        // The smaller tails are subtracted, which keeps the digits and gives mirrored levels the same bits.
        return low >= -high ? UpperTail(low) - UpperTail(high) : UpperTail(-high) - UpperTail(-low);
    }

    /// <summary>Q(t) = erfc(t/√2)/2.</summary>
    private static double UpperTail(double threshold) => SpecialFunctions.Erfc(threshold / Constants.Sqrt2) / 2;
}
