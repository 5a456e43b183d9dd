using System.Numerics;

namespace CorrelationStats;

/// <summary>Turns the lags of quantized signals into the spectra of the signals themselves, with errors.</summary>
/// <remarks>
/// <para>
/// Each lag goes through the Van Vleck correction before the transform. Dividing a spectrum by the efficiency instead
/// would leave a floor under the whole band, and harmonics of a strong line.
/// </para>
/// <para>
/// The window holds the lags with |τ| &lt; K. K is the number of channels for real samples, and half of it for complex
/// ones. The work grows as K·log K; at the most channels, a number that is no power of two takes a few seconds.
/// Immutable and safe to share between threads.
/// </para>
/// </remarks>
public sealed partial class Spectrometer
{
    private const int FewestChannels = 4;
    private const int MostChannels = 65_536;

    // Endless lags are predicted this many windows out, or this many periods of their band, or this far at the least.
    // What lies beyond changes no error by 1%.
    private const int PredictedWindows = 2;
    private const int PredictedBandPeriods = 64;
    private const int FewestPredictedLags = 4096;

    /// <summary>Describes a spectrometer. The samples are complex unless <see cref="RealSamples"/> is set.</summary>
    /// <param name="correlator">Two monotone curves, or no quantizer.</param>
    /// <param name="channels">L, an even number from 4 to 65,536.</param>
    /// <exception cref="ArgumentException">The correlator is a product table, or a curve is not monotone.</exception>
    public Spectrometer(Correlator correlator, int channels)
    {
        if (Require.NotNull(correlator).HasProductTable)
        {
            throw Require.Invalid(nameof(correlator), $"correlator is a product table, but spectra need two curves.");
        }

        if (Require.InRange(channels, FewestChannels, MostChannels) % 2 != 0)
        {
            throw Require.OutOfRange(nameof(channels), channels, "even");
        }

        if (correlator.IsQuantized && !(IsMonotone(correlator.X) && IsMonotone(correlator.Y)))
        {
            throw Require.Invalid(nameof(correlator), $"correlator must have monotone curves that are not flat.");
        }

        Correlator = correlator;
        Channels = channels;

        static bool IsMonotone(CharacteristicCurve curve) =>
            curve.Steps.Jumps.Select(Math.Sign).Distinct().Count() == 1;
    }

    /// <summary>The quantizers of the two signals.</summary>
    public Correlator Correlator { get; }

    /// <summary>
    /// L, the number of channels. A spectrum of real samples has L + 1 values, with both ends of the band.
    /// </summary>
    public int Channels { get; }

    /// <summary>
    /// Whether each sample is a single number, and not a real and an imaginary part. False by default.
    /// </summary>
    public bool RealSamples { get; init; }

    /// <summary>The weights of the lags. <see cref="LagWindow.Hann"/> by default.</summary>
    public LagWindow Window
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw Require.OutOfRange(nameof(Window), value, "Hann or Uniform");
    }

    private string ChannelsText => $"{Channels} channels of {(RealSamples ? "real" : "complex")} samples";

    private ChannelLayout Layout => new(Channels, RealSamples, Window);

    /// <summary>The spectra that these signals will give, with the noise and the efficiency of each channel.</summary>
    /// <param name="signals">
    /// Each has σ = 1 in the units of its curve's thresholds. Real samples need real lags.
    /// </param>
    /// <param name="samples">N, the number of consecutive samples; at least 1.</param>
    /// <remarks>
    /// The errors are within about 10% of the true scatter, or 20% with two levels. They hold for an unresolved line
    /// too. With many levels, thousands of lags above 0.999 take seconds.
    /// </remarks>
    public SpectrumPrediction Predict(SignalPair signals, long samples)
    {
        Require.AtLeast(samples, 1);
        SignalPair.RequireSuitable(signals, RealSamples);
        ChannelLayout layout = Layout;
        double endless = Math.Max(PredictedWindows * layout.Reach, PredictedBandPeriods * signals.Oversampling);
        int beyond = signals.HasEndlessLags ? (int)Math.Max(endless, FewestPredictedLags) : 0;
        LagTable lags = signals.Lags(Math.Max(signals.Reach + beyond, layout.Reach - 1));

        var inputs = new QuantizedPair(QuantizedInput.AsGiven(Correlator.X), QuantizedInput.AsGiven(Correlator.Y));
        LagTable meanProducts = inputs.MeanProducts(lags), correlations = inputs.Correlations(meanProducts);
        var noise = new ChannelNoise(layout, correlations, ShareOfPairs(samples));
        double[] unquantized = new ChannelNoise(layout, lags, ShareOfPairs(samples)).OfUnrelatedSignals();
        double efficiency = Math.Abs(inputs.X.Gain * inputs.Y.Gain);
        ChannelValues errors = noise.Errors(inputs, correlations, SampleCounts.Alike(samples));
        return new(layout, samples, layout.Spectra(lags), errors, layout.Spectra(inputs.Normalized(meanProducts)))
        {
            Efficiency = [.. unquantized.Zip(noise.OfUnrelatedSignals(), Ratio)],
        };

        double Ratio(double plain, double quantized) =>
            Math.Min(efficiency * Math.Sqrt(quantized > 0 ? plain / quantized : 1), 1);
    }

    // Lag τ of N consecutive samples has N − |τ| products.
    private static Func<int, double> ShareOfPairs(long samples) =>
        lag => Math.Max(samples - Math.Abs(lag), 1) / (double)samples;
}
