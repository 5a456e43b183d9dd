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

    private Coefficients _known = new([], [], 0);

    // Terms are summed two vectors at a time.
    private static int Block => 2 * Vector<double>.Count;

    /// <summary>Σ cₙ·cₙ′·ρⁿ from n = 1 to <paramref name="order"/> at least, or its odd half, with its slope.</summary>
    public static (double Signal, double Slope) Sum(
        HermiteSeries x, HermiteSeries y, double rho, int order, bool oddPart = false)
    {
        int terms = (order / 2 + Block) / Block * Block;
        Coefficients first = x.UpTo(terms), second = y.UpTo(terms);

        // The sum is ρ·odd(ρ²) + ρ²·even(ρ²).
        double square = rho * rho;
        (double odd, double oddSlope) = SumOfProducts(first.Odd, second.Odd, terms, square);
        (double even, double evenSlope) = oddPart ? default : SumOfProducts(first.Even, second.Even, terms, square);
        double signal = rho * odd + square * even;
        double slope = odd + 2 * square * oddSlope + 2 * rho * (even + square * evenSlope);
        return (signal, slope);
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

    // Threads may race to lengthen the series; each stores whole arrays of the same values.
    private Coefficients UpTo(int terms)
    {
        Coefficients known = _known;
        if (known.Terms < terms)
        {
            int doubled = Math.Clamp(2 * known.Terms, FirstTerms, MaxOrder / 2 + Block);
            terms = Math.Max(terms, doubled);
            known = new(new double[curve.HasOddPart ? terms : 0], new double[curve.HasEvenPart ? terms : 0], terms);
            curve.Expand(sigma, known.Odd, known.Even);
            _known = known;
        }

        return known;
    }

    /// <summary>c₁, c₃ … and c₂, c₄ …. An array is empty if symmetry makes all its terms zero.</summary>
    private sealed record Coefficients(double[] Odd, double[] Even, int Terms);
}
