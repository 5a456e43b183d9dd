using System.Numerics;

namespace CorrelationStats;

/// <summary>The product x·y, which is ½(1 + ρ)·u² − ½(1 − ρ)·v² for independent unit normals u and v.</summary>
internal sealed class UnquantizedLaw(double rho) : ProductLaw
{
    // The integrand is analytic within about 0.3 of the path's parameter, so the trapezoid rule errs by exp(−2π·0.3/Step).
    private const double Step = 1.0 / 20;

    // The slowest integrand, for one product, falls as exp(−u/2).
    private const int MaxNodes = 1600;

    public override double Deviation => Math.Sqrt(1 + rho * rho);

    public override double Skewness => 2 * rho * (3 + rho * rho) / Math.Pow(1 + rho * rho, 1.5);

    public override double ExcessKurtosis => 6 * (1 + rho * rho * (6 + rho * rho)) / Math.Pow(1 + rho * rho, 2);

    public override ITail TailOfMean(double count, double mean) => new MeanTail(rho, count, Deviation / Math.Sqrt(count));

    public override double SmoothTail(double count, double excess) => Tail(rho, count, rho + excess / count, excess);

    private static double Tail(double rho, double count, double threshold, double excess) =>
        excess >= 0 ? UpperTail(rho, count, threshold, excess) : 1 - UpperTail(-rho, count, -threshold, -excess);

    // (1/2πi)·∫ exp(count·(K(z) − z·t)) dz/z, on a hyperbola through the saddlepoint that bends to where exp(−z·t) decays.
    private static double UpperTail(double rho, double count, double threshold, double excess)
    {
        double a = 1 + rho, b = 1 - rho;
        if (threshold > 1000 * a || (a == 0 && threshold == 0))
        {
            return 0;
        }

        double saddle = Math.Exp(Root.Find(LogSlope, -40, a > 0 ? Math.Log((1 - 1e-6) / a) : 690, tolerance: 1e-9));
        double peak = Exponent(saddle).Real, rising = a * saddle / (1 - a * saddle), falling = b * saddle / (1 + b * saddle);
        double width = 1 / Math.Sqrt(1 + count / 2 * (rising * rising + falling * falling)), bend = threshold < 0 ? -0.5 : 0.5, sum = 0.5;
        for (int k = 1; k <= MaxNodes && peak > -745; k++)
        {
            double sinh = Math.Sinh(k * Step), cosh = Math.Cosh(k * Step);
            Complex z = new(1 + width * bend * (cosh - 1), width * sinh);
            Complex term = Complex.Exp(Exponent(saddle * z) - peak) * new Complex(cosh, -bend * sinh) / z;
            if (!(term.Magnitude > 1e-17))
            {
                break;
            }

            sum += term.Real;
        }

        return Math.Exp(peak) * (sum * width * Step / Math.PI);

        double LogSlope(double log)
        {
            double z = Math.Exp(log);
            return Math.Asinh(count * z * (a / 2 / (1 - a * z) - b / 2 / (1 + b * z) - threshold) - 1);
        }

        // Near 0 the linear terms cancel, and are taken out.
        Complex Exponent(Complex z) => z.Magnitude < 0.05
            ? -count / 2 * (Remainders.Log(-a * z) + Remainders.Log(b * z)) - z * excess
            : -count * ((Complex.Log(1 - a * z) + Complex.Log(1 + b * z)) / 2 + z * threshold);
    }

    private sealed class MeanTail(double rho, double count, double spread) : ITail
    {
        public bool IsExact => true;

        public double Above(double threshold) => Tail(rho, count, threshold, count * (threshold - rho));

        public double Threshold(double falseAlarm) =>
            Crossing.Real(threshold => Above(threshold) <= falseAlarm, rho + spread * StandardNormal.InverseUpperTail(falseAlarm), spread);
    }
}
