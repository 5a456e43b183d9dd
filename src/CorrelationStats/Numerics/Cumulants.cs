namespace CorrelationStats;

/// <summary>The mean and the second to fourth cumulants of a random value. They add for independent values.</summary>
internal readonly record struct Cumulants(double Mean, double Variance, double Third, double Fourth)
{
    /// <summary>κ₃/σ³, or zero where there is no noise.</summary>
    public double Skewness => Variance > 0 ? Third / Variance / Math.Sqrt(Variance) : 0;

    /// <summary>κ₄/σ⁴, or zero where there is no noise.</summary>
    public double ExcessKurtosis => Variance > 0 ? Fourth / Variance / Variance : 0;

    /// <summary>The cumulants of the sum of two independent values.</summary>
    public static Cumulants operator +(Cumulants a, Cumulants b) =>
        new(a.Mean + b.Mean, a.Variance + b.Variance, a.Third + b.Third, a.Fourth + b.Fourth);

    /// <summary>The cumulants of the difference of two independent values, in which the even orders add.</summary>
    public static Cumulants operator -(Cumulants a, Cumulants b) =>
        new(a.Mean - b.Mean, a.Variance + b.Variance, a.Third - b.Third, a.Fourth + b.Fourth);

    /// <summary>The cumulants of a choice among values with the given probabilities.</summary>
    public static Cumulants Of(ReadOnlySpan<double> probabilities, ReadOnlySpan<double> values)
    {
        double mean = 0;
        for (int i = 0; i < probabilities.Length; i++)
        {
            mean += probabilities[i] * values[i];
        }

        var mixture = new Mixture(mean);
        for (int i = 0; i < probabilities.Length; i++)
        {
            mixture.Add(probabilities[i], values[i]);
        }

        return mixture.Cumulants;
    }

    /// <summary>The cumulants of the product of two independent values.</summary>
    /// <remarks>
    /// They follow from ⟨(xy)ⁿ⟩ = ⟨xⁿ⟩·⟨yⁿ⟩. They are multiplied out in the cumulants of x and y, because going by
    /// way of those moments would cancel wherever a mean is large beside its noise.
    /// </remarks>
    public static Cumulants OfProduct(Cumulants x, Cumulants y)
    {
        // The digit is the order of the cumulant.
        (double x1, double x2, double x3, double x4) = x;
        (double y1, double y2, double y3, double y4) = y;
        double variance = x2 * y2 + x1 * x1 * y2 + y1 * y1 * x2;
        double third = x1 * x1 * x1 * y3 + y1 * y1 * y1 * x3 + x3 * y3
            + 3 * (x1 * x2 * y3 + y1 * y2 * x3)
            + 6 * x1 * y1 * x2 * y2;
        double symmetricTerms = x4 * y4 + 6 * x2 * x2 * y2 * y2 + 12 * x3 * y3 * x1 * y1;
        return new(x1 * y1, variance, third, symmetricTerms + UnsymmetricTerms(x, y) + UnsymmetricTerms(y, x));
    }

    // The terms of a product's fourth cumulant that occur a second time with x and y exchanged.
    private static double UnsymmetricTerms(Cumulants x, Cumulants y)
    {
        (double x1, double x2, double x3, _) = x;
        (double y1, double y2, double y3, double y4) = y;
        return y4 * (x1 * x1 * x1 * x1 + 6 * x1 * x1 * x2 + 4 * x1 * x3 + 3 * x2 * x2)
            + 12 * (x1 * x1 * x2 * y2 * y2 + x1 * x3 * y2 * y2 + x1 * x1 * y1 * x2 * y3);
    }
}
