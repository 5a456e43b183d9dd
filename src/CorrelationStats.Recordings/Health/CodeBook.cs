namespace CorrelationStats.Recordings;

/// <summary>What the stored codes of a recording mean.</summary>
/// <remarks>
/// A code is the bits of a sample as they are stored. Its level is its rank by voltage, from 0, and its weight is the
/// value that a correlator gives it. Streams share a code book, so that its <see cref="Ideal"/> is found only once.
/// </remarks>
internal sealed class CodeBook
{
    // The customary outer weight of two-bit VLBI data, which gives four levels their best efficiency.
    private const double HighWeight = 3.3359;

    // Within these limits, the fourth powers of the weights neither overflow nor underflow.
    private const double SmallestWeight = 1e-30;
    private const double LargestWeight = 1e30;

    private IdealSampler? _ideal;

    /// <summary>Mark 5B has an order of its own, which <paramref name="twosComplement"/> does not change.</summary>
    public CodeBook(
        int bits,
        bool isMark5B,
        bool twosComplement,
        IReadOnlyList<double>? weights,
        LevelConvention convention = LevelConvention.Default)
    {
        if (bits is not (1 or 2 or 4 or 8) || (isMark5B && bits > 2))
        {
            throw Require.OutOfRange(nameof(bits), bits, isMark5B ? "1 or 2 for Mark 5B data" : "1, 2, 4 or 8");
        }

        (Bits, IsMark5B, IsTwosComplement) = (bits, isMark5B, twosComplement && !isMark5B);
        Weights = weights is null ? DefaultWeights(bits, convention) : Checked(weights, bits);
        LevelOfCode = new int[1 << bits];
        for (int code = 0; code < LevelOfCode.Length; code++)
        {
            LevelOfCode[code] = LevelOf(code);
        }
    }

    public int Bits { get; }

    public bool IsMark5B { get; }

    public bool IsTwosComplement { get; }

    /// <summary>The level of each stored code, 0 being the lowest voltage.</summary>
    public int[] LevelOfCode { get; }

    /// <summary>The weight of each level, lowest voltage first.</summary>
    public double[] Weights { get; }

    /// <summary>
    /// The best that a sampler with these weights can do. Threads that race to find it get equal answers.
    /// </summary>
    public IdealSampler Ideal => _ideal ??= new(Weights, DefaultWeights(Bits));

    /// <summary>The convention whose weights these are; null for other weights, and for one or two bits.</summary>
    public LevelConvention? Convention =>
        Follows(LevelConvention.Integers) ? LevelConvention.Integers
        : Follows(LevelConvention.HalfIntegers) ? LevelConvention.HalfIntegers
        : null;

    public static double[] DefaultWeights(int bits, LevelConvention convention = LevelConvention.Default)
    {
        return (bits, convention) switch
        {
            (1, _) => [-1, 1],
            (2, _) => [-HighWeight, -1, 1, HighWeight],
            (4, LevelConvention.HalfIntegers) => EvenlySpaced(zeroLevel: 7.5),
            (4, _) => EvenlySpaced(zeroLevel: 8),
            (_, LevelConvention.Integers) => EvenlySpaced(zeroLevel: 128),
            _ => EvenlySpaced(zeroLevel: 127.5),
        };

        double[] EvenlySpaced(double zeroLevel)
        {
            double[] weights = new double[1 << bits];
            for (int level = 0; level < weights.Length; level++)
            {
                weights[level] = level - zeroLevel;
            }

            return weights;
        }
    }

    /// <summary>
    /// The sampler that gave these counts by level. If the lowest is empty, it may have one level fewer.
    /// </summary>
    public CharacteristicCurve NominalFor(long[] levelCounts) =>
        levelCounts[0] == 0 ? Ideal.WithoutLowest : Ideal.Nominal;

    /// <summary>Values by level, put in the order of the stored codes.</summary>
    public double[] ByCode(double[] byLevel) => Array.ConvertAll(LevelOfCode, level => byLevel[level]);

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
        int levels = 1 << bits;
        if (weights.Count != levels)
        {
            throw Refusal(
                $"weights has {weights.Count} values, but {bits}-bit samples need {levels}, lowest voltage first.");
        }

        for (int i = 0; i < levels; i++)
        {
            if (weights[i] != 0 && Math.Abs(weights[i]) is not (>= SmallestWeight and <= LargestWeight))
            {
                throw Refusal($"weights[{i}] is {weights[i]}, but must be 0 or have a magnitude in [1e-30, 1e30].");
            }

            if (i > 0 && weights[i] < weights[i - 1])
            {
                const string Rule = "the weights go from the lowest voltage up and must never descend";
                throw Refusal($"weights[{i}] is {weights[i]} after {weights[i - 1]}, but {Rule}.");
            }
        }

        return weights[0] < weights[^1]
            ? [.. weights]
            : throw Refusal($"weights are all {weights[0]}, so no signal gets through.");

        static ArgumentException Refusal(FormattableString message) => Require.Invalid(nameof(weights), message);
    }

    private bool Follows(LevelConvention convention) =>
        Bits >= 4 && Weights.AsSpan().SequenceEqual(DefaultWeights(Bits, convention));

    private int LevelOf(int code)
    {
        if (IsMark5B)
        {
            // Mark 5B inverts a lone bit. Of two bits it keeps the sign in the lower, so they are swapped.
            return Bits == 1 ? 1 - code : ((code & 1) << 1) | (code >> 1);
        }

        // In offset binary the code is the level. Two's complement differs from it only in the top bit.
        int topBit = 1 << (Bits - 1);
        return IsTwosComplement ? code ^ topBit : code;
    }
}
