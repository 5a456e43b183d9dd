using System.Numerics;

namespace CorrelationStats;

/// <summary>The exact tail of the mean of n unquantized products, by a contour integral.</summary>
/// <remarks>
/// <para>
/// With a = 1 + ρ and b = 1 − ρ, one product has the cumulant generating function K(s) = −½·ln((1 − as)(1 + bs)).
/// The inverse Laplace transform gives P(mean > t) = (1/2πi)·∫ exp(n·(K(s) − st)) ds/s, along any path that runs
/// upwards and crosses the real axis between the pole at 0 and the branch point at 1/a.
/// </para>
/// <para>
/// The path crosses at the saddlepoint ŝ, where the integrand does not oscillate, so that a tiny tail keeps its
/// relative accuracy. For small n the integrand decays slowly along a vertical line. The path is therefore the
/// hyperbola s(u) = ŝ·(1 + w·(±½(cosh u − 1) + i·sinh u)), which bends to the side where exp(−nst) decays.
/// Here w is the width of the integrand's peak relative to ŝ. The integral over u is taken by the trapezoid rule.
/// </para>
/// </remarks>
internal sealed class NormalProductTail(double rho, double count, double standardError) : ITail
{
    // The integrand is analytic within about 0.3 of real u, so the trapezoid rule errs by exp(−2π·0.3/Step), or 4e-17.
    private const double Step = 1.0 / 20;

    // The slowest integrand, that of one product, falls as exp(−u/2). These nodes follow it down to exp(−40).
    private const int MaxNodes = 1600;

    // The integrand is 1 at the saddlepoint, so a term this small is lost in the sum's rounding.
    private const double NegligibleTerm = 1e-17;

    // The tail falls at least as fast as about exp(−t/a), so it underflows for t above this many times a.
    private const double UnderflowThreshold = 1000;

    // The saddlepoint is sought in ln s. It lies above exp(−40) for any count, and stays a little short of the branch
    // point. At ρ = −1 there is no branch point, and the search ends where s would soon overflow.
    private const double LeastLogSaddle = -40;
    private const double BranchPointMargin = 1e-6;
    private const double LargestLogSaddle = 690;

    // Any crossing point gives the same integral, so the saddlepoint need not be found to the last digit.
    private const double SaddleTolerance = 1e-9;

    // Below this |s|, both |as| and |bs| are within the 0.1 that the series for ln(1 + x) − x allows.
    private const double SeriesRadius = 0.05;

    public bool IsExact => true;

    /// <summary>P(mean > threshold).</summary>
    /// <remarks>
    /// The excess is count·(threshold − ρ). The caller gives both, since either would lose digits if it were computed
    /// from the other.
    /// </remarks>
    public static double Probability(double rho, double count, double threshold, double excess)
    {
        // Below the mean the smaller tail is the lower one. It is the upper tail of the negated products.
        return excess >= 0
            ? UpperTail(rho, count, threshold, excess)
            : 1 - UpperTail(-rho, count, -threshold, -excess);
    }

    public double Above(double threshold) => Probability(rho, count, threshold, count * (threshold - rho));

    public double Threshold(double falseAlarm)
    {
        double gaussianGuess = rho + standardError * StandardNormal.InverseUpperTail(falseAlarm);
        return Crossing.FirstDouble(threshold => Above(threshold) <= falseAlarm, gaussianGuess, standardError);
    }

    private static double UpperTail(double rho, double count, double threshold, double excess)
    {
        double a = 1 + rho;
        double b = 1 - rho;

        // At ρ = −1 no product is above 0.
        if (threshold > UnderflowThreshold * a || (a == 0 && threshold == 0))
        {
            return 0;
        }

        double highestLog = a > 0 ? Math.Log((1 - BranchPointMargin) / a) : LargestLogSaddle;
        double saddle = Math.Exp(Root.Find(SaddleEquation, LeastLogSaddle, highestLog, SaddleTolerance));
        double logPeak = Exponent(saddle).Real;

        // 1/w² is ŝ² times the second derivative of the integrand's logarithm, which is 1 + n·ŝ²·K″(ŝ).
        double termA = a * saddle / (1 - a * saddle);
        double termB = b * saddle / (1 + b * saddle);
        double width = 1 / Math.Sqrt(1 + count / 2 * (termA * termA + termB * termB));
        double bend = threshold < 0 ? -0.5 : 0.5;

        // The lower half of the path mirrors the upper, so only u ≥ 0 is summed, with half the weight at u = 0.
        double sum = 0.5;
        for (int k = 1; k <= MaxNodes && logPeak > ProductDistribution.LogUnderflow; k++)
        {
            double sinh = Math.Sinh(k * Step);
            double cosh = Math.Cosh(k * Step);

            // s/ŝ, and its derivative in u divided by i·w.
            var position = new Complex(1 + width * bend * (cosh - 1), width * sinh);
            var tangent = new Complex(cosh, -bend * sinh);
            Complex term = Complex.Exp(Exponent(saddle * position) - logPeak) * tangent / position;

            // The NaN from an overflow far along the path fails this test too.
            bool matters = term.Magnitude > NegligibleTerm;
            if (!matters)
            {
                break;
            }

            sum += term.Real;
        }

        return Math.Exp(logPeak) * (sum * width * Step / Math.PI);

        // n·s·(K′(s) − t) − 1, which is 0 at the saddlepoint. The asinh tames its range for the root finder.
        double SaddleEquation(double logS)
        {
            double s = Math.Exp(logS);
            return Math.Asinh(count * s * (a / 2 / (1 - a * s) - b / 2 / (1 + b * s) - threshold) - 1);
        }

        // n·(K(s) − st). Near 0 the terms linear in s nearly cancel, so they are taken out and given as −s·excess.
        Complex Exponent(Complex s) => s.Magnitude < SeriesRadius
            ? -count / 2 * (SmallArgument.LogOnePlusMinusX(-a * s) + SmallArgument.LogOnePlusMinusX(b * s)) - s * excess
            : -count * ((Complex.Log(1 - a * s) + Complex.Log(1 + b * s)) / 2 + s * threshold);
    }
}
