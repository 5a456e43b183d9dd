namespace CorrelationStats.Recordings;

/// <summary>The standard error of one part of ρ, from how its estimate scatters between blocks of time.</summary>
/// <remarks>
/// To first order each sample moves the estimate by its product plus a term for each stream's state, since the states set the
/// thresholds. Those influences add up over a block, and long blocks are independent whatever the spectrum (batch means).
/// </remarks>
/// <param name="Error">The standard error.</param>
/// <param name="Uncertainty">The standard error of ln <paramref name="Error"/>.</param>
internal readonly record struct BlockScatter(double Error, double Uncertainty)
{
    public const int FewestBlocks = 16;

    /// <summary>Whether another error differs from this one by more than a tenth, and by more than chance.</summary>
    public bool DiffersFrom(double other) => Math.Abs(Math.Log(Error / other)) > Math.Max(Math.Log(1.1), 3.5 * Uncertainty);

    /// <summary>Null where there is nothing to measure: too few blocks, a stream that all but never changes, a saturated estimate, or no scatter.</summary>
    /// <param name="pair">The streams.</param>
    /// <param name="blocks">Their sums.</param>
    /// <param name="measured">The correlator at the measured thresholds.</param>
    /// <param name="rho">The part of ρ.</param>
    /// <param name="isImaginary">Whether it is the imaginary part, whose mean is [Υ(ρ) − Υ(−ρ)]/2.</param>
    public static BlockScatter? Of(PairCounter pair, TimeBlock[] blocks, Correlator measured, double rho, bool isImaginary)
    {
        if (blocks.Length < FewestBlocks || Math.Abs(rho) == 1 || IsNearlyStuck(blocks, block => block.X) || IsNearlyStuck(blocks, block => block.Y))
        {
            return null;
        }

        double[] x = Influence(measured.X!, measured.Y!, pair.X.Codes), y = Influence(measured.Y!, measured.X!, pair.Y.Codes);
        double[] sums = Array.ConvertAll(blocks, block => (isImaginary ? block.Imaginary : block.Real) + Dot(x, block.X) + Dot(y, block.Y));
        double mean = sums.Sum() / pair.Samples, squares = 0, fourths = 0, shares = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            double deviation = sums[i] - mean * blocks[i].Samples, share = (double)blocks[i].Samples / pair.Samples;
            (squares, fourths, shares) = (squares + deviation * deviation, fourths + Math.Pow(deviation, 4), shares + share * share);
        }

        double slope = isImaginary ? (measured.Slope(rho) + measured.Slope(-rho)) / 2 : measured.Slope(rho);
        double error = Math.Sqrt(squares / (1 - shares)) / pair.Samples / (pair.X.IsComplex ? 2 : 1) / slope;
        double uncertainty = Math.Sqrt(Math.Max(2 * shares, fourths / squares / squares - 1.0 / blocks.Length)) / 2;
        return double.IsNormal(error) && shares * FewestBlocks <= 1.1 ? new(error, uncertainty) : null;

        double[] Influence(CharacteristicCurve own, CharacteristicCurve other, CodeBook codes)
        {
            double[] ahead = StateInfluence(own, other, rho), behind = isImaginary ? StateInfluence(own, other, -rho) : [];
            return Array.ConvertAll(codes.LevelOfCode, level => isImaginary ? (ahead[level] - behind[level]) / 2 : ahead[level]);
        }
    }

    // All that such a stream says about ρ lies in a few blocks. The estimate fits those, so their scatter is far below its error.
    private static bool IsNearlyStuck(TimeBlock[] blocks, Func<TimeBlock, long[]> states)
    {
        int changing = 0;
        for (int i = 0; i < blocks.Length && changing < FewestBlocks; i++)
        {
            ReadOnlySpan<long> counts = states(blocks[i]);
            changing += counts.IndexOfAnyExcept(0) < counts.LastIndexOfAnyExcept(0) ? 1 : 0;
        }

        return changing < FewestBlocks;
    }

    // A sample in a level raises each threshold above it. That lowers Υ by the step there, times the other output's mean given the input at the threshold.
    private static double[] StateInfluence(CharacteristicCurve own, CharacteristicCurve other, double rho)
    {
        double spread = Math.Sqrt((1 - rho) * (1 + rho));
        var sums = new double[own.Levels];
        for (int i = own.Levels - 2; i >= 0; i--)
        {
            // A threshold at infinity has every sample on one side, and so adds the same to each.
            double h = own.Thresholds[i], given = other.Weights[0];
            for (int j = 0; j < other.Levels - 1 && double.IsFinite(h); j++)
            {
                given += (other.Weights[j + 1] - other.Weights[j]) * WeakSignal.ShareBelow((rho * h - other.Thresholds[j]) / spread);
            }

            sums[i] = sums[i + 1] + (double.IsFinite(h) ? (own.Weights[i + 1] - own.Weights[i]) * given : 0);
        }

        return sums;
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
