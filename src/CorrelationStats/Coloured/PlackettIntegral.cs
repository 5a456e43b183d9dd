using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The exact covariance of two quantized products, however closely they are correlated.</summary>
/// <remarks>
/// <para>
/// Multiply the four correlations between the products by s, so that the covariance is 0 at s = 0. By Plackett's
/// identity, its derivative by one correlation r holds those two inputs at their thresholds h and k:
/// </para>
/// <code>
/// ∂Cov/∂r = Σ jump(h)·jump(k)·P₂(h, k; r)·⟨product of the other two | h, k⟩
/// </code>
/// <para>
/// The last factor is the mean product of Gwinn (2004), eq. 27, for inputs that the two held ones have shifted and
/// narrowed. Both integrals run over Fisher's z = atanh r, in which every singularity lies equally far from the path.
/// The work grows as the fourth power of the levels. <see cref="CornerIntegral"/> gives the inner integral to more
/// digits, but one corner at a time, which is too slow for so many.
/// </para>
/// </remarks>
internal sealed class PlackettIntegral(StepFunction x, StepFunction y)
{
    // One Gauss–Legendre panel of this length in z gives eleven digits.
    private const double PanelLength = 1.6;

    // A correlation is taken no nearer 1 than this.
    private const double HighestCorrelation = 1 - 1e-14;

    // A term is left out if it lies this many σ, squared, from the centre: its density is then below 1e-12.
    private const double FarSquared = 54;

    // An input that the held ones determine is given this variance, so that its steps stay finite.
    private const double SmallestVariance = 1e-20;

    private readonly bool _isAntisymmetric = x.IsAntisymmetric && y.IsAntisymmetric;
    private readonly double _thresholds = Math.Max(Reached(x), Reached(y));

    /// <summary>About how many panels of the inner integral a covariance takes. Each is sixteen exponentials.</summary>
    public double Work(in TwoProducts products)
    {
        double innerPanels = Panels(FisherZ(Math.Max(Math.Abs(products.RhoA), Math.Abs(products.RhoB))));
        double outerNodes = GaussLegendre.Points * Panels(FisherZ(products.Closeness));
        return (_isAntisymmetric ? 2 : 4) * outerNodes * innerPanels * Math.Pow(_thresholds, 4);
    }

    public double Covariance(in TwoProducts products)
    {
        // s = tanh(z)/κ. No single correlation exceeds κ, but for rounding.
        double closeness = Math.Max(
            products.Closeness,
            Math.Max(Larger(products.Xx, products.Xy), Larger(products.Yx, products.Yy)));
        double end = FisherZ(closeness);
        int panels = Panels(end);
        double covariance = 0;
        for (int node = 0; node < panels * GaussLegendre.Points; node++)
        {
            (int panel, int point) = Math.DivRem(node, GaussLegendre.Points);
            double z = end * (panel + GaussLegendre.Nodes[point]) / panels;
            double s = Math.Tanh(z) / closeness;
            double step = end / panels * GaussLegendre.Weights[point] / (closeness * Math.Pow(Math.Cosh(z), 2));
            covariance += step * (
                HoldingFirstInputs(products, s, (x, y), (x, y))
                + HoldingFirstInputs(products.SwappedInB, s, (x, y), (y, x))
                + HoldingFirstInputs(products.SwappedInA, s, (y, x), (x, y))
                + HoldingFirstInputs(products.SwappedInA.SwappedInB, s, (y, x), (y, x)));
        }

        return covariance;
    }

    private static double Larger(double first, double second) => Math.Max(Math.Abs(first), Math.Abs(second));

    private static int Reached(StepFunction curve) => curve.Thresholds.Count(h => h * h < FarSquared);

    private static double FisherZ(double r) => Math.Atanh(Math.Clamp(r, -HighestCorrelation, HighestCorrelation));

    private static int Panels(double z) => Math.Max((int)Math.Ceiling(Math.Abs(z) / PanelLength), 1);

    // The thresholds of a curve in the σ of its shifted input, and the curve's mean.
    private static double Standardize(StepFunction curve, double centre, double sigma, Span<double> thresholds)
    {
        double mean = curve.Values[0];
        for (int i = 0; i < thresholds.Length; i++)
        {
            thresholds[i] = (curve.Thresholds[i] - centre) / sigma;
            mean += curve.Jumps[i] * StandardNormal.UpperTail(thresholds[i]);
        }

        return mean;
    }

    // Σ jump·jump·∫ P₂(h, k; r) dr from 0 to the correlation for which the panels were laid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOverCorners(
        ReadOnlySpan<double> h, double[] hJumps, ReadOnlySpan<double> k, double[] kJumps, ReadOnlySpan<Panel> panels)
    {
        double sum = 0;
        foreach (ref readonly Panel panel in panels)
        {
            SixteenDoubles densities = 0;
            for (int i = 0; i < h.Length; i++)
            {
                for (int j = 0; j < k.Length && h[i] * h[i] < FarSquared; j++)
                {
                    if (k[j] * k[j] < FarSquared)
                    {
                        double difference = h[i] - k[j], total = h[i] + k[j];
                        SixteenDoubles exponent =
                            difference * difference * panel.OfDifference + total * total * panel.OfSum;
                        densities += hJumps[i] * kJumps[j] * SixteenDoubles.Exp(exponent);
                    }
                }
            }

            sum += SixteenDoubles.Dot(densities, panel.Weights);
        }

        return sum;
    }

    // The part of dCov/ds that comes from the correlation of the first input of A with the first of B.
    private double HoldingFirstInputs(
        in TwoProducts products,
        double s,
        (StepFunction Held, StepFunction Free) a,
        (StepFunction Held, StepFunction Free) b)
    {
        if (products.Xx == 0)
        {
            return 0;
        }

        // The held inputs are h and r·h + q·t, where h and t are independent. Each free input follows both.
        double r = s * products.Xx, q = Math.Sqrt((1 - r) * (1 + r));
        double aByH = products.RhoA, aByT = (s * products.Yx - r * aByH) / q;
        double bByH = s * products.Xy, bByT = (products.RhoB - r * bByH) / q;
        double aSigma = Math.Sqrt(Math.Max((1 - aByH) * (1 + aByH) - aByT * aByT, SmallestVariance));
        double bSigma = Math.Sqrt(Math.Max((1 - bByH) * (1 + bByH) - bByT * bByT, SmallestVariance));
        double end = FisherZ((s * products.Yy - aByH * bByH - aByT * bByT) / (aSigma * bSigma));
        Span<Panel> panels = stackalloc Panel[Panels(end)];
        for (int i = 0; i < panels.Length; i++)
        {
            panels[i] = new(start: i * end / panels.Length, length: end / panels.Length);
        }

        Span<double> aSteps = stackalloc double[a.Free.Jumps.Length], bSteps = stackalloc double[b.Free.Jumps.Length];
        double sum = 0;
        for (int i = 0; i < a.Held.Jumps.Length; i++)
        {
            // For antisymmetric curves the terms with h > 0 stand also for their mirror images.
            double h = a.Held.Thresholds[i];
            int copies = _isAntisymmetric ? 1 + Math.Sign(h) : 1;
            for (int j = 0; j < b.Held.Jumps.Length && copies > 0; j++)
            {
                double t = (b.Held.Thresholds[j] - r * h) / q;
                if (h * h + t * t < FarSquared)
                {
                    double aMean = Standardize(a.Free, aByH * h + aByT * t, aSigma, aSteps);
                    double bMean = Standardize(b.Free, bByH * h + bByT * t, bSigma, bSteps);
                    double others = aMean * bMean + SumOverCorners(aSteps, a.Free.Jumps, bSteps, b.Free.Jumps, panels);
                    sum += copies * a.Held.Jumps[i] * b.Held.Jumps[j] * Math.Exp(-(h * h + t * t) / 2) * others;
                }
            }
        }

        return products.Xx * sum / (2 * Math.PI * q);
    }

    /// <summary>
    /// Sixteen nodes of ∫ P₂(h, k; r) dr = ∫ exp(−(h − k)²/4(1 − r) − (h + k)²/4(1 + r))/(2π·cosh z) dz.
    /// </summary>
    private readonly struct Panel
    {
        public Panel(double start, double length)
        {
            // With e = exp(−|z|), the two values of 1/(1 ± r) are (1 + e²)/2 and (1 + 1/e²)/2.
            SixteenDoubles e = SixteenDoubles.Exp(-1 * SixteenDoubles.Abs(start + length * PanelRule.Nodes));
            SixteenDoubles gentle = -0.125 * (1 + e * e), steep = gentle / (e * e);
            (OfDifference, OfSum) = length > 0 ? (steep, gentle) : (gentle, steep);
            Weights = length / Math.PI * PanelRule.Weights * e / (1 + e * e);
        }

        public SixteenDoubles OfDifference { get; }

        public SixteenDoubles OfSum { get; }

        public SixteenDoubles Weights { get; }
    }
}
