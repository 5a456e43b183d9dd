using System.Numerics;

namespace CorrelationStats;

/// <summary>The Hermite coefficients of one curve at one σ, odd and even apart, lengthened as they are needed.</summary>
/// <remarks>A baseline's series is summed straight from those of its two inputs, so nothing is stored for the baseline.</remarks>
internal sealed class HermiteSeries(FoldedCurve curve, double sigma)
{
    /// <summary>The highest power of ρ that is kept, which reaches |ρ| = 0.993 with 16 kB an input for each parity.</summary>
    public const int MaxOrder = 4096;

    private Coefficients _known = new([], [], 0);

    private static int Block => 2 * Vector<double>.Count;

    /// <summary>Σ cₙ·cₙ′·ρⁿ from n = 1 to <paramref name="order"/> at least, or its odd half, with its slope.</summary>
    public static (double Signal, double Slope) Sum(HermiteSeries x, HermiteSeries y, double rho, int order, bool oddPart = false)
    {
        int terms = (order / 2 + Block) / Block * Block;
        Coefficients first = x.UpTo(terms), second = y.UpTo(terms);
        double square = rho * rho;
        (double odd, double oddSlope) = Horner(first.Odd, second.Odd, terms, square);
        (double even, double evenSlope) = oddPart ? default : Horner(first.Even, second.Even, terms, square);
        return (rho * odd + square * even, odd + 2 * square * oddSlope + 2 * rho * (even + square * evenSlope));
    }

    /// <summary>Copies cₙ to <paramref name="coefficients"/>[n], from n = 1.</summary>
    public void CopyTo(Span<double> coefficients)
    {
        Coefficients known = UpTo(coefficients.Length / 2);
        for (int n = 1; n < coefficients.Length; n++)
        {
            double[] half = n % 2 == 1 ? known.Odd : known.Even;
            coefficients[n] = half.Length == 0 ? 0 : half[(n - 1) / 2];
        }
    }

    // Σ aₖ·bₖ·uᵏ and its derivative, as interleaved polynomials in u^Block that do not wait for each other.
    private static (double Value, double Slope) Horner(double[] a, double[] b, int terms, double u)
    {
        if (a.Length == 0 || b.Length == 0)
        {
            return default;
        }

        int lanes = Vector<double>.Count;
        double stride = u, strideSlope = 1;
        for (int n = 1; n < Block; n *= 2)
        {
            (stride, strideSlope) = (stride * stride, 2 * stride * strideSlope);
        }

        Vector<double> step = new(stride), low = default, high = default, lowSlope = default, highSlope = default;
        for (int k = terms - Block; k >= 0; k -= Block)
        {
            lowSlope = Vector.MultiplyAddEstimate(lowSlope, step, low);
            highSlope = Vector.MultiplyAddEstimate(highSlope, step, high);
            low = Vector.MultiplyAddEstimate(low, step, new Vector<double>(a, k) * new Vector<double>(b, k));
            high = Vector.MultiplyAddEstimate(high, step, new Vector<double>(a, k + lanes) * new Vector<double>(b, k + lanes));
        }

        double value = 0, slope = 0;
        for (int lane = Block - 1; lane >= 0; lane--)
        {
            slope = double.MultiplyAddEstimate(slope, u, value + strideSlope * (lane < lanes ? lowSlope[lane] : highSlope[lane - lanes]));
            value = double.MultiplyAddEstimate(value, u, lane < lanes ? low[lane] : high[lane - lanes]);
        }

        return (value, slope);
    }

    // Threads may race to lengthen the series; each stores whole arrays of the same values.
    private Coefficients UpTo(int terms)
    {
        Coefficients known = _known;
        if (known.Terms < terms)
        {
            terms = Math.Max(terms, Math.Min(Math.Max(2 * known.Terms, 32), MaxOrder / 2 + Block));
            known = new(new double[curve.HasOddPart ? terms : 0], new double[curve.HasEvenPart ? terms : 0], terms);
            curve.Expand(sigma, known.Odd, known.Even);
            _known = known;
        }

        return known;
    }

    private sealed record Coefficients(double[] Odd, double[] Even, int Terms);
}
