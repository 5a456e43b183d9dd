using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>∫ P₂(h, k; r) dr at one corner (h, k) of the grid, over part of 0 ≤ r ≤ 1.</summary>
/// <remarks>
/// This is the integral in Gwinn (2004), eq. 27. With d = (h − k)/2, m = (h + k)/2 and t = √((1 − r)/(1 + r)), the
/// integrand is
/// <code>
/// exp(−(1 + t²)(d²/t² + m²)/2) / (π(1 + t²)) dt.
/// </code>
/// It has no singularity, and nothing in its exponent cancels. Each integral is good relative to its own size.
/// For negative r, change the sign of k. Our own because Math.NET has no bivariate normal integral.
/// </remarks>
internal static class CornerIntegral
{
    // The expansion about r = 1 gains a factor t² with each term, and alternates like the series of exp(−m²t²/2).
    // Within these limits on t and m·t it converges well inside the cap on its terms, and cancels little.
    private const double LargestT = 0.42;
    private const double LargestMt = 2;
    private const int MaxTerms = 48;

    // Relative to its own size, the expansion magnifies rounding by about (d/t)²·exp(d(1 + m)). These limit the two
    // factors. Past them the integrand dies away quickly, which suits the quadrature.
    private const double LargestDOverT = 3;
    private const double LargestLogMagnification = 2;

    // Subtracting a part that is less than this share of the whole loses at most one digit.
    private const double LargestShareToSubtract = 0.9;

    // A term this small beside its sum is a tenth of an ulp.
    private const double Negligible = 1e-17;

    // One Gauss–Legendre panel must resolve the factor t/(1 + t²), the curvature of the exponent, and its slope. So its
    // width in u is limited outright, in units of the scale that the curvature sets, and in e-folds of the integrand.
    private const double WidestPanel = 0.7;
    private const double PeakWidthsPerPanel = 1.8;
    private const double EFoldsPerPanel = 9;

    // Only a safeguard: the slowest integrand, which falls as e⁻ᵘ, is negligible after 60 panels.
    private const int MaxPanels = 200;

    // Multiplying is quicker than dividing.
    private static readonly double[] s_reciprocals = [.. Enumerable.Range(0, 2 * MaxTerms + 2).Select(n => 1.0 / n)];

    /// <summary>t at r = |ρ|: the tangent of half the angle acos |ρ|, which keeps its digits as |ρ| nears 1.</summary>
    public static double HalfTangent(double rho) => Math.Sqrt((1 - Math.Abs(rho)) / (1 + Math.Abs(rho)));

    /// <summary>The integral from 0 to 1, which is P(Z > max(h, k))·P(Z &lt; min(h, k)).</summary>
    public static double Whole(double h, double k) =>
        StandardNormal.UpperTail(Math.Max(h, k)) * StandardNormal.UpperTail(-Math.Min(h, k));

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

        // The expansion covers t from 0 up to here, and the quadrature whatever lies beyond.
        double expansionEnd = Math.Min(LargestT, LargestMt / m);
        if (d * (1 + m) > LargestLogMagnification || d > LargestDOverT * Math.Min(t, expansionEnd))
        {
            return Quadrature(d, m, -Math.Log(t), double.PositiveInfinity);
        }

        return t <= expansionEnd
            ? Expansion(d, m, t)
            : Expansion(d, m, expansionEnd) + Quadrature(d, m, -Math.Log(t), -Math.Log(expansionEnd));
    }

    /// <summary>As <see cref="ToOne"/>, but quicker, and good only relative to its value at h = k.</summary>
    public static double ToOneNearDiagonal(double h, double k, double t)
    {
        double d = Math.Abs(h - k) / 2, m = Math.Abs(h + k) / 2;
        return t <= LargestT && m * t <= LargestMt ? Expansion(d, m, t) : ToOne(h, k, t);
    }

    /// <summary>Both parts of <see cref="Whole"/>, split at ρ in [0, 1].</summary>
    public static (double FromZero, double ToOne) Split(double h, double k, double rho)
    {
        double whole = Whole(h, k), t = HalfTangent(rho);
        if (whole == 0)
        {
            return (0, 0);
        }

        // Integrate over the shorter side. The other part follows by subtraction, unless it is much the smaller.
        if (t <= LargestT)
        {
            double upper = ToOne(h, k, t);
            return (upper < LargestShareToSubtract * whole ? whole - upper : FromZero(h, k, rho), upper);
        }

        double lower = FromZero(h, k, rho);
        return (lower, lower < LargestShareToSubtract * whole ? whole - lower : ToOne(h, k, t));
    }

    // The integral from 0 to t. The factor exp(−d²/2t²) rises too steeply for a power series, so only the smooth factor
    // exp(−m²t²/2)/(1 + t²) is expanded, as Σ aₙ·t²ⁿ. With z = d/t, each power then integrates exactly:
    //   ∫ t²ⁿ·exp(−d²/2t²) dt = t²ⁿ⁺¹·exp(−z²/2)·Iₙ,  I₀ = 1 − z·M(z),  Iₙ = (1 − z²·Iₙ₋₁)/(2n + 1),
    // where M is Mills' ratio.
    private static double Expansion(double d, double m, double t)
    {
        double z = d / t;
        double zSquared = z * z, tSquared = t * t;
        double scale = Math.Exp(-0.5 * (zSquared + d * d + m * m));
        if (scale == 0)
        {
            return 0;
        }

        double exponent = -0.5 * m * m * tSquared;
        double exponentialTerm = 1; // exponentⁿ/n!
        double term = 1; // aₙ·t²ⁿ
        double integral = 1 - z * MillsRatio.At(z); // Iₙ
        double sum = integral;
        for (int n = 1; n <= MaxTerms && Math.Abs(term) > Negligible; n++)
        {
            exponentialTerm *= exponent * s_reciprocals[n];
            term = exponentialTerm - tSquared * term;
            integral = (1 - zSquared * integral) * s_reciprocals[2 * n + 1];
            sum += term * integral;
        }

        return Constants.InvPi * t * scale * sum;
    }

    // The integral over a range of u = −ln t = atanh r. In u the integrand is log-concave, with its exponent largest at
    // e²ᵘ = |m/d|. So panels are laid outwards from that peak until they add nothing.
    private static double Quadrature(double d, double m, double from, double to)
    {
        double peak;
        if (d == 0)
        {
            // The exponent rises all the way, unless it is constant; then the falling factor t decides.
            peak = m == 0 ? from : to;
        }
        else
        {
            peak = Math.Clamp(0.5 * Math.Log(Math.Abs(m / d)), from, to);
        }

        return SumPanels(d * d, m * m, peak, from) + SumPanels(d * d, m * m, peak, to);
    }

    private static double SumPanels(double dSquared, double mSquared, double u, double end)
    {
        double sum = 0;
        for (int panel = 0; panel < MaxPanels && u != end; panel++)
        {
            double width = PanelWidth(dSquared, mSquared, u);
            double next = end > u ? Math.Min(u + width, end) : Math.Max(u - width, end);
            double part = Panel(dSquared, mSquared, u, next - u);
            sum += part;
            u = next;
            if (part <= Negligible * sum)
            {
                break;
            }
        }

        return sum;
    }

    // The exponent is a constant less (d²·e²ᵘ + m²·e⁻²ᵘ)/2. The sum of those two terms sets its curvature, and their
    // difference its slope.
    private static double PanelWidth(double dSquared, double mSquared, double u)
    {
        double growth = Math.Exp(2 * u);
        double rising = dSquared * growth, falling = mSquared / growth;
        double byCurvature = PeakWidthsPerPanel / Math.Sqrt(rising + falling);
        double bySlope = EFoldsPerPanel / Math.Abs(rising - falling);
        return Math.Min(WidestPanel, Math.Min(byCurvature, bySlope));
    }

    // One Gauss–Legendre panel in u, where |dt| = t·du. A negative width runs downwards from the start.
    private static double Panel(double dSquared, double mSquared, double start, double width)
    {
        Vector<double> sum = default, one = Vector<double>.One;
        for (int i = 0; i < GaussLegendre.Points; i += Vector<double>.Count)
        {
            Vector<double> nodes = new(GaussLegendre.Nodes[i..]);
            Vector<double> t = Vector.Exp(new Vector<double>(-start) - width * nodes);
            Vector<double> tSquared = t * t;
            Vector<double> exponent =
                -0.5 * (one + tSquared) * (new Vector<double>(dSquared) / tSquared + new Vector<double>(mSquared));
            sum += new Vector<double>(GaussLegendre.Weights[i..]) * Vector.Exp(exponent) * t / (one + tSquared);
        }

        return Constants.InvPi * Math.Abs(width) * Vector.Sum(sum);
    }
}
