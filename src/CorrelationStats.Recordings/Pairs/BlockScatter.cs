namespace CorrelationStats.Recordings;

/// <summary>The standard error of one part of ρ, from how its estimate scatters between blocks of time.</summary>
/// <remarks>
/// <para>
/// This is the method of batch means. It is used because long blocks are independent whatever the spectrum, while
/// neighbouring samples are independent only if the noise is white.
/// </para>
/// <para>
/// To first order a sample moves the estimate by its product, plus the <see cref="ThresholdInfluence"/> of each
/// stream's state. Let block k hold the share w_k of the N samples, and let d_k be the sum of its influences less its
/// share of their total. The error is then √(Σ d_k²/(1 − Σ w_k²))/(N·Υ′), with 2N for N if the samples are complex.
/// The term Σ w_k² is Bessel's correction for blocks of unequal length.
/// </para>
/// </remarks>
/// <param name="Error">The standard error.</param>
/// <param name="RelativeUncertainty">The standard error of ln <paramref name="Error"/>.</param>
internal readonly record struct BlockScatter(double Error, double RelativeUncertainty)
{
    /// <summary>The error is itself good to about 1/√(2·blocks), which for this many is 18%.</summary>
    public const int FewestBlocks = 16;

    // Unequal blocks are worth 1/Σ w² equal ones. That may fall short of the fewest by this factor,
    // since the last block is seldom full.
    private const double AllowedShortfall = 1.1;

    // Two errors that are within this ratio are as good as equal to a user.
    private const double NotableRatio = 1.1;

    // Chance passes this many standard errors in about one pair in two thousand.
    private const double StandardErrors = 3.5;

    /// <summary>Whether another error differs from this one by more than a tenth, and by more than chance.</summary>
    public bool DiffersFrom(double other) =>
        Math.Abs(Math.Log(Error / other)) > Math.Max(Math.Log(NotableRatio), StandardErrors * RelativeUncertainty);

    /// <summary>Measures the scatter.</summary>
    /// <param name="pair">The streams.</param>
    /// <param name="blocks">Their sums.</param>
    /// <param name="part">The part of the correlation, at the measured thresholds.</param>
    /// <param name="rho">That part of ρ.</param>
    /// <returns>Null with too few blocks, a stream that hardly changes, a saturated estimate, or no scatter.</returns>
    public static BlockScatter? Of(PairCounter pair, TimeBlock[] blocks, CorrelationPart part, double rho)
    {
        if (blocks.Length < FewestBlocks
            || Math.Abs(rho) == 1
            || IsNearlyStuck(blocks, block => block.XCounts)
            || IsNearlyStuck(blocks, block => block.YCounts))
        {
            return null;
        }

        double[] ofXCode = pair.X.Codes.ByCode(part.InfluenceOfX(rho));
        double[] ofYCode = pair.Y.Codes.ByCode(part.InfluenceOfY(rho));
        double[] sums = Array.ConvertAll(blocks, SumOfInfluences);
        double meanInfluence = sums.Sum() / pair.Samples;
        double squares = 0;
        double fourthPowers = 0;
        double squaredShares = 0;
        for (int k = 0; k < blocks.Length; k++)
        {
            double deviation = sums[k] - meanInfluence * blocks[k].Samples;
            double share = (double)blocks[k].Samples / pair.Samples;
            squares += deviation * deviation;
            fourthPowers += Math.Pow(deviation, 4);
            squaredShares += share * share;
        }

        int productsPerSample = pair.X.IsComplex ? 2 : 1;
        double error = Math.Sqrt(squares / (1 - squaredShares)) / pair.Samples / productsPerSample / part.Slope(rho);

        // The relative variance of Σ d² is 2·Σ w² for Gaussian blocks, and more if their kurtosis says so.
        // The square root halves a relative error.
        double relativeVariance = Math.Max(2 * squaredShares, fourthPowers / squares / squares - 1.0 / blocks.Length);
        bool hasEnoughBlocks = squaredShares * FewestBlocks <= AllowedShortfall;
        return double.IsNormal(error) && hasEnoughBlocks ? new(error, Math.Sqrt(relativeVariance) / 2) : null;

        double SumOfInfluences(TimeBlock block) =>
            part.SumOfProducts(block) + Dot(ofXCode, block.XCounts) + Dot(ofYCode, block.YCounts);
    }

    // All that such a stream says about ρ lies in a few blocks.
    // The estimate fits those, so their scatter is far below its true error.
    private static bool IsNearlyStuck(TimeBlock[] blocks, Func<TimeBlock, long[]> countsOf)
    {
        int changingBlocks = 0;
        for (int k = 0; k < blocks.Length && changingBlocks < FewestBlocks; k++)
        {
            ReadOnlySpan<long> counts = countsOf(blocks[k]);
            if (counts.IndexOfAnyExcept(0) < counts.LastIndexOfAnyExcept(0))
            {
                changingBlocks++;
            }
        }

        return changingBlocks < FewestBlocks;
    }

    private static double Dot(double[] influences, long[] counts)
    {
        double sum = 0;
        for (int code = 0; code < influences.Length; code++)
        {
            sum += influences[code] * counts[code];
        }

        return sum;
    }
}
