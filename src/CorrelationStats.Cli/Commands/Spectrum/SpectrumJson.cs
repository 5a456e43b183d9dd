using System.Collections.Immutable;
using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>Every channel of every spectrum as JSON. What a pair or a stream lacks is null.</summary>
internal sealed class SpectrumJson(JsonStream json, NamedSpectra? first)
{
    public static void Write(NamedSpectra[] all, int channels, string window, TextWriter output) =>
        JsonStream.Write(output, json =>
        {
            NamedSpectra? first = Array.Find(all, spectra => spectra.Estimate is not null);
            var writer = new SpectrumJson(json, first);
            json.Member("channels", channels);
            json.Member("window", window);
            writer.WriteFrequencies(first);
            json.Objects("pairs", all.Where(spectra => spectra.IsPair), writer.WritePair);
            json.Objects("streams", all.Where(spectra => !spectra.IsPair), writer.WriteStream);
        });

    private void WriteFrequencies(NamedSpectra? spectra)
    {
        WriteList("frequencies", spectra?.Estimate?.Frequencies);
        WriteList("mhz", spectra?.Megahertz());
    }

    private void WritePair(NamedSpectra pair)
    {
        SpectrumEstimate? estimate = pair.Estimate;
        json.Member("x", pair.X);
        json.Member("y", pair.Y);
        WriteCommonMembers(pair);
        json.Member("delay", estimate?.Delay?.Value);
        json.Member("delayError", estimate?.Delay?.Error);
        json.Member("rhoAtDelay", estimate?.Delay is { } delay ? Json.Complex(delay.Rho) : null);
        WriteList("xPower", estimate?.X);
        WriteList("xPowerError", estimate?.XError);
        WriteList("yPower", estimate?.Y);
        WriteList("yPowerError", estimate?.YError);
        WriteList("cross", estimate?.Cross);
        WriteList("crossError", estimate?.CrossError);
        WriteList("xPowerUncorrected", estimate?.UncorrectedX);
        WriteList("yPowerUncorrected", estimate?.UncorrectedY);
        WriteList("crossUncorrected", estimate?.UncorrectedCross);
    }

    private void WriteStream(NamedSpectra stream)
    {
        json.Member("id", stream.X);
        WriteCommonMembers(stream);
        WriteList("power", stream.Estimate?.X);
        WriteList("powerError", stream.Estimate?.XError);
        WriteList("powerUncorrected", stream.Estimate?.UncorrectedX);
    }

    private void WriteCommonMembers(NamedSpectra spectra)
    {
        json.Member("samples", spectra.Estimate?.Samples ?? 0);
        json.Member("isComplex", spectra.IsComplex);
        json.Member("sampleRate", spectra.SampleRate);
        json.Member("isResolved", spectra.Estimate?.IsResolved);
        json.Member("problem", spectra.Problem);

        // A recording may mix real with complex threads, or several rates.
        bool isLikeFirst = spectra.IsComplex == first?.IsComplex && spectra.SampleRate == first.SampleRate;
        if (spectra.Estimate is not null && !isLikeFirst)
        {
            WriteFrequencies(spectra);
        }
    }

    private void WriteList(string name, ImmutableArray<double>? values) =>
        json.List(name, values?.Select(value => (JsonNode)value));

    private void WriteList(string name, ImmutableArray<Complex>? values) =>
        json.List(name, values?.Select(Json.Complex));
}
