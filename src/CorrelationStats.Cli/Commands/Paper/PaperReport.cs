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
        output.WriteLine(Invariant($"N = {Table.Count(size.Samples, "complex sample")}, {size.Realizations} realizations, seed {size.Seed}"));
        output.WriteLine("Exact values beside simulated ones. Standard deviations (sd) are multiplied by sqrt(2N).");
        foreach (PaperSweep sweep in experiment.Sweeps)
        {
            output.WriteLine();
            output.WriteLine(sweep.Threshold is null ? "Unquantized" : Invariant($"Four levels, v0 = {sweep.Threshold}, n = {PaperExperiment.HighWeight}"));
            var table = new Table("rho", "Mean", "sim.", "z", "sd Re", "sim.", "z", "sd Im", "sim.", "z", "SNR", "sim.");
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
            [Table.Fixed(experiment.ScaledDeviation(row.Theory), 3), Table.Fixed(experiment.ScaledDeviation(row.Simulated), 3), Table.Fixed(row.Z, 2)];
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

        static JsonNode PointToJson(PaperSweep sweep, PaperPoint point) => new JsonObject(
        [
            new("curve", sweep.Curve),
            .. Values(point).Select(value => KeyValuePair.Create<string, JsonNode?>(JsonNamingPolicy.CamelCase.ConvertName(value.Name), value.Value)),
        ]);
    }

    public static string Csv(PaperExperiment experiment)
    {
        IEnumerable<string> names = Values(experiment.Sweeps[0].Points[0]).Select(value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.Name));
        StringBuilder csv = new StringBuilder("curve,samples,realizations,").AppendJoin(',', names).Append('\n');
        foreach (PaperSweep sweep in experiment.Sweeps)
        {
            foreach (PaperPoint point in sweep.Points)
            {
                csv.Append(Invariant($"\"{sweep.Curve}\",{experiment.Size.Samples},{experiment.Size.Realizations},"))
                    .AppendJoin(',', Values(point).Select(value => double.IsFinite(value.Value) ? Invariant($"{value.Value + 0.0}") : ""))
                    .Append('\n');
            }
        }

        return csv.ToString();
    }

    private static (string Name, double Value)[] Values(PaperPoint point) =>
    [
        ("Rho", point.Rho),
        .. point.Comparison.Rows.SelectMany(row =>
            new[] { ($"{row.Quantity}", row.Theory), ($"{row.Quantity}Simulated", row.Simulated), ($"{row.Quantity}Z", row.Z) }),
        ("Snr", point.Exact.Snr),
        ("SnrSimulated", point.Simulated.Snr),
        ("SnrRatio", point.Exact.SnrRatio),
        ("SnrRatioSimulated", point.SimulatedSnrRatio),
    ];
}
