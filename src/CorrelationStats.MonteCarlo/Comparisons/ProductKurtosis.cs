namespace CorrelationStats.MonteCarlo;

/// <summary>The excess kurtosis that theory gives one term of a correlation at a real ρ, which sets the scatter of a sample variance.</summary>
/// <remarks>
/// A power of a step curve or a table is another one, so the moments are mean products. They are taken with the largest
/// weight scaled to 1, and rounded towards a larger kurtosis, so that a z-score is never inflated.
/// </remarks>
internal sealed class ProductKurtosis(Correlator correlator, double rho)
{
    private readonly Dictionary<(int, int), double> _moments = [];

    /// <summary>Of one product T(x, y); at least 0.</summary>
    public double Real()
    {
        if (!correlator.IsQuantized)
        {
            double square = rho * rho;
            return 6 * (1 + 6 * square + square * square) / ((1 + square) * (1 + square));
        }

        double m1 = Moment(1, 1), m2 = Moment(2, 2), m3 = Moment(3, 3), m4 = Moment(4, 4);
        return Excess(m4 - m1 * (4 * m3 - m1 * (6 * m2 - 3 * m1 * m1)) + 16 * ZScores.Rounding * m4, m2 - m1 * m1);
    }

    /// <summary>Of one difference D = T(xᵢ, yᵣ) − T(xᵣ, yᵢ); at least 0, and an upper bound for a table.</summary>
    public double Imaginary()
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            return 3;
        }

        if (correlator.HasProductTable)
        {
            // Each term of D has independent inputs, and |D| ≤ 2.
            double variance = 4 * TablePower(x, y, 1).Statistics(rho, 1).ImaginaryVariance;
            return Excess(Math.Min(16 * TablePower(x, y, 4).MeanProduct(0), 4 * variance), variance);
        }

        // The real parts are independent of the imaginary parts, so each term of the binomial expansion factors.
        double outer = 2 * Moment(4, 0) * Moment(0, 4), middle = 6 * Moment(2, 2) * Moment(2, 2);
        return Excess(
            (outer + middle) * (1 + 4 * ZScores.Rounding) - 8 * Moment(3, 1) * Moment(1, 3),
            2 * (Moment(2, 0) * Moment(0, 2) - Moment(1, 1) * Moment(1, 1)));
    }

    private static double Excess(double fourth, double variance) => variance > 0 ? Math.Clamp(fourth / variance / variance - 3, 0, 1e300) : 0;

    private static CharacteristicCurve Power(CharacteristicCurve curve, int power)
    {
        double largest = Math.Max(curve.Weights.Max(Math.Abs), double.Epsilon);
        return new(curve.Thresholds.AsSpan(), [.. curve.Weights.Select(weight => Math.Pow(weight / largest, power))]);
    }

    /// <summary>⟨X̂ᵖ Ŷ^q⟩, or ⟨Tᵖ⟩ for a table.</summary>
    private double Moment(int p, int q)
    {
        if (!_moments.TryGetValue((p, q), out double moment))
        {
            (CharacteristicCurve x, CharacteristicCurve y) = (correlator.X!, correlator.Y!);
            Correlator powers = correlator.HasProductTable ? TablePower(x, y, p) : Correlator.Quantized(Power(x, p), Power(y, q));
            _moments[(p, q)] = moment = powers.MeanProduct(p * q == 0 ? 0 : rho);
        }

        return moment;
    }

    private Correlator TablePower(CharacteristicCurve x, CharacteristicCurve y, int power)
    {
        var table = new double[x.Weights.Length, y.Weights.Length];
        var cells = Enumerable.Range(0, x.Weights.Length).SelectMany(i => Enumerable.Range(0, y.Weights.Length).Select(j => (i, j))).ToArray();
        double largest = Math.Max(cells.Max(cell => Math.Abs(correlator.Product(cell.i, cell.j))), double.Epsilon);
        foreach ((int i, int j) in cells)
        {
            table[i, j] = Math.Pow(correlator.Product(i, j) / largest, power);
        }

        return Correlator.FromProductTable(x.Thresholds.AsSpan(), y.Thresholds.AsSpan(), table);
    }
}
