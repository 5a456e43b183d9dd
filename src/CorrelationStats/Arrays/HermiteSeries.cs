using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>
/// The Hermite coefficients cₙ of one curve at one σ, odd and even apart, lengthened as they are needed.
/// </summary>
/// <remarks>
/// A baseline's Υ(ρ) = Σ cₙ·cₙ′·ρⁿ is summed straight from the coefficients of its two inputs, so nothing is stored for
/// the baseline.
/// </remarks>
internal sealed class HermiteSeries(FoldedCurve curve, double sigma)
{
    /// <summary>
    /// The highest power of ρ that is kept. It reaches |ρ| = 0.993, and takes 16 kB an input for each parity.
    /// </summary>
    public const int MaxOrder = 4096;

    // The series starts with this many terms of each parity and then doubles, since each lengthening starts afresh.
    private const int FirstTerms = 32;

    private static readonly Coefficients s_none = new([], []);

    private double _sigma = sigma;
    private Coefficients _known = s_none;

    // Terms are summed two vectors at a time.
    private static int Block => 2 * Vector<double>.Count;

    /// <summary>Σ cₙ·cₙ′·ρⁿ from n = 1 to <paramref name="order"/> at least, or its odd half, with its slope.</summary>
    public static (double Signal, double Slope) Sum(
        HermiteSeries x, HermiteSeries y, double rho, int order, bool oddPart = false)
    {
        int terms = TermsFor(order);
        Coefficients first = x.UpTo(terms), second = y.UpTo(terms);

        // The sum is ρ·odd(ρ²) + ρ²·even(ρ²).
        double square = rho * rho;
        (double odd, double oddSlope) = SumOfProducts(first.Odd, second.Odd, terms, square);
        (double even, double evenSlope) = oddPart ? default : SumOfProducts(first.Even, second.Even, terms, square);
        double signal = rho * odd + square * even;
        double slope = odd + 2 * square * oddSlope + 2 * rho * (even + square * evenSlope);
        return (signal, slope);
    }

    /// <summary>A series that allocates nothing more up to an order. It must not be shared between threads.</summary>
    public static HermiteSeries WithRoomFor(FoldedCurve curve, int order) =>
        new(curve, sigma: 1) { _known = Coefficients.Empty(curve, TermsFor(order)) };

    /// <summary>Starts again for another σ, in the same memory. It must not be shared while that goes on.</summary>
    public void Restart(double newSigma)
    {
        _sigma = newSigma;
        if (_known.Terms > 0)
        {
            _known.Terms = 0;
        }
    }

    /// <summary>Copies cₙ to <paramref name="coefficients"/>[n], from n = 1.</summary>
    public void CopyTo(Span<double> coefficients)
    {
        Coefficients known = UpTo(coefficients.Length / 2);
        for (int n = 1; n < coefficients.Length; n++)
        {
            double[] ofParity = n % 2 == 1 ? known.Odd : known.Even;
            coefficients[n] = ofParity.Length == 0 ? 0 : ofParity[(n - 1) / 2];
        }
    }

    private static int TermsFor(int order) => (order / 2 + Block) / Block * Block;

    // Σ aₖ·bₖ·uᵏ and its derivative. Lane j sums the terms k = j, j + Block, … by Horner's rule in w = u^Block, so the
    // lanes do not wait for each other. The lanes are then the coefficients of a last polynomial in u.
    private static (double Value, double Slope) SumOfProducts(double[] a, double[] b, int terms, double u)
    {
        if (a.Length == 0 || b.Length == 0)
        {
            return default;
        }

        double w = u, wSlope = 1;
        for (int n = 1; n < Block; n *= 2)
        {
            wSlope = 2 * w * wSlope;
            w *= w;
        }

        int lanes = Vector<double>.Count;
        Vector<double> step = new(w), low = default, high = default, lowSlope = default, highSlope = default;
        for (int k = terms - Block; k >= 0; k -= Block)
        {
            lowSlope = Vector.MultiplyAddEstimate(lowSlope, step, low);
            highSlope = Vector.MultiplyAddEstimate(highSlope, step, high);
            low = Vector.MultiplyAddEstimate(low, step, ProductsAt(a, b, k));
            high = Vector.MultiplyAddEstimate(high, step, ProductsAt(a, b, k + lanes));
        }

        double value = 0, slope = 0;
        for (int lane = Block - 1; lane >= 0; lane--)
        {
            double laneSum = lane < lanes ? low[lane] : high[lane - lanes];
            double laneSlope = lane < lanes ? lowSlope[lane] : highSlope[lane - lanes];
            slope = double.MultiplyAddEstimate(slope, u, value + wSlope * laneSlope);
            value = double.MultiplyAddEstimate(value, u, laneSum);
        }

        return (value, slope);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> ProductsAt(double[] a, double[] b, int k) =>
            new Vector<double>(a, k) * new Vector<double>(b, k);
    }

    // Threads may race to lengthen the series; each stores whole arrays of the same values. Only a series that is not
    // shared has room to spare.
    private Coefficients UpTo(int terms)
    {
        Coefficients known = _known;
        if (known.Terms < terms)
        {
            int doubled = Math.Clamp(2 * known.Terms, FirstTerms, MaxOrder / 2 + Block);
            if (known.Room < terms)
            {
                known = Coefficients.Empty(curve, Math.Max(terms, doubled));
            }

            // A constant curve has no room, and needs none.
            terms = Math.Max(terms, Math.Min(doubled, known.Room));
            curve.Expand(
                _sigma,
                known.Odd.AsSpan(0, Math.Min(terms, known.Odd.Length)),
                known.Even.AsSpan(0, Math.Min(terms, known.Even.Length)));
            known.Terms = terms;
            Volatile.Write(ref _known, known);
        }

        return known;
    }

    /// <summary>c₁, c₃ … and c₂, c₄ …. An array is empty if symmetry makes all its terms zero.</summary>
    private sealed record Coefficients(double[] Odd, double[] Even)
    {
        /// <summary>How many terms of each parity have been worked out.</summary>
        public int Terms { get; set; }

        public int Room => Math.Max(Odd.Length, Even.Length);

        public static Coefficients Empty(FoldedCurve curve, int room) =>
            new(curve.HasOddPart ? new double[room] : [], curve.HasEvenPart ? new double[room] : []);
    }
}
