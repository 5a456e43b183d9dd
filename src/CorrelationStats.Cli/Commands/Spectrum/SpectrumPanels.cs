using System.Collections.Immutable;
using System.Numerics;
using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The panels of one pair or stream: powers, and the amplitude and phase of the cross-spectrum.</summary>
internal sealed class SpectrumPanels
{
    // A peak this many times the median would flatten the rest of the band on a linear axis.
    private const double LogarithmicContrast = 10;

    // The empty share of a linear axis above the data, and the empty factor at each end of a logarithmic one.
    private const double Headroom = 0.06;
    private const double LogarithmicHeadroom = 1.6;

    private const double HalfTurn = 180;

    // A phase that wraps more often across the band looks like noise, so the delay is taken out of it.
    private const double MostTurns = 8;

    // Dashes would be lost in the noise of a spectrum, so the lines differ in weight instead.
    private static readonly Group Corrected = Group.Blue("Corrected") with { Dashes = null };
    private static readonly Group Uncorrected = Group.Orange("Uncorrected") with { Dashes = null };

    private readonly NamedSpectra _spectra;
    private readonly SpectrumEstimate _estimate;
    private readonly ImmutableArray<double> _frequencies;
    private readonly Scale _frequencyScale;

    public SpectrumPanels(NamedSpectra spectra)
    {
        _spectra = spectra;
        _estimate = spectra.Estimate!;
        _frequencies = spectra.Megahertz() ?? _estimate.Frequencies;
        string unit = spectra.SampleRate is null ? "cycles a sample" : "MHz";
        double upperEdge = spectra.IsComplex ? -_frequencies[0] : _frequencies[^1];
        _frequencyScale = new($"Frequency ({unit})", _frequencies[0], upperEdge);
    }

    public IEnumerable<Panel> All()
    {
        SpectrumEstimate e = _estimate;
        string unresolved = e.IsResolved ? "" : " (unresolved)";
        string alone = _spectra.IsPair ? "" : unresolved;
        yield return Levels($"Stream {_spectra.X}{alone}", "Power", [.. e.X], [.. e.XError], [.. e.UncorrectedX]);
        if (!_spectra.IsPair)
        {
            yield break;
        }

        yield return Levels($"Stream {_spectra.Y}", "Power", [.. e.Y], [.. e.YError], [.. e.UncorrectedY]);

        double[] amplitudes = [.. e.Cross.Select(Complex.Abs)];
        yield return Levels(
            $"Pair {_spectra.Name}{unresolved}",
            "Cross amplitude",
            amplitudes,
            [.. Enumerable.Range(0, amplitudes.Length).Select(channel => CrossError(channel).Along)],
            [.. e.UncorrectedCross.Select(Complex.Abs)]);
        yield return Phases($"Pair {_spectra.Name}: {e.Delay?.ToString() ?? "no significant delay"}", amplitudes);
    }

    private static Scale LevelScale(string title, double[] values, double[] errors, double[] uncorrected)
    {
        double highest = Math.Max(values.Zip(errors, (value, error) => value + error).Max(), uncorrected.Max());
        double median = values.Order().ElementAt(values.Length / 2);
        if (values.Max() <= LogarithmicContrast * Math.Abs(median))
        {
            double lowest = Math.Min(values.Min(), 0);
            return new(title, lowest, highest + (Headroom * (highest - lowest)));
        }

        // A value below its error is noise, which may lie any distance down the axis.
        double floor = values.Zip(errors, Math.Max).Where(level => level > 0).Min();
        return new(title, floor / LogarithmicHeadroom, highest * LogarithmicHeadroom)
        {
            IsLogarithmic = true,
            Label = LogarithmicLabel,
        };
    }

    // Long decimals would not fit in the margin. A short axis also has ticks between the powers of ten.
    private static string LogarithmicLabel(double value)
    {
        if (value is >= 0.01 and <= 1000)
        {
            // OxyPlot makes room for the labels at the powers of ten only, so the title needs a little more.
            return " " + Table.Number(value, digits: 4);
        }

        string[] parts = Invariant($"{value:0.#e0}").Replace('-', '−').Split('e');
        return parts[0] == "1" ? $"10^{parts[1]}^" : $"{parts[0]}×10^{parts[1]}^";
    }

    private Panel Levels(string heading, string title, double[] values, double[] errors, double[] uncorrected)
    {
        Scale scale = LevelScale(title, values, errors, uncorrected);
        double[] bottom = OnScale(values.Zip(errors, (value, error) => value - error));
        double[] top = OnScale(values.Zip(errors, (value, error) => value + error));
        Trace[] traces =
        [
            new(Corrected, "spectrum", Stroke.HeavyLine, Thinning.Extremes(_frequencies, OnScale(values))),
            new(Corrected, "± one error", Stroke.Band, Thinning.Outline(_frequencies, bottom, top)),
            new(Uncorrected, "spectrum", Stroke.LightLine, Thinning.Extremes(_frequencies, OnScale(uncorrected))),
        ];
        return new(_frequencyScale, scale, traces) { Heading = heading };

        double[] OnScale(IEnumerable<double> levels) => [.. levels.Select(level => Math.Max(level, scale.Minimum))];
    }

    private Panel Phases(string heading, double[] amplitudes)
    {
        double delay = _estimate.Delay?.Value ?? 0;
        double bandwidth = _spectra.IsComplex ? 1 : 0.5;
        double removed = Math.Abs(delay) * bandwidth > MostTurns ? delay : 0;
        int[] channels = Thinning.Strongest(amplitudes);
        Trace[] traces =
        [
            new(Corrected, null, Stroke.Bars, [.. channels.SelectMany(Bar)]),
            new(Uncorrected, "phase", Stroke.Dots, [.. channels.Select(k => Phase(k, _estimate.UncorrectedCross))]),
            new(Corrected, "phase", Stroke.Dots, [.. channels.Select(k => Phase(k, _estimate.Cross))]),
        ];
        string title = removed == 0 ? "Cross phase (degrees)" : "Cross phase less the delay (degrees)";
        var scale = new Scale(title, -HalfTurn, HalfTurn, Step: HalfTurn / 2);
        return new(_frequencyScale, scale, traces) { Heading = heading };

        DataPoint Phase(int channel, ImmutableArray<Complex> cross)
        {
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * _estimate.Frequencies[channel] * removed);
            return new(_frequencies[channel], double.RadiansToDegrees((cross[channel] * turn).Phase));
        }

        DataPoint[] Bar(int channel)
        {
            DataPoint centre = Phase(channel, _estimate.Cross);
            double radians = CrossError(channel).Across / amplitudes[channel];
            double error = Math.Min(double.RadiansToDegrees(radians), HalfTurn);
            return [new(centre.X, centre.Y - error), new(centre.X, centre.Y + error), DataPoint.Undefined];
        }
    }

    /// <summary>The error of a cross-spectrum along its own direction, and across it.</summary>
    /// <remarks>
    /// The errors of the real and imaginary parts are correlated, so they cannot simply be rotated. With a coherence γ
    /// of the quantized signals, (1 + γ²)/2 of their total variance lies along the value and (1 − γ²)/2 across it.
    /// </remarks>
    private (double Along, double Across) CrossError(int channel)
    {
        Complex error = _estimate.CrossError[channel];
        if (error.Imaginary == 0)
        {
            // The two ends of a band of real samples are real.
            return (error.Real, 0);
        }

        double powers = _estimate.UncorrectedX[channel] * _estimate.UncorrectedY[channel];
        double cross = _estimate.UncorrectedCross[channel].Magnitude;
        double coherenceSquared = powers > 0 ? Math.Min(cross * cross / powers, 1) : 0;
        return (
            error.Magnitude * Math.Sqrt((1 + coherenceSquared) / 2),
            error.Magnitude * Math.Sqrt((1 - coherenceSquared) / 2));
    }
}
