using System.Numerics;

namespace CorrelationStats;

/// <summary>The channels of a spectrometer, and the windowed transform that takes lags to them.</summary>
/// <remarks>
/// L channels of real samples take K = L lags, and those of complex samples K = L/2. Either way they lie 1/2K apart.
/// </remarks>
internal readonly record struct ChannelLayout(int Channels, bool RealSamples, LagWindow Window)
{
    /// <summary>K: the window holds the lags with |τ| &lt; K.</summary>
    public int Reach => RealSamples ? Channels : Channels / 2;

    /// <summary>The number of values in a spectrum. Real samples have both ends of their band.</summary>
    public int Count => RealSamples ? Channels + 1 : Channels;

    public double[] Frequencies => EachChannel(2 * Reach, FrequencyOfIndex);

    /// <summary>The Hann window of any reach, at any lag.</summary>
    public static double Hann(double lag, double reach) =>
        Math.Abs(lag) < reach ? (1 + double.CosPi(lag / reach)) / 2 : 0;

    /// <summary>w(τ), for a lag inside the window.</summary>
    public double Weight(int lag) => Window == LagWindow.Hann ? Hann(lag, Reach) : 1;

    /// <summary>A value for each channel, from its index in a transform whose length is a multiple of 2K.</summary>
    public T[] EachChannel<T>(int points, Func<int, T> valueAt)
    {
        int first = RealSamples ? 0 : -Reach, spacing = points / (2 * Reach);
        var values = new T[Count];
        for (int channel = 0; channel < values.Length; channel++)
        {
            values[channel] = valueAt(Transform.Index((first + channel) * spacing, points));
        }

        return values;
    }

    /// <summary>S(f) = Σ w(τ)·ρ(τ)·exp(−2πifτ) in each channel, for the two autos and the cross.</summary>
    public ChannelValues Spectra(LagTable lags)
    {
        Complex[] autos = Spectrum(lag => lags.BothAutosAt(lag));
        Complex[] cross = Spectrum(lag => lags.CrossAt(lag));
        if (RealSamples)
        {
            cross[0] = cross[0].Real;
            cross[^1] = cross[^1].Real;
        }

        return new(Array.ConvertAll(autos, both => both.Real), Array.ConvertAll(autos, both => both.Imaginary), cross);
    }

    /// <summary>The same for any lags.</summary>
    public Complex[] Spectrum(Func<int, Complex> lagAt)
    {
        ChannelLayout layout = this;
        Complex[] spectrum = Transform.OfLags(lag => layout.Weight(lag) * lagAt(lag), 1 - Reach, Reach - 1, 2 * Reach);
        return EachChannel(spectrum.Length, index => spectrum[index]);
    }

    // Half the sample rate is the last channel of real samples, and the first of complex ones.
    private double FrequencyOfIndex(int index) =>
        index == Reach && !RealSamples ? -0.5 : Transform.Frequency(index, 2 * Reach);
}
