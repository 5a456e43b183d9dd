// The Program.cs of a new project that has installed the packed libraries.
using CorrelationStats;
using CorrelationStats.MonteCarlo;
using CorrelationStats.Recordings;

// Two levels follow the arcsine law: at ρ = 1/2 a product has mean 1/3 and variance 8/9.
var correlator = Correlator.Quantized(CharacteristicCurve.TwoLevel);
Check("exact mean", correlator.Statistics(rho: 0.5, samples: 1000).Mean.Real, 1.0 / 3, 1e-13);

SimulationResult result = new Simulation(correlator, rho: 0.5) { Samples = 1000, Realizations = 256, Seed = 1 }.Run();
Check("simulated mean", result.Quantized.Mean.Real, 1.0 / 3, 4.5 * Math.Sqrt(8.0 / 9 / (2 * 1000 * 256)));

// The codes 0, 1, 2, 3 against themselves.
Check("sum of products", PackedSamples.SumOfProducts([0b11_10_01_00], [0b11_10_01_00], weights: [-3, -1, 1, 3]), 9 + 1 + 1 + 9, 0);

Console.WriteLine("The packages work.");

static void Check(string name, double value, double expected, double tolerance)
{
    if (!(Math.Abs(value - expected) <= tolerance))
    {
        throw new InvalidOperationException($"The {name} is {value}, but should be {expected} ± {tolerance}.");
    }
}
