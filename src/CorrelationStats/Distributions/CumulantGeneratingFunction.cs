namespace CorrelationStats;

/// <summary>K(θ) = ln ⟨exp θx⟩, for a discrete variable x of mean 0.</summary>
/// <remarks>
/// A sum of n such variables has the function n·K, and n may be 2⁶⁴. So K must keep its relative accuracy even where it
/// is tiny.
/// </remarks>
/// <param name="values">The values of x, ascending.</param>
/// <param name="probabilities">Their probabilities.</param>
/// <param name="standardDeviation">The standard deviation of x.</param>
internal sealed class CumulantGeneratingFunction(double[] values, double[] probabilities, double standardDeviation)
{
    // Above this y, 1 + y is lost in the rounding of exp y.
    private const double LargeExponent = 40;

    // The saddlepoint is bracketed by doubling steps in ln θ. Their limits keep θ about within the range of doubles.
    private const double FirstStep = 0.25;
    private const double MaxStepDown = 1000;
    private const double MaxStepUp = 500;

    // The inversion integral is the same for any θ, so a rough saddlepoint will do.
    private const double SaddleTolerance = 1e-5;

    private readonly double[] _logProbabilities = Array.ConvertAll(probabilities, Math.Log);

    /// <summary>The values of x, ascending.</summary>
    public double[] Values => values;

    /// <summary>
    /// ln P(x takes its largest value). A probability near 1 is found from the others, to keep its digits.
    /// </summary>
    public double LogProbabilityOfLargest =>
        probabilities[^1] > 0.5 ? SmallArgument.LogOnePlus(-probabilities[..^1].Sum()) : _logProbabilities[^1];

    /// <summary>K(θ).</summary>
    public double At(double theta)
    {
        double largestLog = LargestLogTerm(theta);
        double sum = 0;
        if (largestLog > 1)
        {
            // K is not small. Taking out the largest term prevents overflow.
            for (int i = 0; i < values.Length; i++)
            {
                sum += Math.Exp(_logProbabilities[i] + theta * values[i] - largestLog);
            }

            return largestLog + Math.Log(sum);
        }

        // Since ⟨x⟩ = 0, K = ln(1 + ⟨exp θx − 1 − θx⟩). No term of that mean is negative, so nothing cancels.
        for (int i = 0; i < values.Length; i++)
        {
            double y = theta * values[i];
            sum += y > LargeExponent
                ? Math.Exp(_logProbabilities[i] + y)
                : probabilities[i] * SmallArgument.ExpMinusOneMinusX(y);
        }

        return SmallArgument.LogOnePlus(sum);
    }

    /// <summary>Writes the exponentially tilted probabilities p·exp(θx − K(θ)), whose mean of x is K′(θ).</summary>
    public void TiltedProbabilities(double theta, Span<double> tilted)
    {
        double largestLog = LargestLogTerm(theta);
        double total = 0;
        for (int i = 0; i < values.Length; i++)
        {
            tilted[i] = Math.Exp(_logProbabilities[i] + theta * values[i] - largestLog);
            total += tilted[i];
        }

        foreach (ref double probability in tilted)
        {
            probability /= total;
        }
    }

    /// <summary>The θ > 0 that minimizes exp(count·K(θ) − θ·excess)/θ, the integrand of the tail.</summary>
    /// <remarks>It solves count·K′(θ) = excess + 1/θ. The last term keeps θ off the pole, even at the mean.</remarks>
    public double Saddlepoint(double count, double excess)
    {
        var tilted = new double[values.Length];
        double sigmaOfSum = standardDeviation * Math.Sqrt(count);

        // A Gaussian sum that is k standard deviations above its mean has θ ≈ (k + 1)/σ. Start there.
        double guess = Math.Min(excess / sigmaOfSum + 1, StandardNormal.UnderflowLimit) / sigmaOfSum;
        double low = Math.Log(guess);
        double high = low;
        for (double step = FirstStep; step < MaxStepDown && SaddleEquation(low) > 0; step *= 2)
        {
            high = low;
            low -= step;
        }

        for (double step = FirstStep; step < MaxStepUp && SaddleEquation(high) < 0; step *= 2)
        {
            low = high;
            high += step;
        }

        return Math.Exp(Root.Find(SaddleEquation, low, high, SaddleTolerance));

        // Rises through 0 at the saddlepoint. The asinh tames its range for the root finder.
        double SaddleEquation(double logTheta)
        {
            double theta = Math.Exp(logTheta);
            TiltedProbabilities(theta, tilted);
            double tiltedMean = Sums.Dot(tilted, values);
            return Math.Asinh((count * tiltedMean - excess - 1 / theta) / sigmaOfSum);
        }
    }

    // The largest ln(p·exp θx).
    private double LargestLogTerm(double theta)
    {
        double largest = double.NegativeInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            largest = Math.Max(largest, _logProbabilities[i] + theta * values[i]);
        }

        return largest;
    }
}
