namespace CorrelationStats;

/// <summary>The mean and the second to fourth cumulants of a random value. They add for independent values.</summary>
internal readonly record struct Cumulants(double Mean, double Variance, double Third, double Fourth)
{
    /// <summary>Zero where there is no noise.</summary>
    public double Skewness => Variance > 0 ? Third / Variance / Math.Sqrt(Variance) : 0;

    /// <summary>Zero where there is no noise.</summary>
    public double ExcessKurtosis => Variance > 0 ? Fourth / Variance / Variance : 0;

    public static Cumulants operator +(Cumulants a, Cumulants b) => new(a.Mean + b.Mean, a.Variance + b.Variance, a.Third + b.Third, a.Fourth + b.Fourth);

    public static Cumulants operator -(Cumulants a, Cumulants b) => new(a.Mean - b.Mean, a.Variance + b.Variance, a.Third - b.Third, a.Fourth + b.Fourth);

    /// <summary>Those of values with the given probabilities.</summary>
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

    /// <summary>Those of the product of two independent values, by the law of total cumulance.</summary>
    public static Cumulants OfProduct(Cumulants x, Cumulants y)
    {
        (double a, double b, double v, double w) = (x.Mean, y.Mean, x.Variance, y.Variance);
        (double x3, double y3, double x4, double y4) = (x.Third, y.Third, x.Fourth, y.Fourth);
        return new(
            a * b,
            v * w + a * a * w + b * b * v,
            a * a * a * y3 + b * b * b * x3 + x3 * y3 + 3 * (a * v * y3 + b * w * x3) + 6 * a * b * v * w,
            x4 * y4 + 6 * v * v * w * w + 12 * x3 * y3 * a * b + Half(a, v, x3, b, w, y3, y4) + Half(b, w, y3, a, v, x3, x4));

        static double Half(double a, double v, double x3, double b, double w, double y3, double y4) =>
            y4 * (a * a * a * a + 6 * a * a * v + 4 * a * x3 + 3 * v * v) + 12 * (a * a * v * w * w + a * x3 * w * w + a * a * b * v * y3);
    }
}

/// <summary>Gathers the cumulants of a mixture whose mean is known, as sums about that mean in which little cancels.</summary>
internal struct Mixture(double mean)
{
    private double _second, _third, _fourth;

    public readonly Cumulants Cumulants => new(mean, _second, _third, _fourth - 3 * _second * _second);

    public void Add(double probability, double value)
    {
        double d = Sums.Difference(value, mean), weighted = probability * d * d;
        _second += weighted;
        _third += weighted * d;
        _fourth += weighted * d * d;
    }

    public void Add(double probability, Cumulants part)
    {
        double d = Sums.Difference(part.Mean, mean), dd = d * d, v = part.Variance;
        _second += probability * (dd + v);
        _third += probability * (d * (dd + 3 * v) + part.Third);
        _fourth += probability * (dd * (dd + 6 * v) + 4 * d * part.Third + part.Fourth + 3 * v * v);
    }
}
