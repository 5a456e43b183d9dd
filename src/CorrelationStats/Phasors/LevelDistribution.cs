namespace CorrelationStats;

/// <summary>The probability of each level of a quantizer whose input is normal, with any mean μ and any σ.</summary>
/// <remarks>
/// The level between the thresholds h and k has the probability Q((h − μ)/σ) − Q((k − μ)/σ), where Q is the upper tail
/// of the unit normal. Only the levels near μ are kept, so a narrow input costs little however many levels there are.
/// An integration rule sets the same object anew at each of its nodes, to save allocations.
/// </remarks>
/// <param name="thresholds">Finite, distinct and ascending.</param>
/// <param name="outputs">The output of each level. Null for an input of a product table, which has none.</param>
internal sealed class LevelDistribution(double[] thresholds, double[]? outputs)
{
    private double[] _probabilities = [];
    private int _count;

    /// <summary>The lowest level that is kept.</summary>
    public int FirstLevel { get; private set; }

    /// <summary>The probabilities of the levels that are kept, from <see cref="FirstLevel"/> on.</summary>
    public ReadOnlySpan<double> Probabilities => _probabilities.AsSpan(0, _count);

    /// <summary>Whether only one level is possible.</summary>
    public bool IsCertain => _count == 1;

    /// <summary>The cumulants of the output, if the levels have outputs.</summary>
    public Cumulants Output { get; private set; }

    /// <summary>Sets the input to a known value, whose level is then certain.</summary>
    public void SetExact(double value) => SetNormal(value, sigma: 0, cutoff: 0);

    /// <summary>Sets the distribution of the input, and returns this object.</summary>
    /// <param name="mean">μ.</param>
    /// <param name="sigma">σ, which may be 0.</param>
    /// <param name="cutoff">Thresholds more than this many σ from μ count as never crossed.</param>
    public LevelDistribution SetNormal(double mean, double sigma, double cutoff)
    {
        FirstLevel = Grid.CountUpTo(thresholds, mean - cutoff * sigma);
        _count = Grid.CountUpTo(thresholds.AsSpan(FirstLevel), mean + cutoff * sigma) + 1;
        if (_probabilities.Length < _count)
        {
            // The spare half saves growing again when a later node keeps a level or two more.
            _probabilities = new double[_count + _count / 2];
        }

        // The first level that is kept starts at −∞, and the last ends at +∞.
        double atLowerEdge = -0.0;
        for (int i = 0; i < _count; i++)
        {
            double atUpperEdge = i < _count - 1 ? SignedTail((thresholds[FirstLevel + i] - mean) / sigma) : 0;
            bool holdsMean = double.IsNegative(atLowerEdge) && !double.IsNegative(atUpperEdge);
            _probabilities[i] = atLowerEdge - atUpperEdge + (holdsMean ? 1 : 0);
            atLowerEdge = atUpperEdge;
        }

        if (outputs is not null)
        {
            Output = IsCertain
                ? new Cumulants(outputs[FirstLevel], 0, 0, 0)
                : Cumulants.Of(Probabilities, outputs.AsSpan(FirstLevel, _count));
        }

        return this;
    }

    // Q(z) above the mean and Q(z) − 1 below it. Either is the smaller tail, so rare levels keep their digits on both
    // sides. The 1 cancels in each difference, except for the level that holds the mean.
    private static double SignedTail(double z) => Math.CopySign(StandardNormal.UpperTail(Math.Abs(z)), z);
}
