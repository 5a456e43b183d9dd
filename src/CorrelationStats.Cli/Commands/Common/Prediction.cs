namespace CorrelationStats.Cli;

/// <summary>
/// The exact statistics of one correlator for a setup: of real samples or of complex ones, never both.
/// </summary>
internal sealed record Prediction(RealStatistics? OfRealSamples, CorrelationStatistics? OfComplexSamples)
{
    public double EffectiveSamples => OfRealSamples?.EffectiveSamples ?? OfComplexSamples!.EffectiveSamples;

    public double SnrRatio => OfRealSamples?.SnrRatio ?? OfComplexSamples!.SnrRatio;

    public static Prediction Of(Correlator correlator, Setup setup)
    {
        if (setup.Signals is { } signals)
        {
            return Of(correlator, signals.Pair, setup);
        }

        return setup.Real
            ? new(correlator.RealSampleStatistics(setup.Rho.Real, setup.Samples), null)
            : new(null, correlator.Statistics(setup.Rho, setup.Samples));
    }

    /// <summary>The statistics of other signals, with the setup's kind and number of samples.</summary>
    public static Prediction Of(Correlator correlator, SignalPair signals, Setup setup) => setup.Real
        ? new(correlator.RealSampleStatistics(signals, setup.Samples), null)
        : new(null, correlator.Statistics(signals, setup.Samples));
}
