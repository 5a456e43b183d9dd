using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>The experiment in numbers: tables to read, and the same rows at full precision as CSV or JSON.</summary>
internal static class PaperReport
{
    public static void WriteTables(PaperExperiment experiment, TextWriter output)
    {
        SimulationSize size = experiment.Size;
        string samples = Table.Count(size.Samples, "complex sample");
        output.WriteLine(Invariant($"N = {samples}, {size.Realizations} realizations, seed {size.Seed}"));
        output.WriteLine("Exact values beside simulated ones. Standard deviations (sd) are multiplied by sqrt(2N).");
        foreach (PaperSweep sweep in experiment.Sweeps)
        {
            output.WriteLine();
            output.WriteLine(sweep.Threshold is null
                ? "Unquantized"
                : Invariant($"Four levels, v0 = {sweep.Threshold}, n = {PaperExperiment.HighWeight}"));
            var table = new Table(
                "rho", "Mean", "sim.", "z", "sd Re", "sim.", "z", "sd Im", "sim.", "z", "SNR", "sim.");
            foreach (PaperPoint point in sweep.Points)
            {
                ComparisonRow mean = point.Row(Quantity.RealMean);
                table.Add(
                [
                    Table.Fixed(point.Rho, 2),
                    Table.Fixed(mean.Theory, 5), Table.Fixed(mean.Simulated, 5), Table.Fixed(mean.Z, 2),
                    .. Deviation(point.Row(Quantity.RealVariance)),
                    .. Deviation(point.Row(Quantity.ImaginaryVariance)),
                    Table.Fixed(point.Exact.Snr, 1), Table.Fixed(point.Simulated.Snr, 1),
                ]);
            }

            table.WriteTo(output);
        }

        output.WriteLine();
        output.WriteLine("The mean of Im r and its covariance with Re r are compared too, in paper.csv.");
        output.WriteLine(experiment.Verdict);

        string[] Deviation(ComparisonRow row) =>
        [
            Table.Fixed(experiment.ScaledDeviation(row.Theory), 3),
            Table.Fixed(experiment.ScaledDeviation(row.Simulated), 3),
            Table.Fixed(row.Z, 2),
        ];
    }

    public static JsonObject ToJson(PaperExperiment experiment)
    {
        var json = new JsonObject
        {
            ["samples"] = experiment.Size.Samples,
            ["realizations"] = experiment.Size.Realizations,
            ["seed"] = experiment.Size.Seed,
            ["points"] = new JsonArray([.. experiment.Sweeps.SelectMany(sweep => sweep.Points, PointToJson)]),
        };
        experiment.Verdict.AddTo(json);
        return json;
    }

    public static string Csv(PaperExperiment experiment)
    {
        IEnumerable<string> names = Values(experiment.Sweeps[0].Points[0])
            .Select(value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.Name));
        StringBuilder csv = new StringBuilder("curve,samples,realizations,").AppendJoin(',', names).Append('\n');
        foreach (PaperSweep sweep in experiment.Sweeps)
        {
            foreach (PaperPoint point in sweep.Points)
            {
                csv.Append(Invariant($"\"{sweep.Curve}\",{experiment.Size.Samples},{experiment.Size.Realizations},"))
                    .AppendJoin(',', Values(point).Select(value => CsvField(value.Value)))
                    .Append('\n');
            }
        }

        return csv.ToString();
    }

    // Adding zero turns -0 into 0.
    private static string CsvField(double value) => double.IsFinite(value) ? Invariant($"{value + 0.0}") : "";

    private static JsonNode PointToJson(PaperSweep sweep, PaperPoint point)
    {
        var json = new JsonObject { ["curve"] = sweep.Curve };
        foreach ((string name, double value) in Values(point))
        {
            json[JsonNamingPolicy.CamelCase.ConvertName(name)] = value;
        }

        return json;
    }

    /// <summary>The numbers of one point. CSV and JSON each put the names in their own case.</summary>
    private static IEnumerable<(string Name, double Value)> Values(PaperPoint point)
    {
        yield return ("Rho", point.Rho);
        foreach (ComparisonRow row in point.Comparison.Rows)
        {
            yield return ($"{row.Quantity}", row.Theory);
            yield return ($"{row.Quantity}Simulated", row.Simulated);
            yield return ($"{row.Quantity}Z", row.Z);
        }

        yield return ("Snr", point.Exact.Snr);
        yield return ("SnrSimulated", point.Simulated.Snr);
        yield return ("SnrRatio", point.Exact.SnrRatio);
        yield return ("SnrRatioSimulated", point.SimulatedSnrRatio);
    }
}
