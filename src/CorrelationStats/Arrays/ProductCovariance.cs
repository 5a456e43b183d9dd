namespace CorrelationStats;

/// <summary>The covariance of the two real products that make up each part of x̂·ŷ*, as a series in ρ = a + ib.</summary>
/// <remarks>
/// The four parts are correlated in a ring. Let G(s, t) be the mean product of the sth derivative of X̂ and the tth of Ŷ, at the
/// correlation within one product. If the two links between the products have correlations u and v, Price's theorem gives
/// their covariance as Σ uˢ·vᵗ·G(s, t)·G′(t, s)/(s!·t!), without the term s = t = 0.
/// </remarks>
internal static class ProductCovariance
{
    /// <summary>The work grows as the cube of the order; this one reaches |a| + |b| = 0.7, and its factorial is far from overflow.</summary>
    public const int MaxOrder = 96;

    /// <summary>Cov(Re x̂·Re ŷ, Im x̂·Im ŷ) and Cov(Im x̂·Re ŷ, Re x̂·Im ŷ), each from the other part's mean alone, as for unquantized inputs.</summary>
    /// <remarks>Exact for a real ρ. Against the four-dimensional integral, the variances are within 0.2% out to ρ = 0.7 − 0.7i.</remarks>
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
        Span<double> ofA = stackalloc double[order + 1], ofB = stackalloc double[order + 1], ofMinusB = stackalloc double[order + 1];
        baseline.X.Series.CopyTo(x);
        baseline.Y.Series.CopyTo(y);
        (x[0], y[0], ofA[0], ofB[0], ofMinusB[0]) = (baseline.X.Mean, baseline.Y.Mean, 1, 1, 1);
        double rootFactorial = 1;
        for (int n = 1; n <= order; n++)
        {
            // The mean of the nth derivative is cₙ·√n!.
            rootFactorial *= Math.Sqrt(n);
            (x[n], y[n]) = (x[n] * rootFactorial, y[n] * rootFactorial);
            (ofA[n], ofB[n], ofMinusB[n]) = (ofA[n - 1] * a / n, ofB[n - 1] * b / n, ofMinusB[n - 1] * -b / n);
        }

        // An antisymmetric curve has only odd coefficients, so three terms in four vanish.
        int stride = baseline.IsAntisymmetric ? 2 : 1;
        double real = 0, imaginary = 0;
        for (int s = 0; s <= order; s++)
        {
            for (int t = s == 0 ? stride : s % stride; s + t <= order; t += stride)
            {
                double atA = 0, mirrorAtA = 0, atB = 0, mirrorAtMinusB = 0;
                for (int p = (s + 1) % stride; s + t + p <= order; p += stride)
                {
                    double direct = x[s + p] * y[t + p], mirror = x[t + p] * y[s + p];
                    atA += ofA[p] * direct;
                    mirrorAtA += ofA[p] * mirror;
                    atB += ofB[p] * direct;
                    mirrorAtMinusB += ofMinusB[p] * mirror;
                }

                real += ofB[s] * ofMinusB[t] * atA * mirrorAtA;
                imaginary += ofA[s] * ofA[t] * atB * mirrorAtMinusB;
            }
        }

        return (real, imaginary);
    }
}
