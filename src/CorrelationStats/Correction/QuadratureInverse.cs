namespace CorrelationStats;

/// <summary>
/// Inverts Υ for one strong baseline by <see cref="PairQuadrature"/>, with nothing prepared or allocated.
/// </summary>
/// <remarks>
/// Both curves must be monotone. Each trial costs the same at any ρ: some microseconds for four levels, and
/// about a hundred for 256. The gap Υ(±1) − Υ(ρ) is close to a power of the distance 1 − |ρ|, so Newton's method on
/// their logarithms needs only three or four trials. The result has the accuracy of <see cref="ExactInverse"/>, in
/// absolute terms.
/// </remarks>
internal readonly struct QuadratureInverse(ScaledCurve x, ScaledCurve y, bool oddPart)
{
    // Newton's method squares a relative step. It stops when that leaves this error in ρ.
    private const double Tolerance = 1e-13;

    // A gap is the difference of two sums, and is not known to better than this share of them.
    private const double Rounding = 4e-16;

    // A change of Υ by this share of Υ′(0) moves ρ by far less than its promised accuracy, even where Υ is flat.
    private const double Negligible = 1e-14;

    // The first steps need only the quick quadrature. It is too coarse to bracket the root, so they do not try to.
    private const int RoughSteps = 2;

    // Enough for bisection alone.
    private const int MaxSteps = 64;

    /// <summary>The ρ that gives a mean, and whether the mean lay past the attainable range.</summary>
    /// <param name="mean">One part of the mean product; not NaN.</param>
    /// <param name="meanAtZero">That part at ρ = 0.</param>
    /// <param name="slopeAtZero">Υ′(0).</param>
    /// <param name="rounding">The relative precision of the mean.</param>
    public (double Rho, bool IsPast) Solve(double mean, double meanAtZero, double slopeAtZero, double rounding)
    {
        // The gap and the range are taken towards the limit, so that both are positive.
        int outwards = mean < meanAtZero ? -1 : 1;
        int sign = outwards * Math.Sign(slopeAtZero);
        double limit = At(sign, PanelWidths.Precise(x, y)).Mean;
        double size = Math.Max(Math.Abs(limit), Math.Abs(meanAtZero));
        double target = outwards * (limit - mean);
        double resolution = Math.Max(Rounding * size, Negligible * Math.Abs(slopeAtZero));
        if (target <= resolution)
        {
            return (sign, Saturation.IsPastLimit(-target, size, rounding));
        }

        // The first guess takes Υ as straight.
        double low = UnitDisc.Ulp, high = 1;
        double distance = Math.Clamp(target / Math.Abs(limit - meanAtZero), low, high);
        for (int i = 0; i < RoughSteps; i++)
        {
            MeanResponse trial = At(sign * (1 - distance), PanelWidths.Quick);
            double gap = outwards * (limit - trial.Mean);
            double next = distance * Math.Pow(target / gap, gap / (distance * Math.Abs(trial.ByRho)));
            distance = next >= low && next <= high ? next : distance;
        }

        for (int i = 0; i < MaxSteps && high - low > UnitDisc.Ulp; i++)
        {
            double magnitude = 1 - distance;
            distance = 1 - magnitude;
            MeanResponse trial = At(sign * magnitude, PanelWidths.Precise(x, y));
            double gap = outwards * (limit - trial.Mean);
            (low, high) = gap < target ? (distance, high) : (low, distance);

            double exponent = distance * Math.Abs(trial.ByRho) / gap;
            double step = Math.Log(target / gap) / exponent;
            double next = distance * Math.Exp(step);
            if (Math.Abs(gap - target) <= resolution)
            {
                break;
            }

            // Where Υ goes flat the exponent is large, and changes quickly. The step then leaves more behind it.
            bool isInside = next >= low && next <= high;
            distance = isInside ? next : Math.Sqrt(low * high);
            if (isInside && Math.Abs(step) < 1 && Math.Max(exponent, 1) * step * step * next <= Tolerance)
            {
                break;
            }
        }

        return (sign * (1 - distance), false);
    }

    private MeanResponse At(double rho, PanelWidths widths) => oddPart && !(x.IsAntisymmetric && y.IsAntisymmetric)
        ? MeanResponse.OddHalf(OfOneProduct(rho, widths), OfOneProduct(-rho, widths))
        : OfOneProduct(rho, widths);

    private MeanResponse OfOneProduct(double rho, PanelWidths widths)
    {
        const int Order = PairSeries.LowestOrder;
        Span<double> storage = stackalloc double[PairSeries.StorageLength(Order)];
        return new PairSeries(x, y, rho, Order, widths, storage).Response;
    }
}
