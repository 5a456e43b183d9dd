using MathNet.Numerics;

namespace CorrelationStats.Recordings;

/// <summary><see cref="Correlator.Efficiency"/> for one curve on both inputs, without the cost of a correlator for each of thousands of streams.</summary>
/// <remarks>The slope at ρ = 0 is (Σ Δw·φ(t))², and the variance of a product is ⟨w²⟩² − ⟨w⟩⁴.</remarks>
internal static class WeakSignal
{
    /// <summary>The share of a standard normal below <paramref name="threshold"/>.</summary>
    public static double ShareBelow(double threshold) => SpecialFunctions.Erfc(-threshold / Constants.Sqrt2) / 2;

    /// <summary>The efficiency of a curve for an input of this σ and offset.</summary>
    public static double Efficiency(CharacteristicCurve curve, double sigma, double offset = 0)
    {
        Span<double> thresholds = stackalloc double[curve.Levels - 1], shares = stackalloc double[curve.Levels];
        curve.Thresholds.AsSpan().CopyTo(thresholds);
        double below = 0;
        for (int i = 0; i < thresholds.Length; i++)
        {
            thresholds[i] = (thresholds[i] - offset) / sigma;
            double next = ShareBelow(thresholds[i]);
            (shares[i], below) = (next - below, next);
        }

        shares[^1] = ShareBelow(-thresholds[^1]);
        return Efficiency(thresholds, curve.Weights.AsSpan(), shares);
    }

    /// <summary>The same where each level's share of the samples is known.</summary>
    public static double Efficiency(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> weights, ReadOnlySpan<double> shares)
    {
        double gain = 0, mean = 0, variance = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            mean += shares[i] * weights[i];
            gain += i == 0 ? 0 : (weights[i] - weights[i - 1]) * Math.Exp(-0.5 * thresholds[i - 1] * thresholds[i - 1]);
        }

        for (int i = 0; i < weights.Length; i++)
        {
            variance += shares[i] * (weights[i] - mean) * (weights[i] - mean);
        }

        return variance > 0 ? gain * gain / Math.Tau / Math.Sqrt(variance * (variance + 2 * mean * mean)) : 0;
    }
}
