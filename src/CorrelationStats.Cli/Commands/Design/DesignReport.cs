using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>A design with its SNR crossing and its input range, as a table or as JSON.</summary>
internal sealed class DesignReport(QuantizerDesign design, string family, string aim, double leastEfficiency)
{
    private readonly double? _crossing = design.Correlator.SnrCrossing();

    public QuantizerDesign Design => design;

    public double LeastEfficiency => leastEfficiency;

    public Interval? Range { get; } = design.Correlator.InputRange(leastEfficiency);

    public string Family => family == "fixed" ? "fixed weights" : family;

    private string WeightScale => family switch
    {
        "free" => "the smallest positive weight is 1",
        "uniform" => "weights are 1 apart",
        _ => "weights are as given",
    };

    /// <summary>An input level as power against that of the design.</summary>
    public static double Decibels(double sigma) => 20 * Math.Log10(sigma);

    public JsonObject ToJson() => new()
    {
        ["levels"] = design.Curve.Levels,
        ["family"] = family,
        ["aim"] = aim,
        ["rho"] = design.Rho,
        ["curve"] = CurveFile.ToJson(design.Curve),
        ["weightScale"] = WeightScale,
        ["step"] = design.Step,
        ["merit"] = design.Merit,
        ["efficiency"] = design.Correlator.Efficiency,
        ["levelsUsed"] = design.LevelsUsed,
        ["isDegenerate"] = design.IsDegenerate,
        ["hasFiniteOptimum"] = design.HasFiniteOptimum,
        ["snrCrossing"] = _crossing,
        ["leastEfficiency"] = leastEfficiency,
        ["inputRange"] = Range is { } range ? new JsonObject { ["low"] = range.Low, ["high"] = range.High } : null,
    };

    public void WriteTo(TextWriter output)
    {
        (string goal, string merit) = design.Aim switch
        {
            DesignAim.Snr => ("SNR", "SNR / unquantized"),
            DesignAim.PhaseSnr => ("phase SNR", "Phase SNR / unquantized"),
            _ => ("the error of the corrected rho", "Unquantized error / corrected"),
        };
        string purpose = design.Rho == 0 ? "weak signals" : Invariant($"{goal} at rho = {design.Rho}");
        output.WriteLine(Invariant($"Best {design.Curve.Levels} levels ({Family}) for {purpose}"));
        output.WriteLine($"Inputs are in units of sigma; {WeightScale}.");
        if (design.IsDegenerate)
        {
            output.WriteLine(Invariant($"The best curve degenerates into one of {design.LevelsUsed} levels."));
        }

        if (!design.HasFiniteOptimum)
        {
            output.WriteLine("There is no finite optimum: the outer thresholds are best at infinity.");
        }

        output.WriteLine();
        LevelTable().WriteTo(output);
        output.WriteLine();
        QuantityTable(merit).WriteTo(output);
    }

    private Table LevelTable()
    {
        var table = new Table("Level", "From", "To", "Weight");
        double[] edges = [double.NegativeInfinity, .. design.Curve.Thresholds, double.PositiveInfinity];
        foreach ((int level, double weight) in design.Curve.Weights.Index())
        {
            table.Add(Invariant($"{level}"), Number(edges[level]), Number(edges[level + 1]), Number(weight));
        }

        return table;
    }

    private Table QuantityTable(string merit)
    {
        var table = new Table("Quantity", "Value");
        if (family == "uniform")
        {
            table.Add("Step", design.Step is { } step ? Number(step) : "any");
        }

        if (design.Rho != 0)
        {
            table.Add(merit, Number(design.Merit));
        }

        table.Add("Weak-signal efficiency", Number(design.Correlator.Efficiency));
        table.Add("SNR ratio crosses 1 at rho", _crossing is { } crossing ? Number(crossing) : "never");
        string rangeLabel = $"Sigma for efficiency >= {Table.Number(leastEfficiency, 6)}";
        if (Range is { } range)
        {
            table.Add(rangeLabel, $"{Number(range.Low, 6)} to {Number(range.High, 6)}");
            table.Add("The same in dB", $"{Number(Decibels(range.Low), 4)} to {Number(Decibels(range.High), 4)}");
        }
        else
        {
            table.Add(rangeLabel, "none");
        }

        return table;
    }

    private static string Number(double value, int digits = 9)
    {
        if (double.IsFinite(value))
        {
            return Table.Number(value, digits);
        }

        return value > 0 ? "inf" : "-inf";
    }
}
