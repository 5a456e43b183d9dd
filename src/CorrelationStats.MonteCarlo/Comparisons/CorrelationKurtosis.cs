namespace CorrelationStats.MonteCarlo;

/// <summary>The excess kurtosis that theory gives a simulated correlation; never below 0.</summary>
internal static class CorrelationKurtosis
{
    /// <remarks>At a real ρ the parts factor, which is quicker than <see cref="Correlator.Shape"/> and has no limit on |ρ|.</remarks>
    public static (double Real, double Imaginary) OfParts(Correlator correlator, Simulation simulation)
    {
        if (simulation.Rho.Imaginary == 0)
        {
            var term = new ProductKurtosis(correlator, simulation.Rho.Real);
            return (term.Real() / simulation.Products, simulation.RealSamples ? 0 : term.Imaginary() / simulation.Samples);
        }

        CorrelationShape shape = correlator.Shape(simulation.Rho, simulation.Samples);
        return (Math.Clamp(shape.RealExcessKurtosis, 0, 1e300), Math.Clamp(shape.ImaginaryExcessKurtosis, 0, 1e300));
    }

    /// <summary>An upper bound, for the component in any direction that has this variance.</summary>
    /// <remarks>
    /// The parts say nothing of it: with two levels at 45° and |ρ| near 1, they are binomial while the noise along the signal
    /// comes from rare events. One sample lies within √2 times the largest product of zero, which bounds m₄/m₂.
    /// </remarks>
    public static double Bound(Correlator correlator, long samples, double meanMagnitude, double variance)
    {
        if (!correlator.IsQuantized)
        {
            return 6.0 / samples;
        }

        double largest = correlator.HasProductTable
            ? Enumerable.Range(0, correlator.X.Levels).Max(i => Enumerable.Range(0, correlator.Y.Levels).Max(j => Math.Abs(correlator.Product(i, j))))
            : correlator.X.Weights.Max(Math.Abs) * correlator.Y.Weights.Max(Math.Abs);
        double step = (Math.Sqrt(2) * largest + meanMagnitude) / samples;
        return variance > 0 ? Math.Min(step * step / variance, 1e300) : 0;
    }
}
