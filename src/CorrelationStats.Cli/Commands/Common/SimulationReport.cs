using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>One simulation beside its theory, as tables or as JSON.</summary>
internal sealed class SimulationReport
{
    private readonly Setup _setup;
    private readonly Simulation _simulation;
    private readonly Entry[] _quantized, _unquantized;

    public SimulationReport(Setup setup, SimulationResult result, CorrelationStatistics theory)
    {
        (_setup, _simulation) = (setup, result.Simulation);
        CorrelationStatistics plain = Correlator.Unquantized.Statistics(setup.Rho, setup.Samples);
        Comparison quantized = Compare(_simulation.Correlator, theory, result.Quantized), unquantized = Compare(Correlator.Unquantized, plain, result.Unquantized);
        _quantized = [.. quantized.Rows.Select(Compared), .. Uncompared(_simulation.Correlator, theory, result.Quantized)];
        _unquantized = [.. unquantized.Rows.Select(Compared), .. Uncompared(Correlator.Unquantized, plain, result.Unquantized)];
        Verdict = new(Math.Max(quantized.LargestZ, unquantized.LargestZ));
    }

    public Verdict Verdict { get; }

    /// <summary>Prints the report, and returns the exit code of its verdict.</summary>
    public int Conclude(Host host, bool json)
    {
        if (json)
        {
            ToJson().WriteTo(host.Output);
        }
        else
        {
            WriteTo(host.Output);
        }

        return Verdict.Conclude(host);
    }

    public JsonObject ToJson()
    {
        JsonObject json = _setup.ToJson();
        (json["realizations"], json["seed"]) = (_simulation.Realizations, _simulation.Seed);
        (json["quantized"], json["unquantized"]) = (ToJson(_quantized), ToJson(_unquantized));
        Verdict.AddTo(json);
        return json;
    }

    public void WriteTo(TextWriter output)
    {
        output.WriteLine(Invariant($"{_setup}, {Table.Count(_simulation.Realizations, "realization")}, seed {_simulation.Seed}"));
        foreach ((string title, Entry[] entries) in new[] { ("Quantized", _quantized), ("Unquantized", _unquantized) })
        {
            var table = new Table(title, "Theory", "Simulated", "Error", "z");
            foreach (Entry entry in entries)
            {
                table.Add(
                    entry.Label,
                    entry.Theory is { } theory ? Table.Number(theory, 7) : "-",
                    entry.Simulated is { } simulated ? Table.Number(simulated, 7) : "-",
                    entry.Error is { } error ? Table.Number(error, 2) : "-",
                    entry.Z is { } z ? Table.Fixed(z, 2) : "-");
            }

            output.WriteLine();
            table.WriteTo(output);
        }

        output.WriteLine();
        output.WriteLine(Verdict);
    }

    private static JsonObject ToJson(Entry[] entries) => new(entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(
        entry.Key,
        new JsonObject { ["theory"] = entry.Theory, ["simulated"] = entry.Simulated, ["standardError"] = entry.Error, ["z"] = entry.Z })));

    private Comparison Compare(Correlator correlator, CorrelationStatistics theory, SimulatedStatistics found) =>
        _setup.Real ? found.CompareWith(correlator.RealSampleStatistics(_setup.Rho.Real, _setup.Samples)) : found.CompareWith(theory);

    private Entry Compared(ComparisonRow row)
    {
        (string key, string label) = (row.Quantity, _setup.Real) switch
        {
            (Quantity.RealMean, true) => ("mean", "Mean"),
            (Quantity.RealVariance, true) => ("variance", "Variance"),
            (Quantity.RealMean, _) => ("realMean", "Mean, real part"),
            (Quantity.ImaginaryMean, _) => ("imaginaryMean", "Mean, imaginary part"),
            (Quantity.RealVariance, _) => ("realVariance", "Variance, real part"),
            (Quantity.ImaginaryVariance, _) => ("imaginaryVariance", "Variance, imaginary part"),
            (Quantity.VarianceAlong, _) => ("varianceAlong", "Variance along the signal"),
            (Quantity.VarianceAcross, _) => ("varianceAcross", "Variance across the signal"),
            _ => ("realImaginaryCovariance", "Covariance of the parts"),
        };
        return new(key, label, row.Theory, row.Simulated, row.StandardError, row.Z);
    }

    private Entry[] Uncompared(Correlator correlator, CorrelationStatistics theory, SimulatedStatistics found)
    {
        // One realization has no spread to measure.
        if (_simulation.Realizations == 1)
        {
            return [];
        }

        if (_setup.Real)
        {
            return
            [
                new("snr", "SNR", correlator.RealSampleStatistics(_setup.Rho.Real, _setup.Samples).Snr, found.Snr, found.SnrError),
                new("skewness", "Skewness", null, found.RealSkewness, found.RealSkewnessError),
                new("excessKurtosis", "Excess kurtosis", null, found.RealExcessKurtosis, found.RealExcessKurtosisError),
            ];
        }

        // The biases restate the two means, which have been compared.
        Entry[] biases = _setup.Rho.Imaginary == 0
            ? []
            : [new("amplitudeBias", "Amplitude bias", theory.AmplitudeBias, null, null), new("phaseBias", "Phase bias (radians)", theory.PhaseBias, null, null)];
        return
        [
            .. biases,
            new("snr", "SNR", theory.Snr, found.Snr, found.SnrError),
            new("phaseSnr", "Phase SNR", theory.PhaseSnr, found.PhaseSnr, found.PhaseSnrError),
            new("realSkewness", "Skewness, real part", null, found.RealSkewness, found.RealSkewnessError),
            new("realExcessKurtosis", "Excess kurtosis, real part", null, found.RealExcessKurtosis, found.RealExcessKurtosisError),
        ];
    }

    private sealed record Entry(string Key, string Label, double? Theory, double? Simulated, double? Error, double? Z = null);
}
