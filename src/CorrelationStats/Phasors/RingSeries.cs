namespace CorrelationStats;

/// <summary>Covariances between the four real products in x̂·ŷ*, for two curves, as series in ρ = a + ib.</summary>
/// <remarks>
/// The four parts are correlated in a ring. Let G(s, t) be the mean product of the sth derivative of X̂ and the tth of Ŷ, at the
/// correlation within one product. If the two links between the products have correlations u and v, Price's theorem gives
/// their covariance as Σ uˢ·vᵗ·G(s, t)·G′(t, s)/(s!·t!), without the term s = t = 0.
/// </remarks>
internal static class RingSeries
{
    /// <summary>The work grows as the cube of the order; this one reaches |a| + |b| = 0.7, and its factorial is far from overflow.</summary>
    public const int MaxOrder = 96;

    /// <summary>Cov(Re x̂·Re ŷ, Im x̂·Im ŷ) and Cov(Im x̂·Re ŷ, Re x̂·Im ŷ), from the Hermite coefficients c₀ … c_order of each curve.</summary>
    public static (double OfReal, double OfImaginary) WithinParts(ReadOnlySpan<double> xSeries, ReadOnlySpan<double> ySeries, double a, double b, bool isAntisymmetric)
    {
        int order = xSeries.Length - 1;
        Span<double> x = Derivatives(xSeries, stackalloc double[order + 1]), y = Derivatives(ySeries, stackalloc double[order + 1]);
        Span<double> ofA = Exponential(a, stackalloc double[order + 1]), ofB = Exponential(b, stackalloc double[order + 1]), ofMinusB = Exponential(-b, stackalloc double[order + 1]);

        // An antisymmetric curve has only odd coefficients, so three terms in four vanish.
        int stride = isAntisymmetric ? 2 : 1;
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

    /// <summary>The part that is odd in b of ⟨f(u)·f(v)·g(w)⟩, where u and v are independent and correlate with w by a and b.</summary>
    public static double OddChain(ReadOnlySpan<double> fSeries, ReadOnlySpan<double> gSeries, double a, double b)
    {
        int order = fSeries.Length - 1;
        Span<double> f = Derivatives(fSeries, stackalloc double[order + 1]), g = Derivatives(gSeries, stackalloc double[order + 1]);
        Span<double> ofA = Exponential(a, stackalloc double[order + 1]), ofB = Exponential(b, stackalloc double[order + 1]);
        double sum = 0;
        for (int s = 1; s <= order; s += 2)
        {
            for (int p = 0; s + p <= order; p++)
            {
                sum += ofB[s] * f[s] * (ofA[p] * f[p]) * g[s + p];
            }
        }

        return sum;
    }

    // The mean of the nth derivative is cₙ·√n!.
    private static Span<double> Derivatives(ReadOnlySpan<double> series, Span<double> derivatives)
    {
        double rootFactorial = 1;
        for (int n = 0; n < series.Length; rootFactorial *= Math.Sqrt(++n))
        {
            derivatives[n] = series[n] * rootFactorial;
        }

        return derivatives;
    }

    // xⁿ/n!.
    private static Span<double> Exponential(double x, Span<double> terms)
    {
        terms[0] = 1;
        for (int n = 1; n < terms.Length; n++)
        {
            terms[n] = terms[n - 1] * x / n;
        }

        return terms;
    }
}
