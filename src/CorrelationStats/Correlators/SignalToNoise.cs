namespace CorrelationStats;

/// <summary>The SNR and its ratio to the unquantized correlator's, with their limits where a formula is 0/0.</summary>
internal static class SignalToNoise
{
    // Below this |ρ| the ratios equal their limit at 0 to the last digit, and the signal may underflow.
    private const double TinyRho = 1e-100;

    /// <summary>signal/√variance, with the sign of the signal.</summary>
    /// <returns>0 with no signal, infinite with no noise, NaN for a truncated series' negative variance.</returns>
    public static double Signed(double signal, double variance)
    {
        if (variance < 0)
        {
            return double.NaN;
        }

        // Adding 0 turns a variance of −0 into +0, so that an infinite result keeps the sign of the signal.
        return signal == 0 ? 0 : signal / Math.Sqrt(variance + 0.0);
    }

    /// <summary>|signal|/√variance, with the edge values of <see cref="Signed"/>.</summary>
    public static double Of(double signal, double variance) => Math.Abs(Signed(signal, variance));

    /// <summary>As <see cref="Ratio"/> for dependent samples, whose limit at ρ = 0 depends on their spectra.</summary>
    public static double RatioOfDependentSamples(
        double signal, double variance, double rho, double unquantizedVariance, Correlator correlator) =>
        Math.Abs(rho) < TinyRho
            ? Of(correlator.Model.Slope(0), variance) * Math.Sqrt(unquantizedVariance)
            : Ratio(Of(signal, variance), rho, unquantizedVariance, correlator);

    /// <summary>An SNR over the unquantized one, which is |ρ|/√(<paramref name="unquantizedVariance"/>).</summary>
    /// <param name="snr">The SNR of one real product.</param>
    /// <param name="rho">ρ, or its magnitude.</param>
    /// <param name="unquantizedVariance">
    /// 1 + ρ² for the amplitude, and 1 − ρ² for the phase (Gwinn (2004), eqs. 19 and 20).
    /// </param>
    /// <param name="correlator">The correlator whose SNR this is.</param>
    /// <remarks>For the amplitude this is Gwinn (2004), eq. 46, where 1 + ρ² is misprinted as 1 − ρ².</remarks>
    public static double Ratio(double snr, double rho, double unquantizedVariance, Correlator correlator)
    {
        // The unquantized correlator against itself, at |ρ| = 1 where its phase has no noise.
        if (!correlator.IsQuantized && unquantizedVariance == 0 && double.IsInfinity(snr))
        {
            return 1;
        }

        // The limit for weak signals: Gwinn (2004), eq. 44.
        if (Math.Abs(rho) < TinyRho)
        {
            return Math.Abs(correlator.Efficiency);
        }

        // As |ρ| → 1 the unquantized phase variance falls as 1 − |ρ|, and a quantized one no faster than the square
        // root of that.
        if (unquantizedVariance == 0 && !double.IsNaN(snr))
        {
            return 0;
        }

        return snr * Math.Sqrt(unquantizedVariance) / Math.Abs(rho);
    }
}
