using System.Numerics;

namespace CorrelationStats;

/// <summary>The standard error of each channel of a corrected spectrum, by Bartlett's formula.</summary>
/// <remarks>
/// <para>
/// The quantized signals are taken as Gaussian, with the spectra Qx, Qy and Q. A channel is the periodogram under the
/// window's transform W, less its mean c times the change of the two powers, over the efficiency η. For the real part
/// of complex samples, with every integral over the band and W centred on the channel,
/// </para>
/// <code>
/// N·η²·Var = ∫ W²·(Qx·Qy + Re Q²)/2 − c·∫ W·Re Q·(Qx + Qy) + c²·∫ (Qx² + Qy² + 2|Q|²)/4
/// </code>
/// <para>
/// The imaginary part has −Re Q² and Im Q. An auto-spectrum is the case x = y. The first two integrals are
/// convolutions, so all channels together take a few transforms. With real samples a frequency and its negative are one
/// and the same: the first term gains ±∫ W(f − ν)·W(f + ν)·(…), and the others are doubled.
/// </para>
/// </remarks>
internal sealed class ChannelNoise
{
    // The mirror term is summed directly in this many channels at each end. Further in it is negligible with Hann's
    // window, and has a closed form with the uniform one.
    private const int MirroredChannels = 4;

    private readonly ChannelLayout _layout;
    private readonly int _points;
    private readonly double[] _x;
    private readonly double[] _y;
    private readonly Complex[] _cross;

    // W at each point, and the lags of W², for the window as it weights the noise.
    private readonly double[] _window;
    private readonly Complex[] _squaredWindowLags;

    /// <param name="layout">The channels.</param>
    /// <param name="correlations">R(τ) of the quantized signals, as far as it is known.</param>
    /// <param name="shareOfPairs">The number of products behind each lag, over N.</param>
    public ChannelNoise(ChannelLayout layout, LagTable correlations, Func<int, double> shareOfPairs)
    {
        // The integrals are exact on a grid that holds the lags of a squared spectrum beside those of W².
        int reach = layout.Reach;
        _layout = layout;
        _points = 2 * reach * (int)BitOperations.RoundUpToPowerOf2((uint)(correlations.Reach / reach + 2));
        (_x, _y, _cross) = correlations.Spectra(_points);
        Complex[] window = Transform.OfLags(
            lag => layout.Weight(lag) / Math.Sqrt(shareOfPairs(lag)), 1 - reach, reach - 1, _points);
        _window = Array.ConvertAll(window, value => value.Real);
        _squaredWindowLags = Lags(k => _window[k] * _window[k]);
    }

    /// <summary>
    /// ∫ W²·Qx·Qy in each channel: N·η² times the variance of the cross-spectrum of unrelated signals.
    /// </summary>
    public double[] OfUnrelatedSignals() =>
        Array.ConvertAll(UnderSquaredWindow(Lags(k => _x[k] * _y[k])), value => Math.Max(value.Real, 0));

    /// <summary>The errors of the three spectra.</summary>
    /// <param name="inputs">The two quantizers.</param>
    /// <param name="correlations">The same lags as before.</param>
    /// <param name="samples">N.</param>
    public ChannelValues Errors(QuantizedPair inputs, LagTable correlations, SampleCounts samples)
    {
        // Here a complex number holds two real quantities, for which one transform serves. First they are x and y.
        ChannelValues means = _layout.Spectra(correlations);
        Complex Squares(int k) => new(_x[k] * _x[k], _y[k] * _y[k]);
        Complex[] squareLags = Lags(Squares);
        Complex[] autos = Variances(
            first: WithMirror(squareLags, Squares, imaginarySign: 1),
            second: UnderWindow(squareLags),
            third: squareLags[0],
            means: [.. means.X.Zip(means.Y, (x, y) => new Complex(x, y))]);

        // Now they are the real and the imaginary part of the cross-spectrum.
        Complex Products(int k) =>
            (_x[k] * _y[k] * new Complex(1, 1) + (_cross[k] * _cross[k]).Real * new Complex(1, -1)) / 2;
        double coherent = _cross.Average(value => value.Real * value.Real + value.Imaginary * value.Imaginary);
        double ofPowers = (squareLags[0].Real + squareLags[0].Imaginary + 2 * coherent) / 4;
        Complex[] cross = Variances(
            first: WithMirror(Lags(Products), Products, imaginarySign: -1),
            second: UnderWindow(Lags(k => _cross[k] * (_x[k] + _y[k]) / 2)),
            third: new(ofPowers, ofPowers),
            means.Cross);

        double[] leakage = _layout.EachChannel(_points, k => _window[k] * _window[k]);
        (QuantizedInput x, QuantizedInput y) = inputs;
        double ofXMean = OfOffsets(x, x, _x[0], _x[0], _x[0]).Real, ofYMean = OfOffsets(y, y, _y[0], _y[0], _y[0]).Real;
        Complex ofCrossMean = OfOffsets(x, y, _x[0], _y[0], _cross[0].Real);
        return new(
            [.. autos.Select((variance, c) => Error(variance.Real + leakage[c] * ofXMean, samples.X, x, x))],
            [.. autos.Select((variance, c) => Error(variance.Imaginary + leakage[c] * ofYMean, samples.Y, y, y))],
            [.. cross.Select((variance, c) => Errors(variance + leakage[c] * ofCrossMean))]);

        // Lags that are cut off or noisy can make a variance negative.
        static double Error(double variance, long count, QuantizedInput first, QuantizedInput second) =>
            Math.Sqrt(Math.Max(variance, 0) / count) / Math.Abs(first.Gain * second.Gain);

        Complex Errors(Complex variance) =>
            new(Error(variance.Real, samples.Both, x, y), Error(variance.Imaginary, samples.Both, x, y));
    }

    // An output with a mean multiplies the other's chance mean into every lag alike, which shows at zero frequency.
    private Complex OfOffsets(QuantizedInput first, QuantizedInput second, double firstQ, double secondQ, double crossQ)
    {
        double a = first.Mean / first.Deviation, b = second.Mean / second.Deviation;
        double apart = a * a * secondQ + b * b * firstQ, together = 2 * a * b * crossQ;
        return _layout.RealSamples ? apart + together : new Complex(apart + together, apart - together) / 2;
    }

    private Complex[] Variances(Complex[] first, Complex[] second, Complex third, Complex[] means)
    {
        double copies = _layout.RealSamples ? 2 : 1;
        return
        [
            .. means.Select((mean, c) => first[c] + copies * new Complex(
                mean.Real * (mean.Real * third.Real - 2 * second[c].Real),
                mean.Imaginary * (mean.Imaginary * third.Imaginary - 2 * second[c].Imaginary))),
        ];
    }

    // The first term, from its integrand and the lags of that. Real samples add the mirror term.
    private Complex[] WithMirror(Complex[] lags, Func<int, Complex> integrand, int imaginarySign)
    {
        Complex[] integrals = UnderSquaredWindow(lags);
        if (!_layout.RealSamples)
        {
            return integrals;
        }

        int last = integrals.Length - 1;
        Complex[] mirrors = _layout.Window == LagWindow.Uniform ? UniformMirrors(lags) : new Complex[last + 1];
        Complex[] values = [.. Enumerable.Range(0, _points).Select(integrand)];
        for (int channel = 0; channel <= last; channel++)
        {
            Complex mirror = Math.Min(channel, last - channel) < MirroredChannels
                ? Mirror(values, centre: channel * (_points / (2 * last)))
                : mirrors[channel];
            integrals[channel] += new Complex(mirror.Real, imaginarySign * mirror.Imaginary);
        }

        // At the very ends the imaginary part has no noise, which rounding would hide.
        if (imaginarySign < 0)
        {
            (integrals[0], integrals[last]) = (integrals[0].Real, integrals[last].Real);
        }

        return integrals;
    }

    // ∫ W(f − ν)·W(f + ν)·A(ν), where f is the point `centre`. The sum runs over ν − f.
    private Complex Mirror(Complex[] integrand, int centre)
    {
        Complex sum = 0;
        for (int k = 0; k < _points; k++)
        {
            sum += _window[k] * _window[Wrapped(k + 2 * centre)] * integrand[Wrapped(k + centre)];
        }

        return sum / _points;

        int Wrapped(int index) => index < _points ? index : index - _points;
    }

    // With w = 1 that integral is −Σ a(d)·sin(2πf·(|d| + 1))/sin 2πf in each inner channel, where a are the lags of A.
    private Complex[] UniformMirrors(Complex[] lags)
    {
        int points = 2 * _layout.Reach;
        Complex OddSequence(int n) => n == 0 ? 0 : Math.Sign(n) * (Math.Abs(n) == 1 ? 0.5 : 1) * lags[Math.Abs(n) - 1];
        Complex[] sines = Transform.OfLags(OddSequence, 1 - points, points - 1, points);
        return _layout.EachChannel(points, k => -Complex.ImaginaryOne * sines[k] / double.SinPi(2.0 * k / points));
    }

    private Complex[] Lags(Func<int, Complex> spectrumAt) =>
        Transform.Inverse([.. Enumerable.Range(0, _points).Select(spectrumAt)]);

    private Complex[] UnderWindow(Complex[] lags) => _layout.Spectrum(lag => lags[Transform.Index(lag, _points)]);

    private Complex[] UnderSquaredWindow(Complex[] lags)
    {
        int reach = 2 * _layout.Reach - 2;
        Complex[] integrals = Transform.OfLags(
            lag => lags[Transform.Index(lag, _points)] * _squaredWindowLags[Math.Abs(lag)].Real,
            -reach,
            reach,
            2 * _layout.Reach);
        return _layout.EachChannel(integrals.Length, index => integrals[index]);
    }
}
