using System.Numerics;

namespace CorrelationStats;

/// <summary>The tail of a sum of n products, by numerical inversion of its generating function.</summary>
/// <remarks>
/// <para>
/// K(s) = ln ⟨exp sx⟩ is the cumulant generating function of x, one product less its mean. To tilt x is to multiply its
/// probabilities by exp θx and normalize them. A lattice is a set of evenly spaced values that holds every product.
/// </para>
/// <para>
/// P(sum − mean > e) = (1/2πi)·∫ exp(n·K(s) − s·e) ds/s, up the line s = θ + iω through the saddlepoint θ. Its cost
/// does not grow with n. With φ the characteristic function of a product tilted by exp θx, the tail is
/// exp(n·K(θ) − θ·e) · (1/π)·∫₀^∞ Re[φ(ω)ⁿ·exp(−iωe)/s] dω. The factor in front carries the smallness of a far tail,
/// so the integral, which is taken by the trapezoid rule, needs only ordinary accuracy.
/// </para>
/// <para>
/// |φ|ⁿ has a central peak at ω = 0. The saddlepoint approximation would fit a Gaussian to it. Integrating it instead
/// is also right when rare, large products shape the tail. Further peaks appear if the sums cluster near a lattice,
/// and they hold the steps of the tail. Where the nodes run out before the peaks do, a Gaussian taper ends the
/// integral without ringing, at the price of blurring sums that lie very close together.
/// </para>
/// <para>
/// On a lattice of span h, 1/s becomes h/(2 sinh(sh/2)), e must lie halfway between two points, and the line ends at
/// ω = π/h.
/// </para>
/// </remarks>
internal static class FourierInversion
{
    // More nodes resolve finer steps of the tail, and take longer. Between the two limits, their number is set so
    // that nodes × terms of φ is MaxWork.
    private const int MinNodes = 1 << 10;
    private const int MaxNodes = 1 << 17;
    private const int MaxWork = 1 << 20;

    // Whatever is below exp(−32), or 1e-14, of the integrand at the saddlepoint is left out.
    private const double NegligibleExponent = 32;

    // At the last node the taper is exp(−14), or 1e-6. A stronger one would blur more, and a weaker one ring more.
    private const double TaperExponent = 14;

    // A value is left out of φ if the chance that it occurs at all among the n tilted products is below this.
    private const double NegligibleProbability = 1e-18;

    // The rounding error of |φ|² − 1.
    private const double Rounding = 1e-15;

    // Below this |s|·h, two terms of the series for the lattice's kernel are right to the last digits.
    private const double KernelSeriesLimit = 1e-3;

    /// <summary>The probability that the sum exceeds its mean by more than <paramref name="excess"/>.</summary>
    /// <param name="cumulants">K, for one product less its mean.</param>
    /// <param name="count">n, the number of products.</param>
    /// <param name="excess">e; at least 0.</param>
    /// <param name="span">h, or 0 if there is no lattice.</param>
    /// <param name="smooth">Whether to integrate the central peak alone, which leaves out the tail's steps.</param>
    public static double Tail(
        CumulantGeneratingFunction cumulants, double count, double excess, double span, bool smooth)
    {
        // Above the second largest sum, the only way to exceed the threshold is for every product to be the largest.
        double[] values = cumulants.Values;
        double belowLargestSum = count * values[^1] - excess;
        if (belowLargestSum <= values[^1] - values[^2])
        {
            return belowLargestSum > 0 ? Math.Exp(count * cumulants.LogProbabilityOfLargest) : 0;
        }

        // The factor in front of the integral is Chernoff's upper bound on the tail.
        double theta = cumulants.Saddlepoint(count, excess);
        double logBound = count * cumulants.At(theta) - theta * excess;
        if (logBound < ProductDistribution.LogUnderflow)
        {
            return 0;
        }

        var phi = new CharacteristicFunction(cumulants, theta, NegligibleProbability / count);
        double period = AliasingPeriod(cumulants, count, excess, theta, logBound);
        int affordable = smooth ? MinNodes : Math.Clamp(MaxWork / phi.Terms, MinNodes, MaxNodes);
        Nodes nodes = ChooseNodes(period, span, affordable);
        double sum = TrapezoidSum(phi, nodes, count, excess, theta, span, smooth);

        // The step in ω is 2π/period, and the integral is divided by π.
        return sum > 0 ? Math.Exp(logBound + Math.Log(2 * sum / nodes.Period)) : 0;
    }

    // On a lattice the line has an end. If the affordable nodes get there, the period is rounded up to an odd number
    // of lattice steps. The rule is then a discrete Fourier transform, and needs no taper.
    private static Nodes ChooseNodes(double period, double span, int affordable)
    {
        double latticeSteps = span > 0 ? 2 * Math.Ceiling(period / span / 2) + 1 : double.PositiveInfinity;
        return latticeSteps <= 2 * affordable
            ? new Nodes((int)latticeSteps / 2, latticeSteps * span, IsTapered: false)
            : new Nodes(affordable, period, IsTapered: true);
    }

    // Σ Re[φ(ω)ⁿ·exp(−iωe)·kernel(θ + iω)] over the nodes, with half the weight at ω = 0.
    private static double TrapezoidSum(
        CharacteristicFunction phi, Nodes nodes, double count, double excess, double theta, double span, bool smooth)
    {
        double step = 2 * Math.PI / nodes.Period;
        phi.SetStep(step);

        // Where |φ|² − 1 is below this, |φ|ⁿ is negligible and its logarithm need not be taken.
        double negligibleSquare = Math.Max(Math.Exp(-2 * NegligibleExponent / count) - 1 - Rounding, -1);
        double sum = Kernel(theta, span).Real / 2;
        double taperedFromCentralPeak = 0;
        bool inCentralPeak = true;
        for (int k = 1; k <= nodes.Count; k++)
        {
            // The central peak is always followed to its end. Later peaks are sought only while the work allows.
            if (!inCentralPeak && (smooth || (long)k * phi.Terms > MaxWork))
            {
                break;
            }

            // φ − 1 and |φ|² − 1 at this node. For a large n, φⁿ depends on digits that φ itself would round away.
            Complex phiLessOne = phi.NextMinusOne();
            double squareLessOne =
                phiLessOne.Real * (2 + phiLessOne.Real) + phiLessOne.Imaginary * phiLessOne.Imaginary;
            double logMagnitude = squareLessOne <= negligibleSquare
                ? double.NegativeInfinity
                : count / 2 * SmallArgument.LogOnePlus(squareLessOne);
            if (logMagnitude <= -NegligibleExponent)
            {
                // The central peak has died away by itself, so it needed no taper. Give back what the taper took.
                sum += taperedFromCentralPeak;
                taperedFromCentralPeak = 0;
                inCentralPeak = false;
                continue;
            }

            // |φ| is at most 1, but for rounding.
            double magnitude = Math.Exp(Math.Min(logMagnitude, 0));
            double omega = k * step;
            double phase = count * Math.Atan2(phiLessOne.Imaginary, 1 + phiLessOne.Real) - omega * excess;
            double term = (Complex.FromPolarCoordinates(magnitude, phase) * Kernel(new(theta, omega), span)).Real;
            double taper = nodes.IsTapered ? Math.Exp(-TaperExponent * k * k / nodes.Count / nodes.Count) : 1;
            sum += taper * term;
            if (inCentralPeak)
            {
                taperedFromCentralPeak += (1 - taper) * term;
            }
        }

        return sum;
    }

    // h/(2 sinh(sh/2)), which is 1/s at h = 0.
    private static Complex Kernel(Complex s, double span) => s.Magnitude * span < KernelSeriesLimit
        ? 1 / s - s * span * span / 24
        : span / (2 * Complex.Sinh(s * span / 2));

    /// <summary>A period T that makes the error of the trapezoid rule negligible, at a step of 2π/T in ω.</summary>
    /// <remarks>
    /// The rule returns the wanted tail plus its aliases: the tails at e ± T, e ± 2T, …, times exp(±θT), exp(±2θT), ….
    /// Chernoff's bound at θ + δ limits the alias on the side of δ to exp(n·K(θ + δ) − (θ + δ)·e − |δ|·T). Any δ gives
    /// a valid bound, so a few are tried on each side and the shortest period is kept.
    /// </remarks>
    private static double AliasingPeriod(
        CumulantGeneratingFunction cumulants, double count, double excess, double theta, double logBound)
    {
        double above = double.PositiveInfinity;
        double below = double.PositiveInfinity;
        for (double shift = theta / 256; shift <= 4 * theta; shift *= 4)
        {
            above = Math.Min(above, PeriodFor(shift));

            // Chernoff's bound on an upper tail holds only for θ + δ ≥ 0.
            if (shift <= theta)
            {
                below = Math.Min(below, PeriodFor(-shift));
            }
        }

        return Math.Max(above, below);

        double PeriodFor(double shift)
        {
            double shiftedLogBound = count * cumulants.At(theta + shift) - (theta + shift) * excess;
            return (shiftedLogBound - logBound + NegligibleExponent) / Math.Abs(shift);
        }
    }

    // The nodes of the trapezoid rule are ω = 2πk/Period, for k from 0 to Count.
    private readonly record struct Nodes(int Count, double Period, bool IsTapered);
}
