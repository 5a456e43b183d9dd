namespace CorrelationStats;

/// <summary>
/// The mean Υ(ρ) of a function T(x, y) that is constant on each cell of a grid, for unit normal x and y with
/// correlation ρ. With T = X̂·Ŷ it is Υ_XY, Gwinn (2004), eq. 25; with T = X̂²·Ŷ² it is Υ_X2Y2, eq. 30.
/// </summary>
/// <remarks>
/// A corner is a point (h, k) at which a threshold of x meets one of y. Its mixed jump J is the sum of T over the
/// cells to its upper right and lower left, less that over the other two. Only these jumps respond to ρ: by eq. 27,
/// <code>
/// Υ(ρ) = Υ(0) + Σ J·∫ P₂(h, k; r) dr, from r = 0 to ρ,
/// </code>
/// where P₂ is the bivariate normal density. The sum is called the signal, and is found in one of three ways.
/// <list type="bullet">
/// <item>Up to <see cref="SeriesLimit"/>, by its power series in ρ, which is the quickest.</item>
/// <item>Past that, by working back from ρ = ±1, where Υ is a finite sum.</item>
/// <item>Where either would cancel, as for inputs far too weak for their thresholds, corner by corner.</item>
/// </list>
/// </remarks>
internal abstract partial class StepSurface
{
    // The slow methods visit every corner, which takes little enough time for two eight-bit quantizers.
    private const int MaxCornersToVisit = 256 * 256;

    // Cancellation by more than this factor would put the thirteenth digit at risk.
    private const double MaxCancellation = 64;

    // An even Υ has a slope of order ρ, while each corner gives a term of order 1. Below this |ρ| those would cancel.
    private const double EvenSlopeSeriesLimit = 0.1;

    protected StepSurface(double[] xThresholds, double[] yThresholds)
    {
        XThresholds = xThresholds;
        YThresholds = yThresholds;
        Corners = xThresholds.Length * yThresholds.Length;

        // The series costs levels/(1 − ρ) once. Working back from ±1 costs levels²·√(1 − ρ) at every call. So the
        // more levels there are, the further the series is the better choice.
        SeriesLimit = Corners switch
        {
            <= 8 * 8 => 0.97,
            <= 512 * 512 => 0.99,
            _ => 0.999,
        };
    }

    /// <summary>The thresholds of x: finite, distinct and ascending.</summary>
    public double[] XThresholds { get; }

    /// <summary>The thresholds of y, likewise.</summary>
    public double[] YThresholds { get; }

    /// <summary>The number of corners.</summary>
    public int Corners { get; }

    /// <summary>Whether the grid is small enough for the slow methods that visit every corner or cell.</summary>
    public bool CanVisitEveryCorner => Corners <= MaxCornersToVisit;

    /// <summary>The largest |ρ| at which the series is used.</summary>
    public double SeriesLimit { get; }

    /// <summary>The powers of ρ that the symmetry of T allows in the signal.</summary>
    public Powers Powers { get; protected init; }

    /// <summary>Υ(0), the mean of T for independent inputs.</summary>
    public double MeanAtZero { get; protected init; }

    /// <summary>The variance of T for independent inputs.</summary>
    public double VarianceAtZero { get; protected init; }

    /// <summary>The root mean square of <see cref="Interaction"/> at ρ = 0.</summary>
    /// <remarks>The magnitudes of the coefficients in the signal's power series add up to no more than this.</remarks>
    public double Scale { get; protected init; }

    /// <summary>T in the cell with the given levels.</summary>
    public abstract double Value(int x, int y);

    /// <summary>The mixed jump J at the corner where the given thresholds meet.</summary>
    public abstract double Jump(int x, int y);

    /// <summary>The coefficients of ρ⁰ … ρ^order in Υ.</summary>
    public abstract double[] Coefficients(int order);

    /// <summary>Υ(ρ). The floor is that of <see cref="Signal"/>.</summary>
    public double Mean(double rho, double floor = 0)
    {
        if (Math.Abs(rho) == 1)
        {
            return Limit(rho).Mean;
        }

        double mean = MeanAtZero + Signal(rho, floor);
        bool cancels = Math.Abs(MeanAtZero) > MaxCancellation * Math.Abs(mean);
        return cancels && CanVisitEveryCorner ? MeanByCells(rho) : mean;
    }

    /// <summary>Υ(ρ) − Υ(0), with an error that is small beside the larger of itself and the floor.</summary>
    /// <remarks>A caller that will add the signal to something larger gives that as the floor, to save time.</remarks>
    public double Signal(double rho, double floor = 0)
    {
        if (rho == 0 || Powers == Powers.None)
        {
            return 0;
        }

        // Past the series, Υ(ρ) − Υ(0) = [Υ(±1) − Υ(0)] − [Υ(±1) − Υ(ρ)]. Both methods are in the other parts of this
        // class, StepSurface.Series.cs and StepSurface.Limits.cs.
        double signal = Math.Abs(rho) <= SeriesLimit ? SignalBySeries(rho) : Limit(rho).Signal - DistanceToLimit(rho);

        // The rounding error of a sum is in proportion to the size of its terms.
        double sizeOfTerms = Scale * (Powers == Powers.Even ? rho * rho : Math.Abs(rho));
        bool cancels = sizeOfTerms > MaxCancellation * Math.Max(Math.Abs(signal), floor);
        if (cancels && CanVisitEveryCorner)
        {
            (double byCorners, double sizeOfCornerTerms) = SignalByCorners(rho);
            return sizeOfCornerTerms < sizeOfTerms ? byCorners : signal;
        }

        return signal;
    }

    /// <summary>dΥ/dρ. At ρ = ±1 it is either infinite or zero.</summary>
    public double Slope(double rho)
    {
        if (Powers == Powers.None || (rho == 0 && Powers == Powers.Even))
        {
            return 0;
        }

        bool cornersWouldCancel = Powers == Powers.Even && Math.Abs(rho) < EvenSlopeSeriesLimit;
        bool prefersSeries = !CanVisitEveryCorner || cornersWouldCancel;
        return prefersSeries && Math.Abs(rho) <= SeriesLimit ? SlopeBySeries(rho) : SlopeByCorners(rho);
    }

    /// <summary>The probability of each cell, indexed by the level of x and then that of y.</summary>
    public double[,] Cells(double rho) => BivariateNormal.CellProbabilities(XThresholds, YThresholds, rho);

    /// <summary>T in one cell, less the parts that depend on x alone or on y alone. Its mean is the signal.</summary>
    protected abstract double Interaction(int x, int y);

    // Υ = Σ probability·T. This is slow, but keeps its digits where the signal nearly cancels Υ(0).
    private double MeanByCells(double rho)
    {
        double[,] probabilities = Cells(rho);
        CompensatedSum sum = default;
        for (int i = 0; i <= XThresholds.Length; i++)
        {
            for (int j = 0; j <= YThresholds.Length; j++)
            {
                sum.Add(probabilities[i, j] * Value(i, j));
            }
        }

        return sum.Value;
    }

    // Σ J·∫ P₂ dr as it stands, and the sum of the magnitudes of its terms. Each integral is good relative to its own
    // size, however far out in the tails its corner lies. A negative ρ is made positive by mirroring x.
    private (double Signal, double SizeOfTerms) SignalByCorners(double rho)
    {
        int sign = Math.Sign(rho);
        CompensatedSum sum = default;
        double sizeOfTerms = 0;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = sign * XThresholds[i];
            for (int j = 0; j < YThresholds.Length; j++)
            {
                double term = Jump(i, j) * CornerIntegral.FromZero(h, YThresholds[j], Math.Abs(rho));
                sum.Add(term);
                sizeOfTerms += Math.Abs(term);
            }
        }

        return (sign * sum.Value, sizeOfTerms);
    }

    // dΥ/dρ = Σ J·P₂(h, k; ρ), which is Price's theorem. A large grid comes here only near ρ = ±1, where the corners
    // close to the diagonal are enough.
    // The factor 1/(2π·√(1 − ρ²)) of P₂, its normalization, is left out of the terms and applied to their sum.
    private double SlopeByCorners(double rho)
    {
        bool atLimit = Math.Abs(rho) == 1;
        CompensatedSum sum = default;
        double sizeOfTerms = 0;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = XThresholds[i];
            (int first, int end) = CanVisitEveryCorner
                ? (0, YThresholds.Length)
                : CornersNearDiagonal(Math.Sign(rho) * h, CornerIntegral.HalfTangent(rho));
            for (int j = first; j < end; j++)
            {
                double k = YThresholds[j];
                double density = atLimit ? DensityAtLimit(h, k, rho) : Math.Exp(-BivariateNormal.Exponent(h, k, rho));
                double term = Jump(i, j) * density;
                sum.Add(term);
                sizeOfTerms += Math.Abs(term);
            }
        }

        // At the limit the normalization is zero, so the slope is infinite unless the terms cancel.
        bool vanishes = atLimit && Math.Abs(sum.Value) <= Sums.RelativeRounding * sizeOfTerms;
        return vanishes ? 0 : sum.Value / BivariateNormal.Normalization(rho);

        // At ρ = ±1 only the corners on the line y = ρx count, each in proportion to the density of x.
        static double DensityAtLimit(double h, double k, double rho) => k == rho * h ? StandardNormal.Density(h) : 0;
    }
}
