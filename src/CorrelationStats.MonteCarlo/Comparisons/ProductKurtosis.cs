namespace CorrelationStats.MonteCarlo;

/// <summary>The excess kurtosis that theory gives one term of a correlation at a real ρ; never below 0.</summary>
/// <remarks>
/// Raising the weights of a curve, or the entries of a table, to a power gives another correlator. So each moment of
/// the product T(x, y) is a mean product: Gwinn (2004), eq. 25, used as in eq. 30. The largest weight is first scaled
/// to 1, against overflow. Rounding is resolved towards a larger kurtosis, so that a z-score is never inflated.
/// </remarks>
internal sealed class ProductKurtosis(Correlator correlator, double rho)
{
    private const double Rounding = RealizationStatistics.MeanRounding;

    // A very rare level can overflow the kurtosis. It must stay finite, since infinity times a zero variance is NaN.
    private const double LargestKurtosis = 1e300;

    // An unquantized term of Im r has a Laplace distribution at every ρ.
    private const double LaplaceExcessKurtosis = 3;

    // The fourth central moment is a sum of terms no larger than m₄, whose binomial coefficients add up to 2⁴.
    private const double FourthMomentRounding = 16 * Rounding;

    // A product of two moments has twice their rounding. The odd terms of ⟨D⁴⟩ can add as much again as the even ones.
    private const double DifferenceRounding = 4 * Rounding;

    private readonly Dictionary<(int XPower, int YPower), double> _moments = [];

    /// <summary>Keeps an excess kurtosis finite and at least 0.</summary>
    public static double Clamp(double excessKurtosis) => Math.Clamp(excessKurtosis, 0, LargestKurtosis);

    /// <summary>The excess kurtosis of one product T(x, y), a term of Re r.</summary>
    /// <remarks>With mₖ = ⟨Tᵏ⟩ it is (m₄ − 4 m₁ m₃ + 6 m₁² m₂ − 3 m₁⁴)/(m₂ − m₁²)² − 3.</remarks>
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
        double variance = m2 - m1 * m1;
        return Excess(fourthCentralMoment + FourthMomentRounding * m4, variance);
    }

    /// <summary>The excess kurtosis of one difference D = T(Im x, Re y) − T(Re x, Im y), a term of Im r.</summary>
    /// <remarks>
    /// D has no mean, so it is ⟨D⁴⟩/⟨D²⟩² − 3. For curves, ⟨D⁴⟩ = 2⟨X̂⁴⟩⟨Ŷ⁴⟩ + 6⟨X̂²Ŷ²⟩² − 8⟨X̂³Ŷ⟩⟨X̂Ŷ³⟩.
    /// A table does not factor like that, and gets an upper bound.
    /// </remarks>
    public double OfImaginaryTerm()
    {
        if (!correlator.IsQuantized)
        {
            return LaplaceExcessKurtosis;
        }

        if (correlator.HasProductTable)
        {
            // One sample has Im r = D/2. Each product in D has independent inputs, so ⟨D⁴⟩ ≤ 16⟨T⁴⟩ at ρ = 0.
            // The scaled table also has |D| ≤ 2, so ⟨D⁴⟩ ≤ 4⟨D²⟩.
            double tableVariance = 4 * TablePower(1).Statistics(rho, samples: 1).ImaginaryVariance;
            double fourthMomentBound = Math.Min(16 * TablePower(4).MeanProduct(0), 4 * tableVariance);
            return Excess(fourthMomentBound, tableVariance);
        }

        // The real parts are independent of the imaginary parts, so each term of the binomial expansion of D⁴ factors.
        double evenTerms = 2 * Moment(4, 0) * Moment(0, 4) + 6 * Moment(2, 2) * Moment(2, 2);
        double oddTerms = 8 * Moment(3, 1) * Moment(1, 3);
        double fourthMoment = evenTerms * (1 + DifferenceRounding) - oddTerms;

        // Gwinn (2004), eq. 35, for one sample.
        double variance = 2 * (Moment(2, 0) * Moment(0, 2) - Moment(1, 1) * Moment(1, 1));
        return Excess(fourthMoment, variance);
    }

    /// <summary>(Fourth central moment)/variance² − 3. Dividing twice keeps a tiny variance from underflow.</summary>
    private static double Excess(double fourthCentralMoment, double variance) =>
        variance > 0 ? Clamp(fourthCentralMoment / variance / variance - 3) : 0;

    /// <summary>Scales the largest magnitude to 1, and raises each value to a power.</summary>
    private static double[] ScaledPowers(IReadOnlyList<double> values, int power)
    {
        double largest = Math.Max(values.Max(Math.Abs), double.Epsilon);
        return [.. values.Select(value => Math.Pow(value / largest, power))];
    }

    /// <summary>The curve with the same thresholds, and its scaled weights raised to a power.</summary>
    private static CharacteristicCurve CurvePower(CharacteristicCurve curve, int power) =>
        new(curve.Thresholds.AsSpan(), ScaledPowers(curve.Weights, power));

    /// <summary>The correlator with the same thresholds, and its scaled products raised to a power.</summary>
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
        bool isOfOneInput = p == 0 || q == 0;
        double moment = powers.MeanProduct(isOfOneInput ? 0 : rho);
        _moments.Add((p, q), moment);
        return moment;
    }
}
