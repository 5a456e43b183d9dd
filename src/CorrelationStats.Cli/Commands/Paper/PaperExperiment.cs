using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>One correlator at one ρ: theory, simulation and their comparison.</summary>
/// <param name="Exact">The theory.</param>
/// <param name="Simulated">The simulation.</param>
/// <param name="Comparison">The z-scores of one against the other.</param>
/// <param name="Reference">The unquantized correlation of the same samples.</param>
internal sealed record PaperPoint(
    CorrelationStatistics Exact, SimulatedStatistics Simulated, Comparison Comparison, SimulatedStatistics Reference)
{
    public double Rho => Exact.Rho.Real;

    /// <summary>The simulated form of Gwinn (2004), eq. 46. At ρ = 0 both SNRs are mere noise, so it is NaN.</summary>
    public double SimulatedSnrRatio => Rho == 0 ? double.NaN : Simulated.Snr / Reference.Snr;

    public ComparisonRow Row(Quantity quantity) => Comparison.Rows.Single(row => row.Quantity == quantity);
}

/// <summary>One correlator over the range of ρ. The unquantized one has no threshold.</summary>
internal sealed record PaperSweep(double? Threshold, Correlator Correlator, IReadOnlyList<PaperPoint> Points)
{
    /// <summary>The correlator as <c>--curve</c> takes it.</summary>
    public string Curve =>
        Threshold is null ? "unquantized" : Invariant($"four:{Threshold},{PaperExperiment.HighWeight}");
}

/// <summary>The simulations of Gwinn (2004).</summary>
/// <remarks>The first sweep is the unquantized correlation of the samples of the second.</remarks>
internal sealed record PaperExperiment(SimulationSize Size, IReadOnlyList<PaperSweep> Sweeps, Verdict Verdict)
{
    /// <summary>The weight n of the two outer levels; the inner ones have weight 1.</summary>
    public const double HighWeight = 3;

    // The paper's two values of the threshold v₀, in units of σ.
    private static readonly double[] Thresholds = [1, 0.602];
    private static readonly double[] Rhos = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99];

    /// <summary>A standard deviation times √(2N), which does not depend on N: Gwinn (2004), eq. 35.</summary>
    public double ScaledDeviation(double variance) => Math.Sqrt(2.0 * Size.Samples * variance);

    /// <summary>An SNR over √(2N), which does not depend on N: Gwinn (2004), eq. 45.</summary>
    public double ScaledSnr(double snr) => snr / Math.Sqrt(2.0 * Size.Samples);

    public static PaperExperiment Run(SimulationSize size, ProgressBar progress, CancellationToken cancellation)
    {
        int runs = Thresholds.Length * Rhos.Length;
        int run = 0;
        List<PaperSweep> sweeps = [];
        List<PaperPoint> unquantized = [];
        foreach (double threshold in Thresholds)
        {
            var correlator = Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, HighWeight));
            List<PaperPoint> points = [];
            foreach (double rho in Rhos)
            {
                // Every point has samples of its own, so the z-scores of different points are independent.
                long seed = unchecked((size.Seed * runs) + run);
                Simulation simulation = (size with { Seed = seed }).Of(correlator, rho);
                SimulationResult result = simulation.Run(progress.Part(run, runs), cancellation);
                run++;
                points.Add(Point(correlator, rho, result.Quantized, result));
                if (sweeps.Count == 0)
                {
                    unquantized.Add(Point(Correlator.Unquantized, rho, result.Unquantized, result));
                }
            }

            sweeps.Add(new(threshold, correlator, points));
        }

        sweeps.Insert(0, new(null, Correlator.Unquantized, unquantized));
        double largestZ = sweeps.SelectMany(sweep => sweep.Points).Max(point => point.Comparison.LargestZ);
        return new(size, sweeps, new Verdict(largestZ));
    }

    private static PaperPoint Point(
        Correlator correlator, double rho, SimulatedStatistics simulated, SimulationResult result)
    {
        CorrelationStatistics exact = correlator.Statistics(rho, result.Simulation.Samples);
        return new(exact, simulated, simulated.CompareWith(exact), result.Unquantized);
    }
}
