using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Makes measured spectra ones that signals can have, with x ≥ 0, y ≥ 0 and |cross|² ≤ x·y.</summary>
/// <remarks>
/// Each value has a slack: its rounding and, if the file gives errors, a few of those and the ringing of a lag window.
/// A row that could be mended within its slack is clipped, and any other is refused.
/// </remarks>
internal sealed class SpectraClipping
{
    // Noise passes this many errors in one channel of three million.
    private const double ErrorsAllowed = 5;

    // A value printed to six digits is off by less than this share.
    private const double Rounding = 1e-5;

    // The Hann window's deepest sidelobe is 2.9% of a line's highest channel, and lies 2.5 channels from the line. The
    // next ones fall as the cube of the distance, so that they are below the rounding past the reach.
    private const double Sidelobe = 0.03;
    private const double SidelobeDistance = 3;
    private const int RingingReach = 64;

    private readonly SpectraTable _table;
    private readonly bool _real;

    private SpectraClipping(SpectraTable table, bool real)
    {
        _table = table;
        _real = real;
    }

    /// <summary>The clipped rows. One warning tells of all that changed by more than rounding.</summary>
    public static SpectraRow[] Apply(SpectraTable table, bool real, Host host)
    {
        var clipping = new SpectraClipping(table, real);
        int[] faulty =
            [.. Enumerable.Range(0, table.Rows.Length).Where(k => Fault(table.Rows[k], slack: default) is not null)];
        Array.ForEach(faulty, clipping.RefuseIfBeyondSlack);
        SpectraRow[] rows = Array.ConvertAll(table.Rows, Clipped);
        if (rows.All(row => row.X == 0) || rows.All(row => row.Y == 0))
        {
            throw table.Error($"{(rows.All(row => row.X == 0) ? "x" : "y")} has no power at any frequency.");
        }

        if (faulty.Length > 0)
        {
            host.Tell(Invariant($"warning: {table.Name}: clipped {faulty.Length} of {rows.Length} channels, ")
                + "where noise or the window's ringing made a power negative or the coherence exceed 1. "
                + $"The first is {clipping.Place(faulty[0])}.");
        }

        return rows;
    }

    /// <summary>What no signals could have, even if each value moved by its slack; null if there is nothing.</summary>
    private static string? Fault(SpectraRow row, (double X, double Y, double Cross) slack)
    {
        if (row.X + slack.X < 0 || row.Y + slack.Y < 0)
        {
            (string name, double power) = row.X + slack.X < 0 ? ("x", row.X) : ("y", row.Y);
            return Invariant($"{name} is {power:g6}, but a power cannot be negative");
        }

        double cross = row.Cross.Magnitude;
        return (cross * (1 - Rounding)) - slack.Cross > LargestCross(row.X + slack.X, row.Y + slack.Y)
            ? Invariant($"the cross-spectrum has the magnitude {cross:g6}, ")
                + Invariant($"but the powers allow only {LargestCross(row.X, row.Y):g6}")
            : null;
    }

    private static double LargestCross(double x, double y) => Math.Sqrt(Math.Max(x, 0)) * Math.Sqrt(Math.Max(y, 0));

    private static SpectraRow Clipped(SpectraRow row)
    {
        double largest = LargestCross(row.X, row.Y);
        Complex cross = row.Cross.Magnitude > largest ? row.Cross * (largest / row.Cross.Magnitude) : row.Cross;
        return row with { X = Math.Max(row.X, 0), Y = Math.Max(row.Y, 0), Cross = cross };
    }

    private void RefuseIfBeyondSlack(int index)
    {
        SpectraRow row = _table.Rows[index];
        (double, double, double) slack = (
            Slack(index, row.XError, other => other.X),
            Slack(index, row.YError, other => other.Y),
            Slack(index, row.CrossError, other => other.Cross));
        if (Fault(row, slack) is { } fault)
        {
            string window = row.HasUniformWindow ? "uniform" : "Hann";
            string advice = _table.HasErrors
                ? $"That is more than its errors and the ringing of a {window} window explain."
                : "If that is the noise of a measurement, give the columns x_error, y_error, re_error and im_error.";
            throw _table.Error($"{Place(index)}, {fault}. {advice}");
        }
    }

    private double Slack(int index, double error, Func<SpectraRow, Complex> value)
    {
        // A window rings in proportion to the steps in the spectrum nearby. The band wraps round at its ends.
        SpectraRow[] rows = _table.Rows;
        double ringing = 0;
        int reach = Math.Min(RingingReach, rows.Length - 1);
        for (int offset = -reach; offset <= reach; offset++)
        {
            double decay = Math.Pow(SidelobeDistance / Math.Max(Math.Abs(offset), SidelobeDistance), 3);
            ringing = Math.Max(ringing, Sidelobe * decay * Step(offset));
        }

        // Smoothing by ¼, ½, ¼ turns the uniform window into Hann's, and moves a value by at most this much.
        if (rows[index].HasUniformWindow)
        {
            ringing += Math.Max(Step(-1), Step(1)) / 2;
        }

        return _table.HasErrors ? (ErrorsAllowed * error) + ringing : 0;

        double Step(int offset) =>
            (value(rows[(index + offset + rows.Length) % rows.Length]) - value(rows[index])).Magnitude;
    }

    private string Place(int index)
    {
        SpectraRow row = _table.Rows[index];
        double frequency = row.Frequency ?? FrequencyLayout.Frequency(index, _table.Rows.Length, _real);
        return Invariant($"on line {row.Line}, at the frequency {frequency:g6}");
    }
}
