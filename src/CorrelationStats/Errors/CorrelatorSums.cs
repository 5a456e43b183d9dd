using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// The four sums that a correlator forms from complex samples of two curves: their means and their covariances.
/// </summary>
/// <remarks>
/// <para>With f₁ and f₂ for the quantized parts of x, and g₁ and g₂ for those of y, one sample adds</para>
/// <code>
/// real part  f₁·g₁ + f₂·g₂        power of x  f₁² + f₂²
/// imaginary  f₂·g₁ − f₁·g₂        power of y  g₁² + g₂²
/// </code>
/// <para>
/// A covariance of two of these needs means over all four inputs. Take the inputs in two pairs, A and B, each of one x
/// and the y with which it is more strongly correlated, and expand each pair in its <see cref="PairSeries"/>. The x of
/// either pair is then correlated only with the w of the other, by κ₁ or κ₂, and Mehler's formula gives
/// </para>
/// <code>
/// ⟨U(A)·V(B)⟩ = Σ κ₁ʲ·κ₂ᵏ·Hⱼₖ(U)·Hₖⱼ(V)
/// </code>
/// <para>
/// At ρ = a + ib with |a| ≥ |b|, |κ| = |b|/√(1 − a²). It is 0 for a real ρ and reaches 1 only on the unit circle. Even
/// there the sum converges, since the steps of the two pairs run in different directions.
/// </para>
/// </remarks>
internal readonly ref struct CorrelatorSums
{
    /// <summary>The index of each sum in <see cref="Covariance"/>.</summary>
    public const int RealSum = 0, ImaginarySum = 1, XPowerSum = 2, YPowerSum = 3, Count = 4;

    // The series stops where κⁿ is this small, or else at the highest order.
    private const double Truncation = 1e-11;

    // Past this many thresholds a curve is nearly smooth, so its series falls fast; each order also costs more.
    private const int FewThresholds = 32;
    private const int OrderForManyThresholds = 12;

    // Up to this real ρ the inputs' own series give every mean to 1e-12, and no quadrature is needed. That fails for an
    // input whose power comes from beyond about 3σ, since its coefficients then grow with their order.
    private const double WeakRho = 0.35;
    private const double LargestRarity = 9;

    // The two terms of each sum, by their sign and their powers of f₁, g₁, f₂ and g₂.
    private static readonly Term[] s_terms =
    [
        new(+1, 1, 1, 0, 0), new(+1, 0, 0, 1, 1),
        new(+1, 0, 1, 1, 0), new(-1, 1, 0, 0, 1),
        new(+1, 2, 0, 0, 0), new(+1, 0, 0, 2, 0),
        new(+1, 0, 2, 0, 0), new(+1, 0, 0, 0, 2),
    ];

    // Pair A holds y₁ and pair B holds y₂. If the imaginary part of ρ is the stronger, A holds x₂ and B holds x₁.
    private readonly PairSeries _a;
    private readonly PairSeries _b;
    private readonly bool _isCrossed;

    // κ₁ = ⟨x of A·w of B⟩. κ₂ is the same if the pairs are crossed, and its negative if not.
    private readonly double _kappa;

    /// <param name="x">The first input.</param>
    /// <param name="y">The second input, the one that is conjugated.</param>
    /// <param name="rho">In the unit disc. With a part of ±1, only the means hold.</param>
    /// <param name="isRough">Whether six digits will do.</param>
    /// <param name="storage">As many zeros as <see cref="StorageLength"/> asks for.</param>
    public CorrelatorSums(InputSeries x, InputSeries y, Complex rho, bool isRough, Span<double> storage)
    {
        _isCrossed = IsCrossed(rho);
        _kappa = Kappa(rho);
        int order = OrderFor(x, y, rho);
        int length = PairSeries.StorageLength(order);
        if (rho.Imaginary == 0 && Math.Abs(rho.Real) <= WeakRho && !IsRare(x) && !IsRare(y))
        {
            _a = PairSeries.MeansOnly(x, y, rho.Real, storage);
            _b = _a;
            Real = MeanResponse.BySeries(x, y, rho.Real);
            Imaginary = new(Mean: 0, ByRho: x.Of(1)[1] * y.Of(1)[1], ByLogSigmaX: 0, ByLogSigmaY: 0);
            return;
        }

        bool isQuick = HasManyThresholds(x, y) && (isRough || _kappa != 0);
        PanelWidths widths = isQuick ? PanelWidths.Quick : PanelWidths.Precise(x.Curve, y.Curve);
        _a = new(x.Curve, y.Curve, _isCrossed ? rho.Imaginary : rho.Real, order, widths, storage[..length]);
        _a.AddSingleInputs(x, y);
        if (_isCrossed)
        {
            _b = new(x.Curve, y.Curve, -rho.Imaginary, order, widths, storage[length..]);
            _b.AddSingleInputs(x, y);
            Real = MeanResponse.BySeries(x, y, rho.Real);
            Imaginary = MeanResponse.OddHalf(_a.Response, _b.Response);
        }
        else
        {
            _b = _a;
            Real = _a.Response;
            Imaginary = MeanResponse.OddHalf(
                MeanResponse.BySeries(x, y, rho.Imaginary), MeanResponse.BySeries(x, y, -rho.Imaginary));
        }
    }

    /// <summary>The mean of Re r̂, which is half that of the real sum, and its derivatives.</summary>
    public MeanResponse Real { get; }

    /// <summary>The same for Im r̂.</summary>
    public MeanResponse Imaginary { get; }

    /// <summary>Whether the imaginary part is the stronger, which takes twice the work.</summary>
    public static bool IsCrossed(Complex rho) => Math.Abs(rho.Imaginary) > Math.Abs(rho.Real);

    public static int StorageLength(InputSeries x, InputSeries y, Complex rho) =>
        (IsCrossed(rho) ? 2 : 1) * PairSeries.StorageLength(OrderFor(x, y, rho));

    /// <summary>Half the covariance of two of the sums for one sample, which is 2N times that of their means.</summary>
    public double Covariance(int firstSum, int secondSum)
    {
        double covariance = 0;
        foreach (Term first in s_terms.AsSpan(2 * firstSum, 2))
        {
            foreach (Term second in s_terms.AsSpan(2 * secondSum, 2))
            {
                covariance += Mean(first.Times(second)) - Mean(first) * Mean(second);
            }
        }

        return covariance / 2;
    }

    private static bool HasManyThresholds(InputSeries x, InputSeries y) =>
        Math.Max(x.Curve.Count, y.Curve.Count) > FewThresholds;

    private static bool IsRare(InputSeries input) => input.Curve.Rarity > LargestRarity;

    private static double Kappa(Complex rho)
    {
        (double within, double between) = IsCrossed(rho) ? (rho.Imaginary, rho.Real) : (rho.Real, -rho.Imaginary);
        return between == 0 ? 0 : Math.Clamp(between / Math.Sqrt((1 - within) * (1 + within)), -1, 1);
    }

    private static int OrderFor(InputSeries x, InputSeries y, Complex rho)
    {
        int highest = HasManyThresholds(x, y) ? OrderForManyThresholds : InputSeries.Order;
        double needed = Math.Abs(Math.Log(Truncation) / Math.Log(Math.Abs(Kappa(rho))));
        return (int)Math.Clamp(needed, PairSeries.LowestOrder, highest);
    }

    private double Mean(Term term)
    {
        (int fOfA, int fOfB) = _isCrossed ? (term.F2, term.F1) : (term.F1, term.F2);
        ReadOnlySpan<double> u = _a.Of(fOfA, term.G1), v = _b.Of(fOfB, term.G2);
        if (fOfA + term.G1 == 0 || fOfB + term.G2 == 0)
        {
            return term.Sign * u[0] * v[0];
        }

        // Horner's rule in κ₁ over the orders n = j + k. Within an order, Hₖⱼ is Hⱼₖ read from the other end.
        double signOfKappa2 = _isCrossed ? 1 : -1;
        double mean = 0;
        for (int n = _a.Order; n >= 0; n--)
        {
            int start = PairSeries.Index(n, 0);
            double ofOrder = 0, sign = 1;
            for (int k = 0; k <= n; k++)
            {
                ofOrder += sign * u[start + k] * v[start + n - k];
                sign *= signOfKappa2;
            }

            mean = mean * _kappa + ofOrder;
        }

        return term.Sign * mean;
    }

    private readonly record struct Term(int Sign, int F1, int G1, int F2, int G2)
    {
        public Term Times(Term other) =>
            new(Sign * other.Sign, F1 + other.F1, G1 + other.G1, F2 + other.F2, G2 + other.G2);
    }
}
