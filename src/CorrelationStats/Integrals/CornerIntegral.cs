using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>∫ P₂(h, k; r) dr at one corner (h, k) of the grid, over part of 0 ≤ r ≤ 1.</summary>
/// <remarks>
/// With d = (h − k)/2, m = (h + k)/2 and t = √((1 − r)/(1 + r)), the integrand is exp(−(1 + t²)(d²/t² + m²)/2) / (π(1 + t²)) dt.
/// It has no singularity, and nothing in its exponent cancels. Each integral is good relative to its own size.
/// For negative r, change the sign of k. Our own because Math.NET has no bivariate normal integral.
/// </remarks>
internal static class CornerIntegral
{
    // The expansion about r = 1 gains a factor t² a term, and alternates like exp(−m²t²/2).
    private const double LargestT = 0.42;
    private const double LargestMt = 2;
    private const int MaxTerms = 48;
    private const int MaxPanels = 200;

    private static readonly double[] s_reciprocals = [.. Enumerable.Range(0, 2 * MaxTerms + 2).Select(n => 1.0 / n)];

    /// <summary>t at r = |ρ|: the tangent of half the angle acos |ρ|, which keeps its digits as |ρ| nears 1.</summary>
    public static double HalfTangent(double rho) => Math.Sqrt((1 - Math.Abs(rho)) / (1 + Math.Abs(rho)));

    /// <summary>The integral from 0 to 1.</summary>
    public static double Whole(double h, double k) => StandardNormal.UpperTail(Math.Max(h, k)) * StandardNormal.UpperTail(-Math.Min(h, k));

    /// <summary>The integral from 0 to ρ, for ρ in [0, 1].</summary>
    public static double FromZero(double h, double k, double rho) =>
        rho == 1 ? Whole(h, k) : Quadrature((h - k) / 2, (h + k) / 2, 0, Math.Atanh(rho));

    /// <summary>The integral up to 1 from the r whose <see cref="HalfTangent"/> is <paramref name="t"/>.</summary>
    public static double ToOne(double h, double k, double t)
    {
        double d = Math.Abs(h - k) / 2, m = Math.Abs(h + k) / 2;
        if (t == 0)
        {
            return 0;
        }

        // The expansion magnifies rounding by about (d/t)²·exp(d(1 + m)). Where that is large the integrand dies early.
        double cut = Math.Min(LargestT, LargestMt / m);
        if (d * (1 + m) > 2 || d > 3 * Math.Min(t, cut))
        {
            return Quadrature(d, m, -Math.Log(t), double.PositiveInfinity);
        }

        return t <= cut ? Expansion(d, m, t) : Expansion(d, m, cut) + Quadrature(d, m, -Math.Log(t), -Math.Log(cut));
    }

    /// <summary>As <see cref="ToOne"/>, but quicker, and good only relative to the value that it would have at h = k.</summary>
    public static double ToOneNearDiagonal(double h, double k, double t) =>
        t <= LargestT && Math.Abs(h + k) / 2 * t <= LargestMt ? Expansion(Math.Abs(h - k) / 2, Math.Abs(h + k) / 2, t) : ToOne(h, k, t);

    /// <summary>Both parts of <see cref="Whole"/>, split at ρ in [0, 1].</summary>
    public static (double FromZero, double ToOne) Split(double h, double k, double rho)
    {
        double whole = Whole(h, k), t = HalfTangent(rho);
        if (whole == 0)
        {
            return (0, 0);
        }

        // The part that is not much the smaller one follows by subtraction.
        if (t <= LargestT)
        {
            double upper = ToOne(h, k, t);
            return (upper < 0.9 * whole ? whole - upper : FromZero(h, k, rho), upper);
        }

        double lower = FromZero(h, k, rho);
        return (lower, lower < 0.9 * whole ? whole - lower : ToOne(h, k, t));
    }

    // Expands the smooth factor exp(−m²t²/2)/(1 + t²) in t², and integrates each power against the layer exp(−d²/2t²) exactly.
    private static double Expansion(double d, double m, double t)
    {
        double z = d / t, zz = z * z, tt = t * t, rate = -0.5 * m * m * tt;
        double scale = Math.Exp(-0.5 * (zz + d * d + m * m));
        if (scale == 0)
        {
            return 0;
        }

        double moment = 1 - z * MillsRatio.At(z), exponential = 1, coefficient = 1, sum = moment;
        for (int n = 1; n <= MaxTerms && Math.Abs(coefficient) > 1e-17; n++)
        {
            exponential *= rate * s_reciprocals[n];
            coefficient = exponential - tt * coefficient;
            moment = (1 - zz * moment) * s_reciprocals[2 * n + 1];
            sum += coefficient * moment;
        }

        return Constants.InvPi * t * scale * sum;
    }

    // In u = −ln t = atanh r the integrand is log-concave, so panels walk away from its peak until they add nothing.
    private static double Quadrature(double d, double m, double from, double to)
    {
        double peak = d == 0 ? (m == 0 ? from : to) : Math.Clamp(0.5 * Math.Log(Math.Abs(m / d)), from, to);
        return Walk(d * d, m * m, peak, from) + Walk(d * d, m * m, peak, to);
    }

    private static double Walk(double dd, double mm, double u, double end)
    {
        double sum = 0;
        for (int panel = 0; panel < MaxPanels && u != end; panel++)
        {
            double growth = Math.Exp(2 * u), rising = dd * growth, falling = mm / growth;
            double width = Math.Min(0.7, Math.Min(1.8 / Math.Sqrt(rising + falling), 9 / Math.Abs(rising - falling)));
            double next = end > u ? Math.Min(u + width, end) : Math.Max(u - width, end);
            double part = Panel(dd, mm, u, next - u);
            sum += part;
            u = next;
            if (part <= 1e-17 * sum)
            {
                break;
            }
        }

        return sum;
    }

    private static double Panel(double dd, double mm, double start, double width)
    {
        Vector<double> sum = default, one = Vector<double>.One;
        for (int i = 0; i < GaussLegendre.Points; i += Vector<double>.Count)
        {
            Vector<double> t = Vector.Exp(new Vector<double>(-start) - width * new Vector<double>(GaussLegendre.Nodes[i..])), tt = t * t;
            Vector<double> exponent = -0.5 * (one + tt) * (new Vector<double>(dd) / tt + new Vector<double>(mm));
            sum += new Vector<double>(GaussLegendre.Weights[i..]) * Vector.Exp(exponent) * t / (one + tt);
        }

        return Constants.InvPi * Math.Abs(width) * Vector.Sum(sum);
    }
}
