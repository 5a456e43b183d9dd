namespace CorrelationStats.MonteCarlo;

/// <summary>The level finders, weights and product table of a correlator. All threads share one.</summary>
internal sealed class LevelLookup(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y)
{
    public LevelFinder X { get; } = new(x);

    public LevelFinder Y { get; } = new(y);

    public double[] XWeights { get; } = [.. x.Weights];

    public double[] YWeights { get; } = [.. y.Weights];

    /// <summary>The products, a row for each level of X; null when they are products of weights.</summary>
    public double[]? Table { get; } = correlator.HasProductTable ? LevelProducts.ByRows(correlator) : null;
}
