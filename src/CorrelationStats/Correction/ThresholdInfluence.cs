namespace CorrelationStats;

/// <summary>
/// What one sample does to r̂ − Υ(ρ) through the thresholds, when those are measured from the samples.
/// </summary>
/// <remarks>
/// <para>
/// A sample in level a raises every measured threshold h_i with i ≥ a by 1/(N·φ(h_i)). That lowers Υ by m_i/N, where
/// m_i is the mean step of the product across the threshold. So, apart from a constant, the sample counts as much as a
/// product of ψ_a = Σ_{i≥a} m_i.
/// </para>
/// <para>
/// With one input at h_i, the other is normal with mean ρ·h_i and variance 1 − ρ²; see Gwinn (2004), eq. 7. So
/// m_i = s_i + Σ_j d_ij·Q((k_j − ρ·h_i)/√(1 − ρ²)), where Q is the normal tail, k_j are the other input's thresholds,
/// s_i is the step with that input in its lowest level, and d_ij is what crossing k_j adds to the step.
/// </para>
/// </remarks>
internal static class ThresholdInfluence
{
    /// <summary>
    /// ψ for each level of <paramref name="own"/>, if the product is that of the two curves' weights.
    /// </summary>
    public static double[] OfLevels(CharacteristicCurve own, CharacteristicCurve other, double rho)
    {
        return OfLevels(own.Thresholds.AsSpan(), other.Thresholds.AsSpan(), rho, FirstStep, SecondDifference);

        double FirstStep(int i) => Step(own, i) * other.Weights[0];
        double SecondDifference(int i, int j) => Step(own, i) * Step(other, j);
        static double Step(CharacteristicCurve curve, int i) => curve.Weights[i + 1] - curve.Weights[i];
    }

    /// <summary>ψ for each level of one input, for any table of products.</summary>
    /// <param name="own">That input's thresholds, h.</param>
    /// <param name="other">The other input's thresholds, k.</param>
    /// <param name="rho">The correlation, with |ρ| below 1.</param>
    /// <param name="firstStep">s_i.</param>
    /// <param name="secondDifference">d_ij.</param>
    public static double[] OfLevels(
        ReadOnlySpan<double> own,
        ReadOnlySpan<double> other,
        double rho,
        Func<int, double> firstStep,
        Func<int, int, double> secondDifference)
    {
        double conditionalSigma = Math.Sqrt((1 - rho) * (1 + rho));
        var influences = new double[own.Length + 1];
        for (int i = own.Length - 1; i >= 0; i--)
        {
            influences[i] = influences[i + 1];

            // A threshold at infinity has every sample on one side, and so adds only a constant.
            if (double.IsFinite(own[i]))
            {
                double meanStep = firstStep(i);
                for (int j = 0; j < other.Length; j++)
                {
                    double shareAbove = StandardNormal.UpperTail((other[j] - rho * own[i]) / conditionalSigma);
                    meanStep += secondDifference(i, j) * shareAbove;
                }

                influences[i] += meanStep;
            }
        }

        return influences;
    }
}
