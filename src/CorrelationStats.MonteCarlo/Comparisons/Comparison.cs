using System.Collections.Immutable;

namespace CorrelationStats.MonteCarlo;

/// <summary>A statistic of the correlation r that a <see cref="Comparison"/> tests.</summary>
public enum Quantity
{
    /// <summary>The mean of Re r, or of r itself for real samples.</summary>
    RealMean,

    /// <summary>The mean of Im r.</summary>
    ImaginaryMean,

    /// <summary>The variance of Re r, or of r itself for real samples.</summary>
    RealVariance,

    /// <summary>The variance of Im r.</summary>
    ImaginaryVariance,

    /// <summary>The covariance of Re r and Im r.</summary>
    RealImaginaryCovariance,

    /// <summary>The variance of r along the predicted signal. It is tested only at a ρ that is not real.</summary>
    VarianceAlong,

    /// <summary>The variance of r across the predicted signal, likewise.</summary>
    VarianceAcross,
}

/// <summary>One simulated statistic beside its theory. Means are in units of the product, and variances in its square.</summary>
public sealed class ComparisonRow
{
    internal ComparisonRow(Quantity quantity, double theory, double simulated, double standardError) =>
        (Quantity, Theory, Simulated, StandardError) = (quantity, theory, simulated, standardError);

    /// <summary>What is compared.</summary>
    public Quantity Quantity { get; }

    /// <summary>The value that the theory predicts.</summary>
    public double Theory { get; }

    /// <summary>The value that the simulation found.</summary>
    public double Simulated { get; }

    /// <summary>How far apart chance and rounding would put the two if the theory were right; at least 0.</summary>
    public double StandardError { get; }

    /// <summary>Simulated less theory, in standard errors; never NaN. It errs towards 0 with few realizations or rare levels.</summary>
    public double Z => Simulated == Theory ? 0 : (Simulated - Theory) / StandardError;
}

/// <summary>One simulated correlation beside a theory. Immutable and safe to share between threads.</summary>
public sealed class Comparison
{
    internal Comparison(ImmutableArray<ComparisonRow> rows) => Rows = rows;

    /// <summary>A row for each quantity tested, in the order of <see cref="Quantity"/>.</summary>
    public ImmutableArray<ComparisonRow> Rows { get; }

    /// <summary>The largest |z| of any row.</summary>
    public double LargestZ => Rows.Max(row => Math.Abs(row.Z));
}

/// <summary>Both correlations of a simulation beside their exact statistics. Immutable and safe to share between threads.</summary>
public sealed class TheoryComparison
{
    internal TheoryComparison(Comparison quantized, Comparison unquantized) => (Quantized, Unquantized) = (quantized, unquantized);

    /// <summary>The correlation that the simulation's correlator gave.</summary>
    public Comparison Quantized { get; }

    /// <summary>The correlation of the same samples before quantization.</summary>
    public Comparison Unquantized { get; }

    /// <summary>The largest |z| of either correlation.</summary>
    public double LargestZ => Math.Max(Quantized.LargestZ, Unquantized.LargestZ);
}
