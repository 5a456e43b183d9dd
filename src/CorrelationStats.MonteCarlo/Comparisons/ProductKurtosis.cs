namespace CorrelationStats.MonteCarlo;

/// <summary>The excess kurtosis that theory gives one term of a correlation at a real ρ; never below 0.</summary>
/// <remarks>
/// Raising the weights of a curve, or the entries of a table, to a power gives another correlator. So each moment of
/// the product T(x, y) is a mean product: Gwinn (2004), eq. 25, used as in eq. 30. The largest weight is first scaled
/// to 1, against overflow. Rounding is resolved towards a larger kurtosis, so that a z-score is never inflated.
/// </remarks>
internal sealed class ProductKurtosis(Correlator correlator, double rho)
{
    private const double Rounding = SampleStatistics.MeanRounding;

    // A very rare level can overflow the kurtosis. It must stay finite, since infinity times a zero variance is NaN.
    private const double LargestKurtosis = 1e300;

    private readonly Dictionary<(int XPower, int YPower), double> _moments = [];

    public static double Clamp(double excessKurtosis) => Math.Clamp(excessKurtosis, 0, LargestKurtosis);

    /// <summary>Of one product T(x, y).</summary>
    public double OfRealTerm()
    {
        if (!correlator.IsQuantized)
        {
            // The product of two standard normals has κ = 6 (1 + 6ρ² + ρ⁴)/(1 + ρ²)².
            double square = rho * rho;
            return 6 * (1 + 6 * square + square * square) / ((1 + square) * (1 + square));
        }

        double m1 = Moment(1, 1);
        double m2 = Moment(2, 2);
        double m3 = Moment(3, 3);
        double m4 = Moment(4, 4);
        double fourthCentralMoment = m4 - m1 * (4 * m3 - m1 * (6 * m2 - 3 * m1 * m1));

        // The binomial coefficients of that sum add up to 2⁴, and no term exceeds m₄.
        double roundingError = 16 * Rounding * m4;
        return Excess(fourthCentralMoment + roundingError, m2 - m1 * m1);
    }

    /// <summary>Of one difference D = T(Im x, Re y) − T(Re x, Im y); for a table, an upper bound.</summary>
    public double OfImaginaryTerm()
    {
        if (!correlator.IsQuantized)
        {
            // D has a Laplace distribution at every ρ.
            return 3;
        }

        if (correlator.HasProductTable)
        {
            // One sample has Im r = D/2. Each product in D has independent inputs, so ⟨D⁴⟩ ≤ 16⟨T⁴⟩ at ρ = 0.
            // Also |D| ≤ 2, so ⟨D⁴⟩ ≤ 4⟨D²⟩.
            double tableVariance = 4 * TablePower(1).Statistics(rho, 1).ImaginaryVariance;
            double fourthMomentBound = Math.Min(16 * TablePower(4).MeanProduct(0), 4 * tableVariance);
            return Excess(fourthMomentBound, tableVariance);
        }

        // The real parts are independent of the imaginary parts, so each term of the binomial expansion of D⁴ factors.
        double evenTerms = 2 * Moment(4, 0) * Moment(0, 4) + 6 * Moment(2, 2) * Moment(2, 2);
        double oddTerms = 8 * Moment(3, 1) * Moment(1, 3);
        double fourthMoment = evenTerms * (1 + 4 * Rounding) - oddTerms;

        // Gwinn (2004), eq. 35, for one sample.
        double variance = 2 * (Moment(2, 0) * Moment(0, 2) - Moment(1, 1) * Moment(1, 1));
        return Excess(fourthMoment, variance);
    }

    private static double Excess(double fourthCentralMoment, double variance) =>
        variance > 0 ? Clamp(fourthCentralMoment / variance / variance - 3) : 0;

    /// <summary>Scales the largest magnitude to 1, and raises each value to a power.</summary>
    private static double[] ScaledPowers(IReadOnlyList<double> values, int power)
    {
        double largest = Math.Max(values.Max(Math.Abs), double.Epsilon);
        return [.. values.Select(value => Math.Pow(value / largest, power))];
    }

    private static CharacteristicCurve CurvePower(CharacteristicCurve curve, int power) =>
        new(curve.Thresholds.AsSpan(), ScaledPowers(curve.Weights, power));

    private Correlator TablePower(int power) => LevelProducts.ToCorrelator(
        correlator.X!.Thresholds.AsSpan(),
        correlator.Y!.Thresholds.AsSpan(),
        ScaledPowers(LevelProducts.ByRows(correlator), power));

    /// <summary>⟨X̂^p Ŷ^q⟩, or ⟨T^p⟩ for a table.</summary>
    private double Moment(int p, int q)
    {
        if (_moments.TryGetValue((p, q), out double known))
        {
            return known;
        }

        Correlator powers = correlator.HasProductTable
            ? TablePower(p)
            : Correlator.Quantized(CurvePower(correlator.X!, p), CurvePower(correlator.Y!, q));

        // A moment of one input alone does not depend on ρ, and is quickest at ρ = 0.
        double moment = powers.MeanProduct(p == 0 || q == 0 ? 0 : rho);
        _moments.Add((p, q), moment);
        return moment;
    }
}
