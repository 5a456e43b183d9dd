using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>The faults of one sampler, each with a sentence for the user.</summary>
/// <remarks>
/// A fault must be beyond chance and large enough to matter, so that many healthy channels stay quiet.
/// </remarks>
internal sealed class Diagnosis
{
    /// <summary>
    /// With fewer values the errors of the fit are far from Gaussian, so only a dead stream is named.
    /// </summary>
    public const int FewestForFit = 100;

    // A fair bit repeats this many times once in 2e9 streams.
    private const int FewestForDead = 32;

    // Chance passes this many standard errors in less than one stream in a million.
    private const double StandardErrors = 5;

    // Stricter than one in a million, because Pearson's χ² has a heavy tail when groups hold few samples.
    private const double LargestPValue = 1e-8;

    // A state that expects this many samples is empty by chance once in e²⁰, or 5e8, streams.
    private const double FewestExpectedInMissingState = 20;

    // The sizes below which a fault does not matter, as SamplerFault documents them.
    private const double LargestEfficiencyLoss = 0.01;
    private const double LargestOffsetOverSigma = 0.1;
    private const double LargestMissingShare = 0.01;
    private const double LargestMisplacedShare = 0.02;

    // In a U shape the outer levels each hold this many times the samples of an inner one.
    private const double UShapeRatio = 1.5;

    // More would not fit a line of warning.
    private const int MostStatesNamed = 8;

    private readonly CodeBook _codes;
    private readonly long[] _counts;

    /// <summary>Looks for each fault.</summary>
    /// <param name="codes">What the stored codes mean.</param>
    /// <param name="counts">The values in each level, lowest voltage first.</param>
    /// <param name="calibration">The fit to the counts; null if they are all 0.</param>
    public Diagnosis(CodeBook codes, long[] counts, SamplerCalibration? calibration)
    {
        (_codes, _counts) = (codes, counts);
        if (calibration is null)
        {
            Add(SamplerFault.Dead, "The stream is dead: it has no valid samples.");
        }
        else if (calibration is { State: SamplerState.Dead, Samples: >= FewestForDead })
        {
            Add(SamplerFault.Dead, Invariant($"The stream is dead: every sample is in state {CodeOf(LowestLevel)}."));
        }
        else if (calibration.Samples >= FewestForFit)
        {
            bool isUShaped = IsUShaped();
            if (isUShaped)
            {
                AddUShaped();
            }

            // Codes in the wrong order make nonsense of the fit.
            // But two bits cannot tell them from a strong input, so there both faults are named.
            if (!isUShaped || codes.Bits == 2)
            {
                CheckInputLevel(calibration);
                CheckOffset(calibration);
                CheckFit(calibration);
            }
        }
    }

    public List<SamplerFault> Faults { get; } = [];

    public List<string> Warnings { get; } = [];

    // The lowest level that holds samples.
    private int LowestLevel => _counts.AsSpan().IndexOfAnyExcept(0);

    private static string Percent(double share) => Invariant($"{100 * share:F1}%");

    private static bool IsFault(double offsetOverSigma, double error) =>
        Math.Abs(offsetOverSigma) > Math.Max(LargestOffsetOverSigma, StandardErrors * error);

    private static string NeverOccur(List<int> codes)
    {
        string named = string.Join(", ", codes.Order().Take(MostStatesNamed));
        string others = codes.Count > MostStatesNamed ? Invariant($" and {codes.Count - MostStatesNamed} more") : "";
        return codes.Count == 1 ? $"State {named} never occurs" : $"States {named}{others} never occur";
    }

    private void Add(SamplerFault fault, string warning)
    {
        Faults.Add(fault);
        Warnings.Add(warning);
    }

    private int CodeOf(int level) => Array.IndexOf(_codes.LevelOfCode, level);

    private double CountBetween(int firstLevel, int endLevel)
    {
        double sum = 0;
        for (int level = firstLevel; level < endLevel; level++)
        {
            sum += _counts[level];
        }

        return sum;
    }

    // Compares the outer quarters of the levels, the arms of the U, with the middle half.
    private bool IsUShaped()
    {
        if (_codes.Bits == 1 || _codes.IsMark5B)
        {
            return false;
        }

        // Clipping fills the two end levels, so they are left out if the arms have others.
        int levels = _counts.Length;
        int quarter = levels / 4;
        int skipped = quarter > 1 ? 1 : 0;

        // Both arms must stand above the middle: one alone is an offset.
        double arm = Math.Min(CountBetween(skipped, quarter), CountBetween(levels - quarter, levels - skipped));
        double middle = CountBetween(quarter, levels - quarter);

        // If the histogram were flat, the arm's count would be binomial, with this share of the two counts together.
        double flatShare = (double)(quarter - skipped) / (3 * quarter - skipped);
        double flatCount = (arm + middle) * flatShare;
        bool isLarge = arm * (1 - flatShare) > UShapeRatio * middle * flatShare;
        bool isBeyondChance = arm - flatCount > StandardErrors * Math.Sqrt(flatCount * (1 - flatShare));
        return isLarge && isBeyondChance;
    }

    private void AddUShaped()
    {
        string claim = _codes.Bits == 2
            ? "unless the level is far too high, the samples are"
            : "the samples are probably";
        string order = _codes.IsTwosComplement
            ? "offset binary, not two's complement"
            : "two's complement, not offset binary";
        Add(SamplerFault.UShaped, $"The histogram is U-shaped: {claim} in {order}.");
    }

    private void CheckInputLevel(SamplerCalibration calibration)
    {
        if (calibration is { Sigma: { } sigma, SigmaError: { } error })
        {
            CheckSigma(sigma, error);
        }
        else if (_codes.Bits > 1 && calibration.State == SamplerState.Overdriven)
        {
            Add(
                SamplerFault.InputLevelTooHigh,
                "The level is too high to measure: only the two outermost states occur.");
        }
        else if (_codes.Bits > 1)
        {
            AddOnlyTwoStates();
        }
    }

    private void CheckSigma(double sigma, double error)
    {
        // A strong input's σ has a long upper tail, but 1/σ, which the thresholds measure, does not.
        // Dividing by the smaller of the two values makes this a test of 1/σ for a strong input.
        IdealSampler ideal = _codes.Ideal;
        double relativeDifference = Math.Abs(sigma - ideal.Sigma) / Math.Min(sigma, ideal.Sigma);
        bool isBeyondChance = relativeDifference > StandardErrors * error / sigma;
        double loss = isBeyondChance ? ideal.LossAt(sigma) : 0;
        if (loss > LargestEfficiencyLoss)
        {
            double decibels = Math.Abs(20 * Math.Log10(sigma / ideal.Sigma));
            bool isHigh = sigma > ideal.Sigma;
            string amount = Invariant($"{decibels:F1} dB too {(isHigh ? "high" : "low")}");
            Add(
                isHigh ? SamplerFault.InputLevelTooHigh : SamplerFault.InputLevelTooLow,
                $"The level is {amount}, which costs {Percent(loss)} of the efficiency.");
        }
    }

    private void AddOnlyTwoStates()
    {
        int level = LowestLevel;
        string states = Invariant($"only states {CodeOf(level)} and {CodeOf(level + 1)} occur");
        bool straddlesZero = _codes.Weights[level] <= 0 && _codes.Weights[level + 1] >= 0;
        if (straddlesZero)
        {
            Add(SamplerFault.InputLevelTooLow, $"The level is too low to measure: {states}.");
        }
        else
        {
            Add(SamplerFault.MissingStates, $"The samples never change sign: {states}.");
        }
    }

    private void CheckOffset(SamplerCalibration calibration)
    {
        if (calibration is { OffsetOverSigma: { } offset, OffsetOverSigmaError: { } error }
            && IsFault(offset, error)
            && !TryBlameConvention(calibration, error))
        {
            Add(SamplerFault.DcOffset, Invariant($"The input has a DC offset of {offset:+0.00;-0.00} sigma."));
        }
    }

    // A sound sampler of the other convention has its mean half a step to one side, and never to the other.
    private bool TryBlameConvention(SamplerCalibration calibration, double errorOverSigma)
    {
        if (calibration is not { Offset: { } steps, Sigma: { } sigma } || _codes.Convention is not { } convention)
        {
            return false;
        }

        (double otherZero, string otherLevels) = convention == LevelConvention.Integers
            ? (-0.5, "half-integers")
            : (0.5, "integers");

        // The other convention must remove the fault, and most of the offset with it.
        double remainder = steps - otherZero;
        if (IsFault(remainder / sigma, errorOverSigma) || Math.Abs(remainder) > Math.Abs(steps) / 2)
        {
            return false;
        }

        double zeroLevel = otherZero - _codes.Weights[0];
        Add(
            SamplerFault.HalfStepOffset,
            Invariant($"The mean is {steps:+0.00;-0.00} steps, as from a sound sampler of the other convention, ")
            + Invariant($"whose levels are {otherLevels} with zero at {zeroLevel}."));
        return true;
    }

    // Counts that fail Pearson's test are put down to missing states if there are any, and else to the input.
    private void CheckFit(SamplerCalibration calibration)
    {
        if (calibration is not { Fit: { PValue: < LargestPValue } fit, Sigma: { } sigma, Offset: { } offset })
        {
            return;
        }

        CharacteristicCurve fitted = _codes.NominalFor(_counts).ForInput(sigma, offset);
        var missingCodes = new List<int>();
        double missingShare = 0;
        for (int level = 0; level < _counts.Length; level++)
        {
            if (_counts[level] == 0 && ShareOf(level) * calibration.Samples >= FewestExpectedInMissingState)
            {
                missingCodes.Add(CodeOf(level));
                missingShare += ShareOf(level);
            }
        }

        if (missingShare > LargestMissingShare)
        {
            string states = NeverOccur(missingCodes);
            Add(
                SamplerFault.MissingStates,
                $"{states}, where {Percent(missingShare)} of the samples belong: a bit may be stuck.");
        }
        else if (fit.MisplacedFraction > LargestMisplacedShare)
        {
            Add(
                SamplerFault.NotGaussian,
                $"The counts are not Gaussian: {Percent(fit.MisplacedFraction)} of the samples are out of place, "
                + "as from interference, a varying level or uneven thresholds.");
        }

        double ShareOf(int level) => StandardNormal.Probability(
            StandardNormal.Edge(fitted.Thresholds.AsSpan(), level - 1),
            StandardNormal.Edge(fitted.Thresholds.AsSpan(), level));
    }
}
