using System.Numerics;

namespace CorrelationStats.Benchmarks;

/// <summary>Whole runs of <c>corrstats correct</c> on complex rows of 255 levels, each with its own two powers.</summary>
/// <param name="options">The options of the report.</param>
/// <param name="workspace">Holds the tables.</param>
/// <param name="time">Runs the tool with some arguments, and gives the nanoseconds that it took.</param>
internal sealed class CorrectRuns(Options options, Workspace workspace, Func<string[], double> time)
{
    private const long Samples = 1_000_000;
    private const double Phase = 0.6;

    // The rows repeat after this many. The tool remembers only the last row's powers, so that saves it nothing.
    private const int DistinctRows = 16;

    /// <summary>The time of a row whose ρ has this magnitude.</summary>
    /// <param name="magnitude">|ρ|.</param>
    /// <param name="rowsInASecond">About as many rows as take a second, so that the tool's code is fully compiled.</param>
    public Lazy<Measurement> Row(double magnitude, int rowsInASecond) => new(() =>
    {
        // Starting the tool, and compiling its code, cancel between a short table and a long one.
        string[] rows = [.. Enumerable.Range(0, DistinctRows).Select(row => RowText(row, magnitude))];
        int count = options.Dry ? DistinctRows : rowsInASecond;
        double extra = BestTime(rows, 2 * count) - BestTime(rows, count);
        return new(Math.Max(extra, 1) / count, count);
    });

    // The σ run from 15 to 30 steps. Every other row has two equal powers and a real ρ, as an autocorrelation has.
    private static string RowText(int row, double magnitude)
    {
        bool isCross = row % 2 == 1;
        var curve = CharacteristicCurve.Preset("meerkat");
        CharacteristicCurve x = curve.ForInput(15 + row);
        CharacteristicCurve y = isCross ? curve.ForInput(30.5 - row) : x;
        var rho = Complex.FromPolarCoordinates(magnitude, isCross ? Phase : 0);
        var correlator = Correlator.Quantized(x, y);
        double real = correlator.MeanProduct(rho.Real);
        double imaginary = correlator.MeanProduct(rho.Imaginary);
        return $"{real},{imaginary},{x.Moments.A},{y.Moments.A}";
    }

    private double BestTime(string[] rows, int count)
    {
        string file = workspace.Temporary("rows.csv");
        IEnumerable<string> lines = Enumerable.Range(0, count).Select(row => rows[row % rows.Length]);
        File.WriteAllLines(file, lines.Prepend("re,im,power_x,power_y"));
        string[] arguments = ["correct", file, "--curve", "meerkat", "--same-samples", "--samples", $"{Samples}"];
        return Enumerable.Range(0, options.Batches).Min(_ => time(arguments));
    }
}
