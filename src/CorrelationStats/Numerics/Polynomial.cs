using System.Numerics;

namespace CorrelationStats;

/// <summary>Polynomials as coefficients, the constant first.</summary>
internal static class Polynomial
{
    /// <summary>The number of coefficients that <see cref="HornerInBlocks"/> takes at a time.</summary>
    public static int Block => 4 * Vector<double>.Count;

    /// <summary>Σ aₙ·xⁿ by Horner's rule.</summary>
    public static double Horner(ReadOnlySpan<double> coefficients, double x)
    {
        double sum = 0;
        for (int n = coefficients.Length - 1; n >= 0; n--)
        {
            sum = double.MultiplyAddEstimate(sum, x, coefficients[n]);
        }

        return sum;
    }

    /// <summary>Σ aₙ·xⁿ for a long series, whose length is a multiple of <see cref="Block"/>.</summary>
    /// <remarks>
    /// Each step of Horner's rule must wait for the one before. So the series is split as Σⱼ xʲ·pⱼ(x^Block), where pⱼ
    /// takes coefficient j of every block, and all the pⱼ are evaluated side by side in the lanes of four vectors.
    /// </remarks>
    public static double HornerInBlocks(ReadOnlySpan<double> coefficients, double x)
    {
        int lanes = Vector<double>.Count;
        double lanePower = x;
        for (int n = 1; n < lanes; n *= 2)
        {
            lanePower *= lanePower;
        }

        Vector<double> vectorPower = new(lanePower); // x^lanes
        Vector<double> blockPower = vectorPower * vectorPower * (vectorPower * vectorPower); // x^Block
        Vector<double> a = default, b = default, c = default, d = default;
        for (int start = coefficients.Length - Block; start >= 0; start -= Block)
        {
            ReadOnlySpan<double> block = coefficients.Slice(start, Block);
            a = Vector.MultiplyAddEstimate(a, blockPower, new Vector<double>(block));
            b = Vector.MultiplyAddEstimate(b, blockPower, new Vector<double>(block[lanes..]));
            c = Vector.MultiplyAddEstimate(c, blockPower, new Vector<double>(block[(2 * lanes)..]));
            d = Vector.MultiplyAddEstimate(d, blockPower, new Vector<double>(block[(3 * lanes)..]));
        }

        // The sum over j: first across the four vectors, then across the lanes.
        Vector<double> combined = a + vectorPower * (b + vectorPower * (c + vectorPower * d));
        double sum = 0;
        for (int lane = lanes - 1; lane >= 0; lane--)
        {
            sum = double.MultiplyAddEstimate(sum, x, combined[lane]);
        }

        return sum;
    }

    /// <summary>The polynomial through the points (x, y).</summary>
    /// <remarks>If the first x is 0, the constant is exactly the first y.</remarks>
    public static double[] Interpolate(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Divided differences give Newton's form, c₀ + (x − x₀)·(c₁ + (x − x₁)·(c₂ + …)).
        double[] c = y.ToArray();
        for (int order = 1; order < c.Length; order++)
        {
            for (int i = c.Length - 1; i >= order; i--)
            {
                c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
            }
        }

        // Multiplying out its brackets, from the innermost, gives the powers of x.
        for (int node = c.Length - 2; node >= 0; node--)
        {
            for (int i = node; i < c.Length - 1; i++)
            {
                c[i] -= x[node] * c[i + 1];
            }
        }

        return c;
    }

    /// <summary>The square of a series, cut to the same length: coefficient n is Σ aₖ·aₙ₋ₖ.</summary>
    public static double[] Square(ReadOnlySpan<double> coefficients)
    {
        double[] reversed = coefficients.ToArray();
        Array.Reverse(reversed);
        var square = new double[coefficients.Length];
        for (int n = 0; n < square.Length; n++)
        {
            square[n] = Sums.Dot(coefficients[..(n + 1)], reversed.AsSpan(^(n + 1)));
        }

        return square;
    }
}
