using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>The faults of one sampler. Each must be beyond chance and large enough to matter, so that many healthy channels stay quiet.</summary>
internal sealed class Diagnosis
{
    // A fair bit repeats this many times once in 2e9 streams.
    private const int FewestForDead = 32;

    // With fewer values the fit's errors are far from Gaussian.
    public const int FewestForFit = 100;

    // Chance passes each of these about once in a million streams, or less. Pearson's test has a heavy tail in sparse groups.
    private const double Significance = 5, LargestPValue = 1e-8, FewestExpected = 20;

    private const double EfficiencyLoss = 0.01, LargestOffset = 0.1, MissingShare = 0.01, MisplacedShare = 0.02, OuterExcess = 1.5;

    // With any degrees of freedom, χ² must exceed them by more than this to reach that p-value.
    private const double SmallestExcess = 30;

    private const int StatesNamed = 8;

    private readonly CodeBook _codes;
    private readonly long[] _counts;

    public Diagnosis(CodeBook codes, Histogram histogram)
    {
        (_codes, _counts) = (codes, histogram.Counts);
        if (histogram.Values == 0)
        {
            Add(SamplerFault.Dead, $"The stream is dead: it has no valid samples.");
        }
        else if (histogram is { States: 1, Values: >= FewestForDead })
        {
            Add(SamplerFault.Dead, $"The stream is dead: every sample is in state {CodeOf(_counts.AsSpan().IndexOfAnyExcept(0))}.");
        }
        else if (histogram.Values >= FewestForFit)
        {
            // Codes in the wrong order make nonsense of the fit. Two bits cannot tell them from a strong input, so both are named.
            bool isUShaped = CheckShape();
            if (!isUShaped || codes.Bits == 2)
            {
                CheckLevel(histogram);
                CheckOffset(histogram.Input);
                CheckFit(histogram);
            }
        }
    }

    public List<SamplerFault> Faults { get; } = [];

    public List<string> Warnings { get; } = [];

    private void Add(SamplerFault fault, FormattableString warning)
    {
        Faults.Add(fault);
        Warnings.Add(warning.ToString(CultureInfo.InvariantCulture));
    }

    private int CodeOf(int level) => Array.IndexOf(_codes.LevelOfCode, level);

    // Clipping fills only the two end levels, so where there are others in the outer half, the ends are left out.
    private bool CheckShape()
    {
        int levels = _counts.Length, quarter = levels / 4, skipped = levels > 4 ? 1 : 0;
        (double lower, double inner, double upper) = (0, 0, 0);
        for (int level = skipped; level < quarter; level++)
        {
            lower += _counts[level];
            upper += _counts[^(level + 1)];
        }

        for (int level = quarter; level < levels - quarter; level++)
        {
            inner += _counts[level];
        }

        // Both arms must stand above the middle: one alone is an offset. Under a flat histogram an arm's count is binomial.
        double arm = Math.Min(lower, upper), share = (double)(quarter - skipped) / (3 * quarter - skipped), both = arm + inner;
        bool isUShaped = _codes is { Bits: > 1, IsMark5B: false }
            && arm * (1 - share) > OuterExcess * inner * share
            && arm - both * share > Significance * Math.Sqrt(both * share * (1 - share));
        if (isUShaped)
        {
            string order = _codes.IsTwosComplement ? "offset binary, not two's complement" : "two's complement, not offset binary";
            Add(SamplerFault.UShaped, $"The histogram is U-shaped: {(levels == 4 ? "unless the level is far too high, the samples are" : "the samples are probably")} in {order}.");
        }

        return isUShaped;
    }

    private void CheckLevel(Histogram histogram)
    {
        IdealSampler ideal = _codes.Ideal;
        if (histogram.Input is { Sigma: { } sigma, SigmaError: { } error })
        {
            double excess = Math.Log(sigma / ideal.Sigma);

            // A strong input's σ has a long upper tail, but 1/σ, which the thresholds measure, does not.
            if (Math.Abs(sigma - ideal.Sigma) / Math.Min(sigma, ideal.Sigma) > Significance * error / sigma
                && 1 - WeakSignal.Efficiency(ideal.Nominal, sigma) / ideal.SigmaEfficiency is > EfficiencyLoss and var loss)
            {
                Add(
                    excess > 0 ? SamplerFault.InputLevelTooHigh : SamplerFault.InputLevelTooLow,
                    $"The level is {20 * Math.Abs(excess) / Math.Log(10):F1} dB too {(excess > 0 ? "high" : "low")}, which costs {100 * loss:F1}% of the efficiency.");
            }
        }
        else if (_codes.Bits > 1 && histogram.Calibration.State == SamplerState.Overdriven)
        {
            Add(SamplerFault.InputLevelTooHigh, $"The level is too high to measure: only the two outermost states occur.");
        }
        else if (_codes.Bits > 1)
        {
            int level = _counts.AsSpan().IndexOfAnyExcept(0);
            bool straddlesZero = _codes.Weights[level] <= 0 && _codes.Weights[level + 1] >= 0;
            Add(
                straddlesZero ? SamplerFault.InputLevelTooLow : SamplerFault.MissingStates,
                $"{(straddlesZero ? "The level is too low to measure" : "The samples never change sign")}: only states {CodeOf(level)} and {CodeOf(level + 1)} occur.");
        }
    }

    private void CheckOffset(InputEstimate input)
    {
        if (input is { Offset: { } offset, OffsetError: { } error } && Math.Abs(offset) > Math.Max(LargestOffset, Significance * error))
        {
            Add(SamplerFault.DcOffset, $"The input has a DC offset of {offset:+0.00;-0.00} sigma.");
        }
    }

    private void CheckFit(Histogram histogram)
    {
        if (histogram.Input is not { Sigma: { } sigma, Offset: { } offset })
        {
            return;
        }

        double[] shares = histogram.Shares(sigma, offset);
        if (histogram.MisfitBounds(shares) is { Misplaced: <= MissingShare } or { Excess: < SmallestExcess }
            || histogram.Calibration.Fit is not { PValue: < LargestPValue } fit)
        {
            return;
        }

        var missing = new List<int>();
        double missingShare = 0;
        for (int level = 0; level < _counts.Length; level++)
        {
            if (_counts[level] == 0 && shares[level] * histogram.Values >= FewestExpected)
            {
                missing.Add(CodeOf(level));
                missingShare += shares[level];
            }
        }

        if (missingShare > MissingShare)
        {
            string states = string.Join(", ", missing.Order().Take(StatesNamed)) + (missing.Count > StatesNamed ? $" and {missing.Count - StatesNamed} more" : "");
            Add(
                SamplerFault.MissingStates,
                $"{(missing.Count == 1 ? $"State {states} never occurs" : $"States {states} never occur")}, where {100 * missingShare:F1}% of the samples belong: a bit may be stuck.");
        }
        else if (fit.MisplacedFraction > MisplacedShare)
        {
            Add(SamplerFault.NotGaussian, $"The counts are not Gaussian: {100 * fit.MisplacedFraction:F1}% of the samples are out of place, as from interference, a varying level or uneven thresholds.");
        }
    }
}
