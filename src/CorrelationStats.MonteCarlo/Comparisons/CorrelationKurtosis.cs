namespace CorrelationStats.MonteCarlo;

/// <summary>The excess kurtosis that theory gives a correlation, which sets the scatter of its variance.</summary>
/// <remarks>A negative kurtosis is raised to 0, which can only make a z-score smaller.</remarks>
internal static class CorrelationKurtosis
{
    // The largest excess kurtosis of a quadratic form in Gaussians is 12, and one complex sample has two equal ones.
    private const double LargestOfUnquantizedSample = 6;

    /// <summary>The excess kurtosis of Re r and of Im r.</summary>
    /// <remarks>
    /// At a real ρ each part is an average of n independent terms, whose excess kurtosis is that of one term over n.
    /// That is quicker than <see cref="Correlator.Shape"/>, and has no limit on |ρ|.
    /// </remarks>
    public static (double Real, double Imaginary) OfParts(Correlator correlator, SimulationSettings settings)
    {
        if (settings.RhoIsReal)
        {
            // Re r averages every real product, but Im r has only one independent term for each complex sample.
            var term = new ProductKurtosis(correlator, settings.Rho.Real);
            double real = term.OfRealTerm() / settings.Products;
            double imaginary = settings.RealSamples ? 0 : term.OfImaginaryTerm() / settings.Samples;
            return (real, imaginary);
        }

        CorrelationShape shape = correlator.Shape(settings.Rho, settings.Samples);
        return (ProductKurtosis.Clamp(shape.RealExcessKurtosis), ProductKurtosis.Clamp(shape.ImaginaryExcessKurtosis));
    }

    /// <summary>An upper bound, for the component in any direction that has this variance.</summary>
    /// <remarks>
    /// The kurtosis of the two parts says nothing of it. With two levels at 45° and |ρ| near 1, they are binomial,
    /// while the noise along the signal comes from rare events. But one sample lies within √2 times the largest product
    /// of zero. If it can therefore move r by at most d, the excess kurtosis is at most d²/variance.
    /// </remarks>
    public static double UpperBound(Correlator correlator, double samples, double meanMagnitude, double variance)
    {
        if (!correlator.IsQuantized)
        {
            return LargestOfUnquantizedSample / samples;
        }

        double largestProduct = correlator.HasProductTable
            ? LevelProducts.ByRows(correlator).Max(Math.Abs)
            : correlator.X.Weights.Max(Math.Abs) * correlator.Y.Weights.Max(Math.Abs);
        double largestMove = (Math.Sqrt(2) * largestProduct + meanMagnitude) / samples;
        return variance > 0 ? ProductKurtosis.Clamp(largestMove * largestMove / variance) : 0;
    }
}
