using System.Numerics;

namespace CorrelationStats;

/// <summary>The tail of a sum of products as (1/2πi)·∫ exp(count·K(z) − z·excess) dz/z, up the line through the saddlepoint.</summary>
/// <remarks>
/// The saddlepoint approximation fits a Gaussian to the central peak of this integrand. Integrating it instead is right for
/// rare, large products too, and the further peaks hold the steps of sums that are near a lattice. On a lattice of span h,
/// 1/z becomes h/(2 sinh(zh/2)), the excess lies halfway between points, and the line ends at Im z = π/h.
/// </remarks>
internal static class FourierInversion
{
    private const int MinNodes = 1 << 10, MaxNodes = 1 << 17, MaxWork = 1 << 20;

    // What is this many e-folds below the saddle is left out.
    private const double Depth = 32;

    // The Gaussian taper falls by this many e-folds at the last node.
    private const double Taper = 14;

    /// <summary>For an excess of at least 0. A smooth tail leaves out all but the central peak.</summary>
    public static double Tail(GeneratingFunction function, double count, double excess, double span, bool smooth)
    {
        double[] values = function.Values;
        double headroom = count * values[^1] - excess;
        if (headroom <= values[^1] - values[^2])
        {
            return headroom > 0 ? Math.Exp(count * function.LogChanceOfLargest) : 0;
        }

        double theta = function.Saddlepoint(count, excess), exponent = count * function.At(theta) - theta * excess;
        if (exponent < -745)
        {
            return 0;
        }

        var wave = new CharacteristicFunction(function, theta, least: 1e-18 / count);
        double period = Period(function, count, excess, theta, exponent);
        int nodes = smooth ? MinNodes : Math.Clamp(MaxWork / wave.Terms, MinNodes, MaxNodes);
        double points = span > 0 ? 2 * Math.Ceiling(period / span / 2) + 1 : double.PositiveInfinity;
        bool whole = points <= 2 * nodes;
        (period, nodes) = whole ? (points * span, (int)points / 2) : (period, nodes);

        double step = 2 * Math.PI / period, sum = Kernel(theta, span).Real / 2, taperedOff = 0;
        double faint = Math.Exp(-2 * Depth / count) - 1 - 1e-15;
        bool central = true;
        wave.Start(step);
        for (int k = 1; k <= nodes && (central || (!smooth && (long)k * wave.Terms <= MaxWork)); k++)
        {
            Complex change = wave.Next();
            double power = change.Real * (2 + change.Real) + change.Imaginary * change.Imaginary;
            double height = power <= Math.Max(faint, -1) ? double.NegativeInfinity : count / 2 * Remainders.LogOnePlus(power);
            if (height <= -Depth)
            {
                // The central peak has ended, and so needed no taper.
                (sum, taperedOff, central) = (sum + taperedOff, 0, false);
                continue;
            }

            double omega = k * step, phase = count * Math.Atan2(change.Imaginary, 1 + change.Real) - omega * excess;
            double term = (Complex.FromPolarCoordinates(Math.Exp(Math.Min(height, 0)), phase) * Kernel(new(theta, omega), span)).Real;
            double taper = whole ? 1 : Math.Exp(-Taper * k * k / nodes / nodes);
            sum += taper * term;
            taperedOff += central ? (1 - taper) * term : 0;
        }

        return sum > 0 ? Math.Exp(exponent + Math.Log(2 * sum / period)) : 0;
    }

    private static Complex Kernel(Complex z, double span) =>
        z.Magnitude * span < 1e-3 ? 1 / z - z * span * span / 24 : span / (2 * Complex.Sinh(z * span / 2));

    // The trapezoid rule adds the tails at whole periods to either side. Chernoff's bound at any other tilt says how far is enough.
    private static double Period(GeneratingFunction function, double count, double excess, double theta, double exponent)
    {
        double above = double.PositiveInfinity, below = double.PositiveInfinity;
        for (double shift = theta / 256; shift <= 4 * theta; shift *= 4)
        {
            above = Math.Min(above, Distance(shift));
            below = shift <= theta ? Math.Min(below, Distance(-shift)) : below;
        }

        return Math.Max(above, below);

        double Distance(double shift) => (count * function.At(theta + shift) - (theta + shift) * excess - exponent + Depth) / Math.Abs(shift);
    }
}
