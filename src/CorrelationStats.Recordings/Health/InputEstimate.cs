using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>The maximum-likelihood σ of a sampler's input, and its offset in units of σ, with their errors.</summary>
internal readonly record struct InputEstimate(double? Sigma, double? SigmaError, double? Offset, double? OffsetError)
{
    private const int MostSteps = 12;

    // Shares are differences of numbers up to 1, so one this small still has six digits.
    private const double SmallestShare = 1e-10;

    // Convergence is quadratic, so the step after one this small would be about 1e-12.
    private const double SmallStep = 1e-6;

    public static InputEstimate Of(SamplerCalibration calibration) =>
        new(calibration.Sigma, calibration.SigmaError, calibration.OffsetOverSigma, calibration.OffsetOverSigmaError);

    /// <summary>The fit of <see cref="SamplerCalibration"/> by plain Newton steps, or null for counts that need its safeguards.</summary>
    /// <remarks>Those safeguards cost most of its time, which tells when a recording has thousands of channels.</remarks>
    public static InputEstimate? Quick(ReadOnlySpan<double> edges, ReadOnlySpan<long> counts, long total)
    {
        int first = counts.IndexOfAnyExcept(0), last = counts.LastIndexOfAnyExcept(0);
        if (last - first < 2 || !counts[(first + 1)..last].ContainsAnyExcept(0))
        {
            return null;
        }

        (double offset, double sigma) = FirstGuess(edges, counts, total);
        for (int step = 0; step < MostSteps; step++)
        {
            // Each threshold h moves to h + α + β·h, and the log-likelihood is concave in α and β.
            (double byAlpha, double byBeta, double aa, double ab, double bb) = Derivatives(edges, counts, offset, sigma);
            double determinant = aa * bb - ab * ab, alpha = (bb * byAlpha - ab * byBeta) / determinant, beta = (aa * byBeta - ab * byAlpha) / determinant;
            if (!(determinant > 1e-3 * aa * bb && beta > -0.5))
            {
                return null;
            }

            sigma /= 1 + beta;
            offset -= alpha * sigma;
            if (Math.Abs(alpha) + Math.Abs(beta) < SmallStep)
            {
                double lever = offset / sigma;
                return new(sigma, sigma * Math.Sqrt(aa / determinant), lever, Math.Sqrt((bb + lever * (2 * ab + lever * aa)) / determinant));
            }
        }

        return null;
    }

    // The moments with each sample in the middle of its level, the open levels being as wide as their neighbours.
    private static (double Offset, double Sigma) FirstGuess(ReadOnlySpan<double> edges, ReadOnlySpan<long> counts, long total)
    {
        double mean = 0, square = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            double low = level > 0 && double.IsFinite(edges[level - 1]) ? edges[level - 1] : 2 * edges[level] - edges[level + 1];
            double middle = (low + (level < edges.Length ? edges[level] : 2 * low - edges[level - 2])) / 2;
            if (counts[level] > 0)
            {
                mean += middle * counts[level] / total;
                square += middle * middle * counts[level] / total;
            }
        }

        return (mean, Math.Sqrt(square - mean * mean));
    }

    // The gradient of the log-likelihood and the information matrix; NaN if a sample lies where the shares have lost their digits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double, double, double, double, double) Derivatives(ReadOnlySpan<double> edges, ReadOnlySpan<long> counts, double offset, double sigma)
    {
        double byAlpha = 0, byBeta = 0, aa = 0, ab = 0, bb = 0, a = 0, below = 0, densityA = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            double b = 0, next = level < edges.Length ? 0 : 1, densityB = 0, n = counts[level];
            if (level < edges.Length && double.IsFinite(edges[level]) && (n > 0 || counts[level + 1] > 0))
            {
                b = (edges[level] - offset) / sigma;
                (next, densityB) = (WeakSignal.ShareBelow(b), Math.Exp(-0.5 * b * b) / Math.Sqrt(Math.Tau));
            }

            if (n > 0)
            {
                double share = next - below > SmallestShare ? next - below : double.NaN;
                double low = densityA / share, high = densityB / share, shift = high - low, stretch = b * high - a * low;
                byAlpha += n * shift;
                byBeta += n * stretch;
                aa += n * (shift * shift + stretch);
                ab += n * (shift * stretch + (b * b * high - a * a * low));
                bb += n * (stretch * stretch + (b * b * b * high - a * a * a * low));
            }

            (a, below, densityA) = (b, next, densityB);
        }

        return (byAlpha, byBeta, aa, ab, bb);
    }
}
