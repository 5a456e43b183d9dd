namespace CorrelationStats;

/// <summary>SNR and its ratio to the unquantized correlator's, with their limits.</summary>
internal static class SignalToNoise
{
    // Below this |ρ| the ratios equal their limit at 0 to the last digit, and the signal may underflow.
    private const double TinyRho = 1e-100;

    /// <summary>0 with no signal, infinite with no noise, NaN for the negative variance of a truncated series.</summary>
    public static double Signed(double signal, double variance) =>
        variance < 0 ? double.NaN : signal == 0 ? 0 : signal / Math.Sqrt(variance + 0.0);

    public static double Of(double signal, double variance) => Math.Abs(Signed(signal, variance));

    /// <summary>An SNR for one product over the unquantized one, |ρ|/√(<paramref name="unquantizedVariance"/>).</summary>
    public static double Ratio(double snr, double rho, double unquantizedVariance, Correlator correlator)
    {
        if (!correlator.IsQuantized && unquantizedVariance == 0 && double.IsInfinity(snr))
        {
            return 1;
        }

        if (Math.Abs(rho) < TinyRho)
        {
            return Math.Abs(correlator.Efficiency);
        }

        // As |ρ| → 1 the unquantized phase variance falls as 1 − |ρ|, and a quantized one no faster than its square root.
        return unquantizedVariance == 0 && !double.IsNaN(snr) ? 0 : snr * Math.Sqrt(unquantizedVariance) / Math.Abs(rho);
    }
}
