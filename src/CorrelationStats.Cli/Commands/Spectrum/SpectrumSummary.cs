
namespace CorrelationStats.Cli;

/// <summary>Prints the recordings, each stream's level, and each pair's delay with the correlation there.</summary>
internal static class SpectrumSummary
{
    // Significant digits; the JSON has them all.
    private const int RhoDigits = 4;
    private const int ErrorDigits = 2;

    private const double NanosecondsInSecond = 1e9;

    public static void Write(Findings findings, NamedSpectra[] all, TextWriter output)
    {
        FileListing.Write(findings, output);
        StreamTables.Write(findings, output, withStates: false);
        NamedSpectra[] pairs = Array.FindAll(all, spectra => spectra.IsPair);
        if (pairs.Length == 0)
        {
            return;
        }

        var table = new Table(
            "Pair", "Samples", "Delay/samples", "Error", "Delay/ns", "|rho| there", "Phase/deg", "Lines");
        foreach (NamedSpectra pair in pairs)
        {
            table.Add(Row(pair));
        }

        output.WriteLine();
        table.WriteTo(output);
    }

    private static string[] Row(NamedSpectra pair)
    {
        if (pair.Estimate is not { } estimate)
        {
            return [pair.Name, "-", "-", "-", "-", "-", "-", "-"];
        }

        string[] delay = estimate.Delay is { } found
            ? DelayCells(found, pair.SampleRate)
            : ["none", "-", "-", "-", "-"];
        return [pair.Name, Invariant($"{estimate.Samples}"), .. delay, estimate.IsResolved ? "resolved" : "unresolved"];
    }

    private static string[] DelayCells(DelayEstimate delay, long? sampleRate)
    {
        double? period = NanosecondsInSecond / sampleRate;
        return
        [
            ToItsError(delay.Value, delay.Error),
            ToItsError(delay.Error, delay.Error),
            period is double scale ? ToItsError(delay.Value * scale, delay.Error * scale) : "-",
            Table.Number(delay.Rho.Magnitude, RhoDigits),
            Table.Rounded(double.RadiansToDegrees(delay.Rho.Phase), 1),
        ];
    }

    /// <summary>A value with as many decimals as show the first digits of its error.</summary>
    private static string ToItsError(double value, double error)
    {
        // Copies of one stream have an error of zero.
        const int MostDecimals = 9;
        double decimals = error > 0 ? ErrorDigits - 1 - Math.Floor(Math.Log10(error)) : MostDecimals;
        return Table.Rounded(value, (int)Math.Clamp(decimals, 0, MostDecimals));
    }
}
