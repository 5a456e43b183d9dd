namespace CorrelationStats;

/// <summary>Chooses how to find each covariance in the <see cref="LagSum"/> of a correlator with two curves.</summary>
/// <remarks>
/// Most lags take <see cref="MehlerSeries"/>. Those that are too close for it take <see cref="PlackettIntegral"/> if
/// all of them together take only seconds, and otherwise the series with an estimate of its <see cref="HighOrders"/>.
/// </remarks>
internal sealed class ProductCovariances
{
    // The series stops where κⁿ is this small. It counts as exact if what it leaves out at its highest order cannot be
    // more than this share of the variance of one product.
    private const double Truncation = 1e-12;
    private const double Tolerance = 1e-11;

    // The highest order serves up to about κ = 0.85, in half a millisecond. With very many close lags it is lowered, to
    // keep the sum of the cubes of the orders within a second or two.
    private const int HighestOrder = 128;
    private const int HighestOrderAtLeast = 32;
    private const double MostSeriesWork = 6e9;

    // Some seconds, in the units of PlackettIntegral.Work.
    private const double MostIntegralWork = 2e8;

    private readonly Correlator _correlator;
    private readonly int _order;
    private readonly MehlerSeries _series;
    private readonly Dictionary<double, ProductExpansion> _expansions = [];
    private readonly PlackettIntegral _integral;
    private readonly HighOrders? _highOrders;

    /// <param name="correlator">It has two curves.</param>
    /// <param name="terms">Every pair of products that will be asked for.</param>
    /// <param name="mostIntegralWork">The limit on the exact integrals.</param>
    public ProductCovariances(
        Correlator correlator, IEnumerable<TwoProducts> terms, double mostIntegralWork = MostIntegralWork)
    {
        _correlator = correlator;
        (StepFunction x, StepFunction y) = (correlator.X!.Steps, correlator.Y!.Steps);
        List<TwoProducts> close = [.. terms.Where(products => OrderFor(products) > HighestOrderAtLeast)];
        int needed = close.Select(products => OrderFor(products)).DefaultIfEmpty(HighestOrderAtLeast).Max();
        double affordable = Math.Cbrt(MostSeriesWork / Math.Max(close.Count, 1));
        _order = Math.Clamp((int)Math.Min(needed, affordable), HighestOrderAtLeast, HighestOrder);
        _series = new(_order);
        _integral = new(x, y);
        double work = close.Where(products => IsTooClose(products)).Sum(products => _integral.Work(products));
        _highOrders = work > mostIntegralWork ? new(x, y, _order) : null;
    }

    public double Of(TwoProducts products)
    {
        bool isTooClose = IsTooClose(products);
        if (isTooClose && _highOrders is null)
        {
            return _integral.Covariance(products);
        }

        (ProductExpansion a, ProductExpansion b) = (Expansion(products.RhoA), Expansion(products.RhoB));
        double covariance = _series.Covariance(a, b, products, Math.Min(OrderFor(products), _order));
        return isTooClose ? covariance + _highOrders!.Covariance(a, b, products) : covariance;
    }

    // 0 for products that are independent. Any others need order 2, whose sum over endless lags is the slowest.
    private static int OrderFor(in TwoProducts products) => products.Closeness switch
    {
        0 => 0,
        1 => int.MaxValue,
        double closeness => (int)Math.Clamp(Math.Log(Truncation) / Math.Log(closeness), 2, int.MaxValue),
    };

    private bool IsTooClose(in TwoProducts products)
    {
        if (OrderFor(products) <= _order)
        {
            return false;
        }

        double leftOut = Expansion(products.RhoA).VarianceLeftOut * Expansion(products.RhoB).VarianceLeftOut;
        double bound = Math.Pow(products.Closeness, _order + 1) * Math.Sqrt(leftOut);
        return bound > Tolerance * _correlator.Model.VarianceAtZero;
    }

    private ProductExpansion Expansion(double rho)
    {
        if (!_expansions.TryGetValue(rho, out ProductExpansion? expansion))
        {
            expansion = new(_correlator, rho, _order);
            _expansions[rho] = expansion;
        }

        return expansion;
    }
}
