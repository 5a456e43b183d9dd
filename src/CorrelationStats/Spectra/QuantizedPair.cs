using System.Numerics;

namespace CorrelationStats;

/// <summary>The two inputs of a spectrometer, and what quantization does to each of their lags.</summary>
/// <remarks>It acts on each lag by itself: the mean product there is Υ(ρ(τ)), by parts if the lag is complex.</remarks>
internal sealed record QuantizedPair(QuantizedInput X, QuantizedInput Y)
{
    /// <summary>The mean products of signals with the given lags.</summary>
    public LagTable MeanProducts(LagTable lags) => EachLag(lags, (first, second) =>
    {
        ProductModel model = CorrelatorOf(first, second).Model;
        return lag => model.Mean(UnitDisc.Nearest(lag));
    });

    /// <summary>The lags that give the mean products: the Van Vleck correction of each.</summary>
    public LagTable Corrected(LagTable meanProducts)
    {
        LagTable lags = EachLag(meanProducts, (first, second) =>
        {
            var correction = new VanVleckCorrection(CorrelatorOf(first, second));
            double scale = first.Curve is null ? 1 / (first.Sigma * second.Sigma) : 1;
            return meanProduct => correction.Correct(scale * meanProduct);
        });
        lags.AutoX[0] = 1;
        lags.AutoY[0] = 1;
        return lags;
    }

    /// <summary>The mean products over the powers.</summary>
    public LagTable Normalized(LagTable meanProducts) => EachLag(meanProducts, (first, second) =>
    {
        double scale = 1 / (Math.Sqrt(first.Power) * Math.Sqrt(second.Power));
        return meanProduct => scale * meanProduct;
    });

    /// <summary>R(τ), the correlations of the outputs about their means.</summary>
    public LagTable Correlations(LagTable meanProducts) => EachLag(meanProducts, (first, second) =>
    {
        double scale = 1 / (first.Deviation * second.Deviation);
        return meanProduct => scale * (meanProduct - first.Mean * second.Mean);
    });

    private static Correlator CorrelatorOf(QuantizedInput first, QuantizedInput second) =>
        first.Curve is null ? Correlator.Unquantized : Correlator.Quantized(first.Curve, second.Curve!);

    // A map takes time to prepare, so equal inputs share one.
    private LagTable EachLag(LagTable lags, Func<QuantizedInput, QuantizedInput, Converter<Complex, Complex>> mapFor)
    {
        Converter<Complex, Complex> ofX = mapFor(X, X);
        bool areAlike = X == Y;
        return new(
            Array.ConvertAll(lags.AutoX, ofX),
            Array.ConvertAll(lags.AutoY, areAlike ? ofX : mapFor(Y, Y)),
            Array.ConvertAll(lags.Cross, areAlike ? ofX : mapFor(X, Y)));
    }
}
