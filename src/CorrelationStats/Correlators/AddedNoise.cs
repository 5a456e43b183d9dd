namespace CorrelationStats;

/// <summary>What the dependence between samples adds to the noise of one real product.</summary>
/// <param name="OfCorrelator">For the correlator in question.</param>
/// <param name="Unquantized">For the same signals without a quantizer.</param>
internal readonly record struct AddedNoise(NoiseEllipse OfCorrelator, NoiseEllipse Unquantized)
{
    /// <summary>The number of independent samples that would have the same variance.</summary>
    public static double EffectiveSamples(long samples, double whiteVariance, double variance) =>
        whiteVariance > 0 && variance > 0 ? samples * (whiteVariance / variance) : samples;
}
