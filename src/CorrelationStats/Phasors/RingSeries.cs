namespace CorrelationStats;

/// <summary>The covariances of the four real products in x̂·ŷ*, for two curves, as series in ρ = a + ib.</summary>
/// <remarks>
/// <para>
/// With x = x₁ + i·x₂, y likewise and Tᵢⱼ = X̂(xᵢ)·Ŷ(yⱼ), the product is (T₁₁ + T₂₂) + i·(T₂₁ − T₁₂). Each of the four
/// inputs is correlated with its two neighbours in a ring, and each side of the ring is one of the products:
/// </para>
/// <code>
///     x₁ ── a ── y₁
///     │          │
///    −b          b
///     │          │
///     y₂ ── a ── x₂
/// </code>
/// <para>
/// By Price's theorem, differentiating a mean by the correlation of two inputs differentiates the functions of both
/// those inputs. So the Taylor series in the correlations needs only the mean derivatives of each curve by itself,
/// f(n) = ⟨X̂⁽ⁿ⁾⟩ and g(n) = ⟨Ŷ⁽ⁿ⁾⟩, over a unit normal input. (A step's derivative is a delta function, whose mean is
/// finite.) For one product, whose inputs have the correlation r,
/// </para>
/// <code>
/// G(s, t; r) = ⟨X̂⁽ˢ⁾·Ŷ⁽ᵗ⁾⟩ = Σₚ f(s + p)·g(t + p)·rᵖ/p!
/// </code>
/// <para>
/// Two opposite sides of the ring are linked by the other two, whose correlations have the powers s and t.
/// Leaving out the term s = t = 0, which is the product of the two means,
/// </para>
/// <code>
/// Cov(T₁₁, T₂₂) = Σₛₜ bˢ·(−b)ᵗ/(s!·t!) · G(s, t; a)·G(t, s; a)
/// Cov(T₂₁, T₁₂) = Σₛₜ aˢ·aᵗ/(s!·t!)    · G(s, t; b)·G(t, s; −b)
/// </code>
/// <para>
/// The terms of degree n fall as (|a| + |b|)ⁿ. For weak correlation few are needed, and the series is many times
/// quicker than <see cref="PhasorIntegral"/>.
/// </para>
/// </remarks>
internal static class RingSeries
{
    /// <summary>The highest order worth using. It serves up to |a| + |b| = 0.7.</summary>
    /// <remarks>The work grows as the cube of the order. The factorial of this one is far from overflow.</remarks>
    public const int MaxOrder = 96;

    /// <summary>The covariance of the two terms of the real part, and that of the two of the imaginary part.</summary>
    /// <param name="xSeries">The Hermite coefficients c₀ … cₙ of X̂. Their number sets the order n.</param>
    /// <param name="ySeries">As many coefficients of Ŷ.</param>
    /// <param name="a">Re ρ.</param>
    /// <param name="b">Im ρ.</param>
    /// <param name="isAntisymmetric">Whether both curves are, so that their even coefficients are zero.</param>
    /// <returns>Cov(T₁₁, T₂₂) and Cov(T₂₁, T₁₂).</returns>
    public static (double OfReal, double OfImaginary) CovariancesWithinParts(
        ReadOnlySpan<double> xSeries, ReadOnlySpan<double> ySeries, double a, double b, bool isAntisymmetric)
    {
        int order = xSeries.Length - 1;
        Span<double> f = MeanDerivatives(xSeries, stackalloc double[order + 1]);
        Span<double> g = MeanDerivatives(ySeries, stackalloc double[order + 1]);
        Span<double> aTerms = PowersOverFactorials(a, stackalloc double[order + 1]);
        Span<double> bTerms = PowersOverFactorials(b, stackalloc double[order + 1]);
        Span<double> minusBTerms = PowersOverFactorials(-b, stackalloc double[order + 1]);

        // For antisymmetric curves a term vanishes unless s + p and t + p are both odd. So t starts with the parity
        // of s, p starts with the other one, and both advance by 2.
        int stride = isAntisymmetric ? 2 : 1;
        double ofReal = 0;
        double ofImaginary = 0;
        for (int s = 0; s <= order; s++)
        {
            int firstT = s == 0 ? stride : s % stride;
            for (int t = firstT; s + t <= order; t += stride)
            {
                double atA = 0; // G(s, t; a)
                double swappedAtA = 0; // G(t, s; a)
                double atB = 0; // G(s, t; b)
                double swappedAtMinusB = 0; // G(t, s; −b)
                for (int p = (s + 1) % stride; s + t + p <= order; p += stride)
                {
                    double direct = f[s + p] * g[t + p];
                    double swapped = f[t + p] * g[s + p];
                    atA += aTerms[p] * direct;
                    swappedAtA += aTerms[p] * swapped;
                    atB += bTerms[p] * direct;
                    swappedAtMinusB += minusBTerms[p] * swapped;
                }

                ofReal += bTerms[s] * minusBTerms[t] * atA * swappedAtA;
                ofImaginary += aTerms[s] * aTerms[t] * atB * swappedAtMinusB;
            }
        }

        return (ofReal, ofImaginary);
    }

    /// <summary>The mean of two adjacent products multiplied, or rather the part of it that is odd in b.</summary>
    /// <param name="outerSeries">The Hermite coefficients of F, the curve of the two inputs that differ.</param>
    /// <param name="sharedSeries">As many coefficients of S, the square of the curve of the shared input.</param>
    /// <param name="a">Re ρ.</param>
    /// <param name="b">Im ρ.</param>
    /// <remarks>
    /// <para>
    /// Adjacent products share an input w. Their other inputs u and v are independent, and correlate with w by a and
    /// b. With Fₙ and Sₙ for the mean derivatives,
    /// </para>
    /// <code>
    /// ⟨F(u)·F(v)·S(w)⟩ = Σₚₛ (Fₚ·aᵖ/p!)·(Fₛ·bˢ/s!)·S(s + p).
    /// </code>
    /// <para>
    /// The covariance of the real and imaginary parts has this mean at b less the same at −b, so only odd s count.
    /// </para>
    /// </remarks>
    public static double OddPartOfAdjacentProducts(
        ReadOnlySpan<double> outerSeries, ReadOnlySpan<double> sharedSeries, double a, double b)
    {
        int order = outerSeries.Length - 1;
        Span<double> outer = MeanDerivatives(outerSeries, stackalloc double[order + 1]);
        Span<double> shared = MeanDerivatives(sharedSeries, stackalloc double[order + 1]);
        Span<double> aTerms = PowersOverFactorials(a, stackalloc double[order + 1]);
        Span<double> bTerms = PowersOverFactorials(b, stackalloc double[order + 1]);
        double sum = 0;
        for (int s = 1; s <= order; s += 2)
        {
            for (int p = 0; s + p <= order; p++)
            {
                sum += bTerms[s] * outer[s] * (aTerms[p] * outer[p]) * shared[s + p];
            }
        }

        return sum;
    }

    // The mean of a curve's nth derivative is its nth Hermite coefficient, cₙ = ⟨X̂·Heₙ⟩/√n!, times √n!.
    private static Span<double> MeanDerivatives(ReadOnlySpan<double> coefficients, Span<double> destination)
    {
        double rootOfFactorial = 1;
        for (int n = 0; n < coefficients.Length; n++)
        {
            destination[n] = coefficients[n] * rootOfFactorial;
            rootOfFactorial *= Math.Sqrt(n + 1);
        }

        return destination;
    }

    // xⁿ/n!, for n from 0.
    private static Span<double> PowersOverFactorials(double x, Span<double> destination)
    {
        destination[0] = 1;
        for (int n = 1; n < destination.Length; n++)
        {
            destination[n] = destination[n - 1] * x / n;
        }

        return destination;
    }
}
