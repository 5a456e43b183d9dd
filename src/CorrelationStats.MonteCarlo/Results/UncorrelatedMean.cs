using MathNet.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The mean product at ρ = 0, from which the signal is measured. It needs only the chance of each level.</summary>
internal static class UncorrelatedMean
{
    public static double Of(Correlator correlator)
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            return 0;
        }

        return correlator.HasProductTable
            ? Mean(x, i => Mean(y, j => correlator.Product(i, j)))
            : Mean(x, i => x.Weights[i]) * Mean(y, j => y.Weights[j]);
    }

    /// <summary>Levels are added in mirrored pairs, so that an antisymmetric curve gives exactly 0.</summary>
    private static double Mean(CharacteristicCurve curve, Func<int, double> value)
    {
        double sum = 0;
        for (int low = 0, high = curve.Thresholds.Length; low <= high; low++, high--)
        {
            sum += Chance(curve, low) * value(low) + (low == high ? 0 : Chance(curve, high) * value(high));
        }

        return sum;
    }

    private static double Chance(CharacteristicCurve curve, int level)
    {
        double low = level == 0 ? double.NegativeInfinity : curve.Thresholds[level - 1];
        double high = level == curve.Thresholds.Length ? double.PositiveInfinity : curve.Thresholds[level];
        return low >= -high ? Tail(low) - Tail(high) : Tail(-high) - Tail(-low);
    }

    private static double Tail(double threshold) => SpecialFunctions.Erfc(threshold / Constants.Sqrt2) / 2;
}
