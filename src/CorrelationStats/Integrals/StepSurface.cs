namespace CorrelationStats;

/// <summary>The mean, at any ρ, of a function T(x, y) that is constant on each rectangle of a grid.</summary>
/// <remarks>
/// Only the mixed jump of T at each corner responds to ρ. Moderate ρ takes the Hermite series; larger ρ works back from
/// the finite sum at ρ = ±1. Where either would cancel, as for inputs far too weak for their thresholds, each corner is
/// integrated by itself.
/// </remarks>
internal abstract class StepSurface
{
    // The slow, careful routes visit every corner, which stays prompt up to this many.
    private const int CarefulCorners = 256 * 256;

    // Cancellation by more than this factor would put the thirteenth digit at risk.
    private const double Cancellation = 64;

    // Corners further than this many t from the diagonal hold less than e⁻⁴⁵ of those on it.
    private const double Band = 19;

    private readonly DiagonalSum?[] _limits = new DiagonalSum?[2];
    private double[] _packed = [];

    protected StepSurface(double[] xThresholds, double[] yThresholds)
    {
        (XThresholds, YThresholds) = (xThresholds, yThresholds);
        Corners = xThresholds.Length * yThresholds.Length;

        // The series costs levels/(1 − ρ) once, and the band about the diagonal levels²·√(1 − ρ) each time.
        SeriesLimit = Corners <= 64 ? 0.97 : Corners <= 4 * CarefulCorners ? 0.99 : 0.999;
    }

    public double[] XThresholds { get; }

    public double[] YThresholds { get; }

    public int Corners { get; }

    public bool AllowsCarefulRoute => Corners <= CarefulCorners;

    /// <summary>The largest |ρ| at which the series is used.</summary>
    public double SeriesLimit { get; }

    public Powers Powers { get; protected init; }

    public double MeanAtZero { get; protected init; }

    public double VarianceAtZero { get; protected init; }

    /// <summary>A bound on the size of the series' coefficients taken together.</summary>
    public double Scale { get; protected init; }

    /// <summary>T in one cell.</summary>
    public abstract double Value(int x, int y);

    /// <summary>The mixed jump of T at one corner.</summary>
    public abstract double Jump(int x, int y);

    /// <summary>The coefficients of ρ⁰ … ρ^order in the mean.</summary>
    public abstract double[] Coefficients(int order);

    public double Mean(double rho, double floor = 0)
    {
        if (Math.Abs(rho) == 1)
        {
            return Limit(rho).Mean;
        }

        double mean = MeanAtZero + Signal(rho, floor);
        return Math.Abs(MeanAtZero) > Cancellation * Math.Abs(mean) && AllowsCarefulRoute ? MeanByCells(Cells(rho)) : mean;
    }

    /// <summary>The mean less its value at ρ = 0, good relative to the larger of itself and <paramref name="floor"/>.</summary>
    public double Signal(double rho, double floor = 0)
    {
        if (rho == 0 || Powers == Powers.None)
        {
            return 0;
        }

        bool bySeries = Math.Abs(rho) <= SeriesLimit;
        double signal = bySeries ? SumSeries(rho) : Limit(rho).Signal - Gap(rho);
        double size = Scale * (Powers == Powers.Even ? rho * rho : Math.Abs(rho));
        if (size > Cancellation * Math.Max(Math.Abs(signal), floor) && AllowsCarefulRoute)
        {
            (double careful, double carefulSize) = SignalByCorners(rho);
            return carefulSize < size ? careful : signal;
        }

        return signal;
    }

    /// <summary>The mean at the nearer of ρ = ±1 less the mean at ρ.</summary>
    public double Gap(double rho) => Gap(rho < 0 ? -1 : 1, CornerIntegral.HalfTangent(rho));

    /// <summary>The same, from the sign of ρ and its <see cref="CornerIntegral.HalfTangent"/>.</summary>
    public double Gap(int sign, double t)
    {
        if (t == 0 || Powers == Powers.None)
        {
            return 0;
        }

        CompensatedSum sum = default;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = sign * XThresholds[i];
            (int first, int end) = NearDiagonal(h, t);
            for (int j = first; j < end; j++)
            {
                sum.Add(Jump(i, j) * CornerIntegral.ToOneNearDiagonal(h, YThresholds[j], t));
            }
        }

        return sign * sum.Value;
    }

    /// <summary>dΥ/dρ.</summary>
    public double Slope(double rho)
    {
        if (Powers == Powers.None || (rho == 0 && Powers == Powers.Even))
        {
            return 0;
        }

        bool nearLimit = Math.Abs(rho) > SeriesLimit;
        if (!nearLimit && (!AllowsCarefulRoute || (Powers == Powers.Even && Math.Abs(rho) < 0.1)))
        {
            return SlopeBySeries(rho);
        }

        bool atLimit = Math.Abs(rho) == 1;
        CompensatedSum sum = default;
        double size = 0;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = XThresholds[i];
            (int first, int end) = AllowsCarefulRoute ? (0, YThresholds.Length) : NearDiagonal(Math.Sign(rho) * h, CornerIntegral.HalfTangent(rho));
            for (int j = first; j < end; j++)
            {
                double k = YThresholds[j];
                double term = Jump(i, j) * (!atLimit ? Math.Exp(-BivariateNormal.Exponent(h, k, rho)) : k == rho * h ? StandardNormal.Density(h) : 0);
                sum.Add(term);
                size += Math.Abs(term);
            }
        }

        // At the limit only shared thresholds are left, and each is infinite.
        return atLimit && Math.Abs(sum.Value) <= 1e-15 * size ? 0 : sum.Value / BivariateNormal.Normalization(rho);
    }

    /// <summary>The finite sums at the nearer of ρ = ±1.</summary>
    public DiagonalSum Limit(double rho) => _limits[rho < 0 ? 0 : 1] ??= SumDiagonal(rho < 0 ? -1 : 1);

    public double[,] Cells(double rho) => BivariateNormal.CellProbabilities(XThresholds, YThresholds, rho);

    /// <summary>T less the parts that depend on x or y alone.</summary>
    protected abstract double Interaction(int x, int y);

    private DiagonalSum SumDiagonal(int sign)
    {
        DiagonalCell[] cells = Grid.Diagonal(XThresholds, YThresholds, sign);
        double[] probabilities = Array.ConvertAll(cells, cell => cell.Probability), values = Array.ConvertAll(cells, cell => Value(cell.X, cell.Y));
        double mean = Sums.Expectation(probabilities, values);
        double[] interactions = Array.ConvertAll(cells, cell => Interaction(cell.X, cell.Y));
        double signal = Sums.Expectation(probabilities, interactions);

        // The plain sum cancels when one input is nearly constant and the other has zero mean.
        bool cancels = Size(values) > 4 * (Math.Abs(MeanAtZero) + Size(interactions));
        return new(cells, cancels ? MeanAtZero + signal : mean, signal, Sums.Variance(probabilities, values, mean));

        double Size(double[] terms) => Sums.Dot(probabilities, Array.ConvertAll(terms, Math.Abs));
    }

    private (int First, int End) NearDiagonal(double h, double t) =>
        (Grid.CountUpTo(YThresholds, Math.BitDecrement(h - Band * t)), Grid.CountUpTo(YThresholds, h + Band * t));

    // The tail past n terms is below Scale·|ρ|ⁿ, and e⁻³⁹ is a tenth of an ulp.
    private static int TermsFor(double x) => (int)(-39 / Math.Log(Math.Abs(x))) + 1;

    private double SumSeries(double rho)
    {
        double x = Powers == Powers.All ? rho : rho * rho;
        int terms = (TermsFor(x) + Polynomial.Block - 1) / Polynomial.Block * Polynomial.Block;
        return (Powers == Powers.Even ? x : rho) * Polynomial.HornerInBlocks(Packed(terms), x);
    }

    private double SlopeBySeries(double rho)
    {
        (int first, int stride) = Layout();
        double x = stride == 1 ? rho : rho * rho, sum = 0;
        ReadOnlySpan<double> packed = Packed(TermsFor(x) * 5 / 4 + 1);
        for (int i = packed.Length - 1; i >= 0; i--)
        {
            sum = sum * x + (first + stride * i) * packed[i];
        }

        return first == 1 ? sum : rho * sum;
    }

    private (int First, int Stride) Layout() => (Powers == Powers.Even ? 2 : 1, Powers == Powers.All ? 1 : 2);

    // The coefficients that symmetry does not make zero. Threads may race to extend them; each stores the same values.
    private ReadOnlySpan<double> Packed(int terms)
    {
        double[] packed = _packed;
        if (packed.Length < terms)
        {
            (int first, int stride) = Layout();
            packed = new double[Math.Max(terms, 2 * packed.Length)];
            double[] all = Coefficients(first + stride * (packed.Length - 1));
            for (int i = 0; i < packed.Length; i++)
            {
                packed[i] = all[first + stride * i];
            }

            _packed = packed;
        }

        return packed.AsSpan(0, terms);
    }

    private (double Signal, double Size) SignalByCorners(double rho)
    {
        int sign = Math.Sign(rho);
        CompensatedSum sum = default;
        double size = 0;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            for (int j = 0; j < YThresholds.Length; j++)
            {
                double term = Jump(i, j) * CornerIntegral.FromZero(sign * XThresholds[i], YThresholds[j], Math.Abs(rho));
                sum.Add(term);
                size += Math.Abs(term);
            }
        }

        return (sign * sum.Value, size);
    }

    private double MeanByCells(double[,] cells)
    {
        CompensatedSum sum = default;
        for (int i = 0; i <= XThresholds.Length; i++)
        {
            for (int j = 0; j <= YThresholds.Length; j++)
            {
                sum.Add(cells[i, j] * Value(i, j));
            }
        }

        return sum.Value;
    }
}

/// <summary>The cells met at ρ = 1 or ρ = −1, and the moments of T there.</summary>
internal sealed record DiagonalSum(DiagonalCell[] Cells, double Mean, double Signal, double Variance);
