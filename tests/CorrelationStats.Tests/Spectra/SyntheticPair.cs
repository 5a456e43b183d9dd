using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Random;

namespace CorrelationStats.Tests;

/// <summary>Two signals of known spectra, drawn frequency by frequency with none of the library's code.</summary>
internal sealed class SyntheticPair
{
    private readonly Xoshiro256StarStar _random = new(2026, threadSafe: false);
    private readonly bool _isReal;
    private readonly double[] _power;
    private readonly Complex[] _coherence;

    /// <param name="name">Both signals have one spectrum, which is a function of the fraction of the band.</param>
    /// <param name="isReal">Whether the samples are real.</param>
    /// <param name="delay">How many samples x arrives after y.</param>
    /// <param name="phase">The offset of the cross-spectrum's phase.</param>
    public SyntheticPair(string name, bool isReal, double delay = 0, double phase = 0)
    {
        _isReal = isReal;
        double[] frequencies = [.. Enumerable.Range(0, Length).Select(k => (k < Length / 2 ? k : k - Length) / (double)Length)];
        (double Power, double Coherence)[] shape = [.. frequencies.Select(f => Shape(name, isReal || name == "edge" ? 2 * Math.Abs(f) : f + 0.5))];
        double mean = shape.Average(s => s.Power);
        _power = [.. shape.Select(s => s.Power / mean)];
        _coherence = [.. frequencies.Select((f, k) => Complex.FromPolarCoordinates(shape[k].Coherence, (isReal ? Math.Sign(f) : 1) * phase - 2 * Math.PI * f * delay))];
    }

    public int Length { get; } = 4096;

    public SignalPair Description
    {
        get
        {
            Complex[] cross = [.. _coherence.Zip(_power, (c, p) => c * p)];
            int half = Length / 2;
            double[] centred = [.. _power[half..], .. _power[..half]];
            return _isReal
                ? SignalPair.FromRealSpectra(_power.AsSpan(0, half + 1), _power.AsSpan(0, half + 1), cross.AsSpan(0, half + 1))
                : SignalPair.FromComplexSpectra(centred, centred, [.. cross[half..], .. cross[..half]]);
        }
    }

    /// <summary>The mean of a(t + τ)·b*(t), over 2 for complex samples, for τ from the first lag to the last.</summary>
    public Complex[] Lags(Complex[] a, Complex[] b, int first, int last)
    {
        (double[] aRe, double[] aIm, double[] bRe, double[] bIm) = (Part(a, 0), Part(a, 1), Part(b, 0), Part(b, 1));
        return [.. Enumerable.Range(first, last - first + 1).Select(lag => _isReal
            ? Mean(aRe, bRe, lag)
            : new Complex(Mean(aRe, bRe, lag) + Mean(aIm, bIm, lag), Mean(aIm, bRe, lag) - Mean(aRe, bIm, lag)) / 2)];

        static double[] Part(Complex[] values, int part) => Array.ConvertAll(values, z => part == 0 ? z.Real : z.Imaginary);

        static double Mean(double[] u, double[] v, int lag)
        {
            int count = u.Length - Math.Abs(lag);
            return Sums.Dot(u.AsSpan(Math.Max(lag, 0), count), v.AsSpan(Math.Max(-lag, 0), count)) / count;
        }
    }

    public (Complex[] X, Complex[] Y) Draw(CharacteristicCurve curve)
    {
        var normals = new double[4 * Length];
        MathNet.Numerics.Distributions.Normal.Samples(_random, normals, 0, 1);
        Complex[] x = new Complex[Length], y = new Complex[Length];
        for (int k = 0; k < Length; k++)
        {
            double amplitude = Math.Sqrt(_power[k]), own = Math.Sqrt(1 - Math.Pow(_coherence[k].Magnitude, 2));
            y[k] = amplitude * new Complex(normals[4 * k], normals[4 * k + 1]);
            x[k] = _coherence[k] * y[k] + amplitude * own * new Complex(normals[4 * k + 2], normals[4 * k + 3]);
        }

        Fourier.Inverse(x);
        Fourier.Inverse(y);
        return (Array.ConvertAll(x, Quantize), Array.ConvertAll(y, Quantize));

        Complex Quantize(Complex value) => new(curve.Quantize(value.Real), _isReal ? 0 : curve.Quantize(value.Imaginary));
    }

    public SpectrumEstimate Measure(Spectrometer spectrometer)
    {
        (Complex[] x, Complex[] y) = Draw(spectrometer.Correlator.X!);
        int last = (_isReal ? spectrometer.Channels : spectrometer.Channels / 2) - 1;
        return spectrometer.Correct(Lags(x, x, 0, last), Lags(y, y, 0, last), Lags(x, y, -last, last), Length);
    }

    private static (double Power, double Coherence) Shape(string name, double fraction) => name switch
    {
        "unrelated" => (Math.Pow(10, fraction), 0),
        "weak" => (1, 0.15),
        "white" => (1, 0.99),
        "slope" => (Math.Pow(10, fraction), 0.9),
        "line 10%" => Line(fraction, 0.02, 0.1),
        "line 30%" => Line(fraction, 0.02, 0.3),
        "line 60%" => Line(fraction, 0.02, 0.6),
        "narrow line" => Line(fraction, 0.002, 0.3),
        "edge" => (fraction < 0.5 ? 1 : 0.001, 0.7),
        _ => throw new ArgumentException(name),
    };

    // A common line on independent white noise.
    private static (double Power, double Coherence) Line(double fraction, double width, double share)
    {
        double line = share * MathNet.Numerics.Distributions.Normal.PDF(0.3, width, fraction);
        return (1 - share + line, line / (1 - share + line));
    }
}
