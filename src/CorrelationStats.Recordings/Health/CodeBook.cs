namespace CorrelationStats.Recordings;

/// <summary>What the stored codes of a recording mean. Share one between streams, since it holds the work that they have in common.</summary>
internal sealed class CodeBook
{
    private const double HighWeight = 3.3359, SmallestWeight = 1e-30, LargestWeight = 1e30;

    private IdealSampler? _ideal;

    /// <summary>Mark 5B has an order of its own, which <paramref name="twosComplement"/> does not change.</summary>
    public CodeBook(int bits, bool isMark5B, bool twosComplement, IReadOnlyList<double>? weights)
    {
        if (bits is not (1 or 2 or 4 or 8) || (isMark5B && bits > 2))
        {
            throw Require.OutOfRange(nameof(bits), bits, isMark5B ? "1 or 2 for Mark 5B data" : "1, 2, 4 or 8");
        }

        (Bits, IsMark5B, IsTwosComplement) = (bits, isMark5B, twosComplement && !isMark5B);
        Weights = weights is null ? DefaultWeights(bits) : Checked(weights, bits);
        LevelOfCode = new int[1 << bits];
        for (int code = 0; code < LevelOfCode.Length; code++)
        {
            // Mark 5B keeps the sign in the lower of two bits, and inverts a lone bit.
            LevelOfCode[code] = isMark5B ? (bits == 1 ? 1 - code : (code & 1) << 1 | code >> 1)
                : twosComplement ? code ^ 1 << (bits - 1)
                : code;
        }
    }

    public int Bits { get; }

    public bool IsMark5B { get; }

    public bool IsTwosComplement { get; }

    /// <summary>The level of each stored code, 0 being the lowest voltage.</summary>
    public int[] LevelOfCode { get; }

    /// <summary>The weight of each level, lowest voltage first.</summary>
    public double[] Weights { get; }

    /// <summary>The best that a sampler with these weights can do. Threads that race to find it get equal answers.</summary>
    public IdealSampler Ideal => _ideal ??= new(Weights, DefaultWeights(Bits));

    public static double[] DefaultWeights(int bits)
    {
        double[] weights = new double[1 << bits];
        for (int level = 0; level < weights.Length; level++)
        {
            weights[level] = level - (bits == 4 ? 8 : 127.5);
        }

        return bits switch
        {
            1 => [-1, 1],
            2 => [-HighWeight, -1, 1, HighWeight],
            _ => weights,
        };
    }

    /// <summary>Counts by stored code, put in the order of the levels.</summary>
    public long[] ByLevel(ReadOnlySpan<long> byCode)
    {
        long[] byLevel = new long[LevelOfCode.Length];
        for (int code = 0; code < byLevel.Length; code++)
        {
            byLevel[LevelOfCode[code]] = byCode[code];
        }

        return byLevel;
    }

    private static double[] Checked(IReadOnlyList<double> weights, int bits)
    {
        if (weights.Count != 1 << bits)
        {
            throw Require.Invalid(nameof(weights), $"weights has {weights.Count} values, but {bits}-bit samples need {1 << bits}, lowest voltage first.");
        }

        for (int i = 0; i < weights.Count; i++)
        {
            if (weights[i] != 0 && Math.Abs(weights[i]) is not (>= SmallestWeight and <= LargestWeight))
            {
                throw Require.Invalid(nameof(weights), $"weights[{i}] is {weights[i]}, but must be 0 or have a magnitude in [1e-30, 1e30].");
            }

            if (i > 0 && weights[i] < weights[i - 1])
            {
                throw Require.Invalid(nameof(weights), $"weights[{i}] is {weights[i]} after {weights[i - 1]}, but the weights go from the lowest voltage up and must never descend.");
            }
        }

        return weights[0] < weights[^1] ? [.. weights] : throw Require.Invalid(nameof(weights), $"weights are all {weights[0]}, so no signal gets through.");
    }
}
