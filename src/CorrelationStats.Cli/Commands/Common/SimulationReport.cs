using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>One simulation beside its theory, as tables or as JSON.</summary>
internal sealed class SimulationReport
{
    private readonly Setup _setup;
    private readonly Simulation _simulation;
    private readonly double? _effectiveSamples;
    private readonly Entry[] _quantized;
    private readonly Entry[] _unquantized;

    /// <param name="setup">What was simulated.</param>
    /// <param name="result">What the simulation found.</param>
    /// <param name="theory">The prediction for the setup's own correlator.</param>
    public SimulationReport(Setup setup, SimulationResult result, Prediction theory)
    {
        _setup = setup;
        _simulation = result.Simulation;
        _effectiveSamples = setup.Signals is null ? null : theory.EffectiveSamples;
        Comparison quantized = Compare(theory, result.Quantized);
        _quantized = Entries(quantized, theory, result.Quantized);

        var unquantizedTheory = Prediction.Of(Correlator.Unquantized, setup);
        Comparison unquantized = Compare(unquantizedTheory, result.Unquantized);
        _unquantized = Entries(unquantized, unquantizedTheory, result.Unquantized);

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
        json["realizations"] = _simulation.Realizations;
        json["seed"] = _simulation.Seed;
        if (_effectiveSamples is { } effective)
        {
            json["effectiveSamples"] = effective;
        }

        json["quantized"] = ToJson(_quantized);
        json["unquantized"] = ToJson(_unquantized);
        Verdict.AddTo(json);
        return json;
    }

    public void WriteTo(TextWriter output)
    {
        string realizations = Table.Count(_simulation.Realizations, "realization");
        output.WriteLine(Invariant($"{_setup}, {realizations}, seed {_simulation.Seed}"));
        if (_effectiveSamples is { } effective)
        {
            output.WriteLine($"Effective samples, in theory: {Table.Number(effective, digits: 7)}");
        }

        output.WriteLine();
        ToTable("Quantized", _quantized).WriteTo(output);
        output.WriteLine();
        ToTable("Unquantized", _unquantized).WriteTo(output);
        output.WriteLine();
        output.WriteLine(Verdict);
    }

    private static Table ToTable(string title, Entry[] entries)
    {
        var table = new Table(title, "Theory", "Simulated", "Error", "z");
        foreach (Entry entry in entries)
        {
            table.Add(
                entry.Label,
                entry.Theory is { } theory ? Table.Number(theory, digits: 7) : "-",
                entry.Simulated is { } simulated ? Table.Number(simulated, digits: 7) : "-",
                entry.Error is { } error ? Table.Number(error, digits: 2) : "-",
                entry.Z is { } z ? Table.Fixed(z, decimals: 2) : "-");
        }

        return table;
    }

    private static JsonObject ToJson(Entry[] entries)
    {
        var json = new JsonObject();
        foreach (Entry entry in entries)
        {
            json[entry.Key] = new JsonObject
            {
                ["theory"] = entry.Theory,
                ["simulated"] = entry.Simulated,
                ["standardError"] = entry.Error,
                ["z"] = entry.Z,
            };
        }

        return json;
    }

    private static Comparison Compare(Prediction theory, SimulatedStatistics found) =>
        theory.OfRealSamples is { } real ? found.CompareWith(real) : found.CompareWith(theory.OfComplexSamples!);

    private Entry[] Entries(Comparison comparison, Prediction theory, SimulatedStatistics found) =>
        [.. comparison.Rows.Select(EntryWithZ), .. EntriesWithoutZ(theory, found)];

    private Entry EntryWithZ(ComparisonRow row)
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

    /// <summary>The quantities that are shown for information, and have no part in the verdict.</summary>
    private Entry[] EntriesWithoutZ(Prediction prediction, SimulatedStatistics found)
    {
        // One realization has no spread to measure.
        if (_simulation.Realizations == 1)
        {
            return [];
        }

        double kurtosis = found.RealExcessKurtosis;
        double kurtosisError = found.RealExcessKurtosisError;
        if (prediction.OfRealSamples is { } real)
        {
            return
            [
                new("snr", "SNR", real.Snr, found.Snr, found.SnrError),
                new("skewness", "Skewness", Theory: null, found.RealSkewness, found.RealSkewnessError),
                new("excessKurtosis", "Excess kurtosis", Theory: null, kurtosis, kurtosisError),
            ];
        }

        // The biases restate the two means, which have been compared.
        CorrelationStatistics theory = prediction.OfComplexSamples!;
        Entry[] biases =
        [
            new("amplitudeBias", "Amplitude bias", theory.AmplitudeBias),
            new("phaseBias", "Phase bias (radians)", theory.PhaseBias),
        ];
        return
        [
            .. _setup.Rho.Imaginary == 0 ? [] : biases,
            new("snr", "SNR", theory.Snr, found.Snr, found.SnrError),
            new("phaseSnr", "Phase SNR", theory.PhaseSnr, found.PhaseSnr, found.PhaseSnrError),
            new("realSkewness", "Skewness, real part", Theory: null, found.RealSkewness, found.RealSkewnessError),
            new("realExcessKurtosis", "Excess kurtosis, real part", Theory: null, kurtosis, kurtosisError),
        ];
    }

    /// <summary>One quantity, under its key in the JSON and its label in the table.</summary>
    private sealed record Entry(
        string Key, string Label, double? Theory, double? Simulated = null, double? Error = null, double? Z = null);
}
