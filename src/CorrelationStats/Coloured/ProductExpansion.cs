using System.Numerics;

namespace CorrelationStats;

/// <summary>One quantized product X̂(x)·Ŷ(y) as a Hermite series in x and w: see <see cref="PairSeries"/>.</summary>
internal sealed class ProductExpansion
{
    public ProductExpansion(Correlator correlator, double rho, int order)
    {
        var series = new PairSeries(
            Scaled(correlator.X!),
            Scaled(correlator.Y!),
            rho,
            order,
            PanelWidths.ForHighOrders,
            new double[PairSeries.StorageLength(order)]);
        Orders = new double[order + 1][];
        double variance = correlator.Model.Moments(rho).RealVariance;

        // A constant product, as of two signs at ρ = 1, has only the quadrature's rounding in its series.
        if (variance == 0)
        {
            series.Of(1, 1).Clear();
        }

        for (int n = 1; n <= order; n++)
        {
            Orders[n] = new double[n + Vector<double>.Count];
            series.Of(1, 1).Slice(PairSeries.Index(n, 0), n + 1).CopyTo(Orders[n]);
            variance -= Sums.Dot(Orders[n], Orders[n]);
        }

        VarianceLeftOut = Math.Max(variance, 0);

        static ScaledCurve Scaled(CharacteristicCurve curve) => new(curve, sigma: 1, curve.Moments.A);
    }

    /// <summary>For each order n from 1, the coefficients Hₙ₋ₖ,ₖ by k, padded with zeros to whole vectors.</summary>
    public double[][] Orders { get; }

    /// <summary>The variance of the product that lies in higher orders.</summary>
    public double VarianceLeftOut { get; }
}
