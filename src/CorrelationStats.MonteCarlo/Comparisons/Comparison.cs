using System.Collections.Immutable;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>One simulated correlation beside a theory. Immutable and safe to share between threads.</summary>
public sealed class Comparison
{
    internal Comparison(ImmutableArray<ComparisonRow> rows) => Rows = rows;

    /// <summary>A row for each quantity tested, in the order of <see cref="Quantity"/>.</summary>
    public ImmutableArray<ComparisonRow> Rows { get; }

    /// <summary>The largest |z| of any row.</summary>
    public double LargestZ => Rows.Max(row => Math.Abs(row.Z));

    /// <summary>The worst row in any culture, such as "largest |z| = 0.62, for RealMean".</summary>
    public override string ToString()
    {
        ComparisonRow worst = Rows.MaxBy(row => Math.Abs(row.Z))!;
        return Invariant($"largest |z| = {LargestZ:F2}, for {worst.Quantity}");
    }
}
