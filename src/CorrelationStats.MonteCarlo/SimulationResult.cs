namespace CorrelationStats.MonteCarlo;

/// <summary>What a <see cref="MonteCarlo.Simulation"/> found. Immutable and safe to share between threads.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(Simulation simulation, RealizationSet quantized, RealizationSet unquantized)
    {
        Simulation = simulation;
        Quantized = new(simulation.Settings, simulation.Correlator, quantized);
        Unquantized = new(simulation.Settings, Correlator.Unquantized, unquantized);
    }

    /// <summary>The simulation that was run.</summary>
    public Simulation Simulation { get; }

    /// <summary>The correlation that the simulation's correlator gave.</summary>
    public SimulatedStatistics Quantized { get; }

    /// <summary>The correlation of the same samples before quantization.</summary>
    public SimulatedStatistics Unquantized { get; }

    /// <summary>Compares both correlations with their exact statistics, for real or complex samples as drawn.</summary>
    /// <remarks>
    /// With one realization only the means are compared. To test another theory, such as a truncated series, use
    /// <see cref="SimulatedStatistics.CompareWith(CorrelationStatistics)"/>. It can take over a second at the sizes
    /// where <see cref="Correlator.Statistics(System.Numerics.Complex, long)"/> or <see cref="Correlator.Shape"/> does.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// ρ is complex, and beyond the limit of the exact statistics for so many levels.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The correlator is a product table, and the signals are not white.
    /// </exception>
    public TheoryComparison CompareWithTheory() => new(Quantized.CompareWithTheory(), Unquantized.CompareWithTheory());

    /// <summary>The mean and SNR of both correlations, in any culture.</summary>
    public override string ToString() => $"quantized: {Quantized}; unquantized: {Unquantized}";
}
