namespace CorrelationStats;

/// <summary>
/// The products fᵖ(x)·g^q(y) of two quantized real inputs, each as a Hermite series in two variables.
/// </summary>
/// <remarks>
/// <para>
/// The variables are x and w = (y − ρ·x)/r, with r = √(1 − ρ²), which are independent. The coefficients are
/// Hⱼₖ = ⟨fᵖ·g^q·hⱼ(x)·hₖ(w)⟩ with hₙ = Heₙ/√n!, for j + k up to an order. Products of degree p + q = 4 have only their
/// mean, H₀₀. The derivatives of Υ = ⟨f·g⟩ follow from its second order, by integrating by parts.
/// </para>
/// <para>The caller lends the memory, so nothing is allocated.</para>
/// </remarks>
internal readonly ref struct PairSeries
{
    /// <summary>The lowest order, which the derivatives need.</summary>
    public const int LowestOrder = 2;

    // The pairs (p, q) of degree 0 to 3 each have a series, and the five of degree 4 a mean.
    private const int SeriesCount = 10, MeanCount = 5;

    private readonly Span<double> _storage;

    /// <summary>
    /// Works out the terms that involve both inputs. <see cref="AddSingleInputs"/> supplies the rest.
    /// </summary>
    /// <param name="f">The curve of x.</param>
    /// <param name="g">The curve of y.</param>
    /// <param name="rho">In [−1, 1]. At ±1 there are means but no derivatives.</param>
    /// <param name="order">
    /// From <see cref="LowestOrder"/> to 255; for single inputs, to <see cref="InputSeries.Order"/>.
    /// </param>
    /// <param name="widths">The accuracy.</param>
    /// <param name="storage">As many zeros as <see cref="StorageLength"/> asks for.</param>
    public PairSeries(
        ScaledCurve f, ScaledCurve g, double rho, int order, PanelWidths widths, Span<double> storage)
        : this(rho, order, f.IsAntisymmetric && g.IsAntisymmetric, storage)
    {
        // Changing the sign of y makes ρ positive, and changes the sign of w.
        PairQuadrature.Integrate(f, rho < 0 ? g.Mirrored : g, this, widths);
        if (rho < 0)
        {
            MirrorW(Of(1, 1));
            MirrorW(Of(2, 1));
            MirrorW(Of(1, 2));
        }

        if (IsAntisymmetric)
        {
            foreach (ref double half in storage)
            {
                half *= 2;
            }
        }
    }

    private PairSeries(double rho, int order, bool isAntisymmetric, Span<double> storage)
    {
        Rho = rho;
        Scatter = Math.Sqrt((1 - rho) * (1 + rho));
        Order = order;
        IsAntisymmetric = isAntisymmetric;
        _storage = storage;
    }

    public double Rho { get; }

    /// <summary>r, the standard deviation of y given x.</summary>
    public double Scatter { get; }

    /// <summary>The highest j + k.</summary>
    public int Order { get; }

    /// <summary>Whether both curves are antisymmetric.</summary>
    public bool IsAntisymmetric { get; }

    /// <summary>Υ and its derivatives.</summary>
    public MeanResponse Response
    {
        get
        {
            Span<double> product = Of(1, 1);
            double twiceInX = Math.Sqrt(2) * product[Index(2, 0)];
            double twiceInW = Math.Sqrt(2) * product[Index(0, 2)];
            double mixed = product[Index(1, 1)] / Scatter;
            return new(
                Mean: product[0],
                ByRho: mixed - Rho * twiceInW / (Scatter * Scatter),
                ByLogSigmaX: twiceInX - Rho * mixed,
                ByLogSigmaY: twiceInW + Rho * mixed);
        }
    }

    /// <summary>The series of order 0 for a weak ρ, from ⟨fᵖ·g^q⟩ = Σ cₙ(fᵖ)·cₙ(g^q)·ρⁿ.</summary>
    public static PairSeries MeansOnly(InputSeries x, InputSeries y, double rho, Span<double> storage)
    {
        var series = new PairSeries(rho, order: 0, x.Curve.IsAntisymmetric && y.Curve.IsAntisymmetric, storage);
        series.AddSingleInputs(x, y);
        for (int p = 1; p <= InputSeries.Powers; p++)
        {
            for (int q = 1; p + q <= InputSeries.Powers + 1; q++)
            {
                ReadOnlySpan<double> f = x.Of(p), g = y.Of(q);
                double mean = 0;
                for (int n = InputSeries.Order; n >= 0; n--)
                {
                    mean = mean * rho + f[n] * g[n];
                }

                series.Of(p, q)[0] = mean;
            }
        }

        return series;
    }

    public static int StorageLength(int order) => SeriesCount * Index(order + 1, 0) + MeanCount;

    /// <summary>Where Hⱼₖ stands in a series: by j + k, and within each such order by k.</summary>
    public static int Index(int j, int k) => (j + k) * (j + k + 1) / 2 + k;

    /// <summary>The series of fᵖ·g^q, which starts with its mean.</summary>
    public Span<double> Of(int p, int q)
    {
        int length = Index(Order + 1, 0);
        return p + q > InputSeries.Powers
            ? _storage.Slice(SeriesCount * length + q, 1)
            : _storage.Slice(Index(p, q) * length, length);
    }

    /// <summary>Fills in the powers of f alone and of g alone, from their series in one variable.</summary>
    /// <remarks>Those of g use hₙ(ρ·x + r·w) = Σ √(n!/(j!·k!))·ρʲ·rᵏ·hⱼ(x)·hₖ(w), over j + k = n.</remarks>
    public void AddSingleInputs(InputSeries x, InputSeries y)
    {
        // The series of the constant 1 is not needed until last, so meanwhile it holds the factors of that sum.
        Span<double> factors = Of(0, 0);
        factors[0] = 1;
        for (int n = 1; n <= Order; n++)
        {
            factors[Index(n, 0)] = Rho * factors[Index(n - 1, 0)];
            for (int k = 1; k <= n; k++)
            {
                factors[Index(n - k, k)] = Scatter * Math.Sqrt((double)n / k) * factors[Index(n - k, k - 1)];
            }
        }

        for (int power = 1; power <= InputSeries.Powers; power++)
        {
            ReadOnlySpan<double> ofX = x.Of(power), ofY = y.Of(power);
            Span<double> f = Of(power, 0), g = Of(0, power);
            for (int n = 0, index = 0; n <= Order; n++)
            {
                f[index] = ofX[n];
                for (int k = 0; k <= n; k++, index++)
                {
                    g[index] = ofY[n] * factors[index];
                }
            }
        }

        factors[1..].Clear();
        Of(4, 0)[0] = x.Mean(4);
        Of(0, 4)[0] = y.Mean(4);
    }

    private void MirrorW(Span<double> series)
    {
        for (int k = 1; k <= Order; k += 2)
        {
            for (int j = 0; j + k <= Order; j++)
            {
                series[Index(j, k)] *= -1;
            }
        }
    }
}
