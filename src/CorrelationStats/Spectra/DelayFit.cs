using System.Numerics;

namespace CorrelationStats;

/// <summary>Fits a straight line to the phase of a cross-spectrum, near a peak of the cross-correlation.</summary>
/// <remarks>
/// <para>
/// For a trial delay d, a window is centred on d and the spectrum C(f) is turned back by exp(2πifd). At the true
/// delay the windowed lags are symmetric, so its phase is the same at every frequency. The estimate is the zero of
/// </para>
/// <code>
/// tilt(d) = Im [Σ v·(f − f̄)·C·exp(−iφ)],   φ = arg Σ v·C
/// </code>
/// <para>
/// where the weight v is the coherence, |C|/√(Qx·Qy), which keeps the weak skirts of a band from dominating. The tilt
/// is a weighted sum of the lags, so Bartlett's formula gives its noise with all the correlation between channels.
/// That, over the slope of the tilt, is the error.
/// </para>
/// </remarks>
internal sealed class DelayFit
{
    // The weights come from a window this many times as long as the peak is wide, and the fit from one longer again.
    private const double Widening = 4;

    // The fit takes at least this many lags to each side if it can, so that it loses little of the band's edges.
    private const double ShortestWindow = 256;

    // The window mixes each edge of the band with the frequencies beyond it, where the phase jumps. So the weights are
    // zero within its main lobe of an edge, which is this many cycles over its reach, and rise over as much again.
    private const double MainLobe = 1.5;

    // A frequency gets weight if its signal is this many errors, or this share of the best one's. Noise that got weight
    // far from a weak line would make the error much too small.
    private const double SignificantErrors = 4;
    private const double ShareOfBest = 0.8;

    // Empty parts of the band count as having this much noise, so that what leaks into them gets no great weight.
    private const double NoiseFloor = 0.01;

    // A window that reaches fewer lags than this shows no slope. The delay is then only as good as the peak's position.
    private const double NarrowestWindow = 1.75;
    private const double ErrorOfPeak = 0.5;

    // Simulations at the limit of detection cover at their rate with this.
    private const double NoiseInPeak = 2;

    // The step in samples for the slope of the tilt, and the first one in the search for its zero.
    private const double Step = 1.0 / 16;
    private const double Tolerance = 1e-10;

    private readonly MeasuredLags _measured;
    private readonly double _reach;
    private readonly int _points;
    private readonly double[] _weights;

    private DelayFit(MeasuredLags measured, CorrelationPeak peak)
    {
        _measured = measured;
        double peakReach = Widening * Math.Max(peak.Extent, 1);
        _reach = Math.Min(Math.Max(Widening * peakReach, ShortestWindow), Room(peak.Lag));
        _points = (int)BitOperations.RoundUpToPowerOf2((uint)(4 * Math.Max(_reach, Widening)));
        _weights = Weights(peak.Lag, Math.Min(peakReach, _reach));
    }

    private double Efficiency => Math.Abs(_measured.Inputs.X.Gain * _measured.Inputs.Y.Gain);

    /// <summary>The delay; null if there is no significant peak, or no straight phase near it.</summary>
    public static DelayEstimate? Of(MeasuredLags measured) =>
        CorrelationPeak.Find(measured) is { } peak ? new DelayFit(measured, peak).Near(peak) : null;

    // The square of Hann's window, whose leakage falls as the fourth power of its reach and not the second.
    private static double Window(double lag, double reach) => Math.Pow(ChannelLayout.Hann(lag, reach), 2);

    private DelayEstimate? Near(CorrelationPeak peak)
    {
        if (_reach < NarrowestWindow)
        {
            return Estimate(peak.Lag, ErrorOfPeak);
        }

        // The tilt rises through the delay, so its sign says which way to look.
        double near = peak.Lag, atNear = Tilt(near);
        double direction = atNear > 0 ? -1 : 1;
        for (double step = Step; step <= _reach; step *= 2)
        {
            double far = near + direction * step, atFar = Tilt(far);
            if (direction * atFar >= 0)
            {
                double root = Root.Find(this, static (fit, d) => fit.Tilt(d), near, atNear, far, atFar, Tolerance);
                return At(root, peak);
            }

            (near, atNear) = (far, atFar);
        }

        return null;
    }

    private DelayEstimate? At(double delay, CorrelationPeak peak)
    {
        double slope = (Tilt(delay + Step) - Tilt(delay - Step)) / (2 * Step);
        if (!(slope > 0) || Math.Abs(delay) >= _measured.Reach)
        {
            return null;
        }

        // A peak that was only just found owes part of its height, and so of the slope, to noise.
        slope *= 1 - NoiseInPeak / peak.Power;
        double error = double.Hypot(Math.Sqrt(TiltVariance(delay)), Leakage(delay)) / slope;
        return Estimate(delay, ReachAt(delay) < NarrowestWindow ? Math.Max(error, ErrorOfPeak) : error);
    }

    private DelayEstimate Estimate(double delay, double error)
    {
        Complex rho = 0;
        for (int lag = 1 - _measured.Reach; lag < _measured.Reach; lag++)
        {
            rho += Complex.Conjugate(FlatLag(lag - delay)) * _measured.Lags.CrossAt(lag);
        }

        return new(delay, error, UnitDisc.Nearest(rho));
    }

    // The lags of a flat spectrum over the frequencies that are fitted: the positive ones, if the samples are real.
    private Complex FlatLag(double lag) =>
        _measured.RealSamples ? Transform.Turn(-lag / 4) * Transform.Sinc(lag / 2) : Transform.Sinc(lag);

    // The longest window about a lag that stays among the measured ones.
    private double Room(double centre) => Math.Max(_measured.Reach - Math.Abs(centre), 1);

    private double ReachAt(double delay) => Math.Min(_reach, Room(delay));

    private double Frequency(int k) => Transform.Frequency(k, _points);

    // The spectrum of lags under a window, with its phase referred to the window's centre.
    private Complex[] Centred(Func<int, Complex> lagAt, double centre, double reach)
    {
        (int first, int last) = ((int)Math.Ceiling(centre - reach), (int)Math.Floor(centre + reach));
        Complex[] spectrum = Transform.OfLags(lag => Window(lag - centre, reach) * lagAt(lag), first, last, _points);
        for (int k = 0; k < _points; k++)
        {
            spectrum[k] *= Transform.Turn(-Frequency(k) * centre);
        }

        return spectrum;
    }

    // Qx·Qy at each frequency, under a window.
    private double[] NoiseSpectrum(double reach) => Array.ConvertAll(
        Centred(lag => _measured.Correlations.BothAutosAt(lag), centre: 0, reach),
        both => Math.Max(both.Real * both.Imaginary, 0));

    private double[] Weights(double centre, double reach)
    {
        Complex[] signal = Centred(lag => _measured.Lags.CrossAt(lag), centre, reach);
        double[] noise = [.. NoiseSpectrum(reach).Select(product => product + NoiseFloor)];

        // The squares of the window add up to 35/64 of its reach.
        double errorOfUnitNoise = Math.Sqrt(35.0 / 64 * reach / _measured.Samples) / Efficiency;
        double[] significance = [.. signal.Zip(noise, (s, q) => s.Magnitude / Math.Sqrt(q) / errorOfUnitNoise)];

        // The shortest window sees only the slope of the band, in which noise cannot pose as a line.
        double least = reach <= Widening ? 0 : Math.Min(SignificantErrors, ShareOfBest * significance.Max());

        // Real signals have a phase of their own only at positive frequencies.
        double lowest = _measured.RealSamples ? 0 : -0.5;
        double edge = Math.Min(MainLobe / _reach, (0.5 - lowest) / 4);
        var weights = new double[_points];
        for (int k = 0; k < _points; k++)
        {
            double fromEdge = Math.Clamp(Math.Min(Frequency(k) - lowest, 0.5 - Frequency(k)) / edge - 1, 0, 1);
            double taper = ChannelLayout.Hann(1 - fromEdge, reach: 1);
            weights[k] = significance[k] >= least ? taper * signal[k].Magnitude / Math.Sqrt(noise[k]) : 0;
        }

        return weights;
    }

    // Σ v·C, and Σ v·f·C over that. The real part of the second is f̄.
    private (Complex Sum, Complex MeanFrequency) Moments(double delay)
    {
        Complex[] spectrum = Centred(lag => _measured.Lags.CrossAt(lag), delay, ReachAt(delay));
        (Complex sum, Complex moment) = (0, 0);
        for (int k = 0; k < _points; k++)
        {
            sum += _weights[k] * spectrum[k];
            moment += _weights[k] * Frequency(k) * spectrum[k];
        }

        return (sum / _points, moment / sum);
    }

    private double Tilt(double delay)
    {
        (Complex sum, Complex meanFrequency) = Moments(delay);
        return sum.Magnitude * meanFrequency.Imaginary;
    }

    // A bound on the tilt from what still leaks across the edges of the band, which does not fall with N. Each
    // frequency is taken to be turned twice as far as it is for a flat spectrum of the same delay and phase.
    private double Leakage(double delay)
    {
        (Complex sum, Complex meanFrequency) = Moments(delay);
        Complex phase = sum / sum.Magnitude;
        Complex TurnedLag(int lag) =>
            _measured.RealSamples ? (phase * FlatLag(lag - delay)).Real : phase * FlatLag(lag - delay);

        double reach = ReachAt(delay);
        Complex[] flat = Centred(TurnedLag, delay, reach);
        Complex[] spectrum = Centred(lag => _measured.Lags.CrossAt(lag), delay, reach);
        double sumOfTurns = 0;
        for (int k = 0; k < _points; k++)
        {
            double lever = _weights[k] * spectrum[k].Magnitude * (Frequency(k) - meanFrequency.Real);
            sumOfTurns += lever == 0 ? 0 : Math.Abs(lever * (flat[k] / phase).Phase);
        }

        return 2 * sumOfTurns / _points;
    }

    // N·η²·Var = ∫ [|B|²·Qx·Qy − Re (B·Q)²]/2, where B is the weight that the tilt gives each frequency of the raw
    // data.
    private double TiltVariance(double delay)
    {
        (Complex sum, Complex meanFrequency) = Moments(delay);
        double reach = ReachAt(delay);
        Complex[] lagWeights = Transform.Inverse([.. _weights.Select((v, k) =>
            v * (Frequency(k) - meanFrequency.Real) * Transform.Turn(Frequency(k) * delay))]);
        Complex[] kernel = Centred(
            lag => lagWeights[Transform.Index(lag, _points)] / Math.Sqrt(_measured.ShareOfPairs(lag)), delay, reach);
        Complex[] coherent = Centred(lag => _measured.Correlations.CrossAt(lag), delay, reach);
        double[] noise = NoiseSpectrum(reach);
        Complex unturn = Complex.Conjugate(sum) / sum.Magnitude;
        double variance = 0;
        for (int k = 0; k < _points; k++)
        {
            // With real samples a negative frequency repeats the positive one, conjugated.
            Complex weight = Complex.Conjugate(kernel[k]) * unturn;
            if (_measured.RealSamples)
            {
                weight -= kernel[Transform.Index(-k, _points)] * Complex.Conjugate(unturn);
            }

            Complex inPhase = weight * coherent[k];
            variance += Math.Max(Math.Pow(weight.Magnitude, 2) * noise[k] - (inPhase * inPhase).Real, 0);
        }

        return variance / (_measured.RealSamples ? 4 : 2) / _points / _measured.Samples / (Efficiency * Efficiency);
    }
}
