namespace CorrelationStats;

/// <summary>The covariance of the two real products that make up each part of a baseline's x̂·ŷ*, at ρ = a + ib.</summary>
internal static class ProductCovariance
{
    /// <summary>Cov(Re x̂·Re ŷ, Im x̂·Im ŷ) and Cov(Im x̂·Re ŷ, Re x̂·Im ŷ), each from the other part's mean alone, as for unquantized inputs.</summary>
    /// <remarks>Exact for a real ρ. Near the unit circle, or for coarse or offset inputs, it can be off by tens of percent.</remarks>
    public static (double OfReal, double OfImaginary) ByParts(Baseline baseline, double a, double b, int realOrder, int imaginaryOrder)
    {
        double real = HermiteSeries.Sum(baseline.X.Series, baseline.Y.Series, a, realOrder).Signal;
        double imaginary = HermiteSeries.Sum(baseline.X.Series, baseline.Y.Series, b, imaginaryOrder, oddPart: true).Signal;
        return (-imaginary * imaginary, real * (real + 2 * baseline.X.Mean * baseline.Y.Mean));
    }

    /// <summary>The same two covariances, exact to a total order in a and b.</summary>
    public static (double OfReal, double OfImaginary) BySeries(Baseline baseline, double a, double b, int order)
    {
        Span<double> x = stackalloc double[order + 1], y = stackalloc double[order + 1];
        baseline.X.Series.CopyTo(x);
        baseline.Y.Series.CopyTo(y);
        (x[0], y[0]) = (baseline.X.Mean, baseline.Y.Mean);
        return RingSeries.WithinParts(x, y, a, b, baseline.IsAntisymmetric);
    }
}
