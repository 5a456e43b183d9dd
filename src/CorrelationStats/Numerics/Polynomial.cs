using System.Numerics;

namespace CorrelationStats;

/// <summary>Polynomials as coefficients, the constant first.</summary>
internal static class Polynomial
{
    /// <summary>The number of coefficients that <see cref="HornerInBlocks"/> takes at a time.</summary>
    public static int Block => 4 * Vector<double>.Count;

    public static double Horner(ReadOnlySpan<double> coefficients, double x)
    {
        double sum = 0;
        for (int n = coefficients.Length - 1; n >= 0; n--)
        {
            sum = double.MultiplyAddEstimate(sum, x, coefficients[n]);
        }

        return sum;
    }

    /// <summary>Evaluates a whole number of blocks, as interleaved polynomials in x^Block that do not wait for each other.</summary>
    public static double HornerInBlocks(ReadOnlySpan<double> coefficients, double x)
    {
        int lanes = Vector<double>.Count;
        double lanePower = x;
        for (int n = 1; n < lanes; n *= 2)
        {
            lanePower *= lanePower;
        }

        Vector<double> step = new(lanePower), stride = step * step * (step * step);
        Vector<double> a = default, b = default, c = default, d = default;
        for (int start = coefficients.Length - Block; start >= 0; start -= Block)
        {
            ReadOnlySpan<double> block = coefficients.Slice(start, Block);
            a = Vector.MultiplyAddEstimate(a, stride, new Vector<double>(block));
            b = Vector.MultiplyAddEstimate(b, stride, new Vector<double>(block[lanes..]));
            c = Vector.MultiplyAddEstimate(c, stride, new Vector<double>(block[(2 * lanes)..]));
            d = Vector.MultiplyAddEstimate(d, stride, new Vector<double>(block[(3 * lanes)..]));
        }

        Vector<double> folded = a + step * (b + step * (c + step * d));
        double sum = 0;
        for (int lane = lanes - 1; lane >= 0; lane--)
        {
            sum = double.MultiplyAddEstimate(sum, x, folded[lane]);
        }

        return sum;
    }

    /// <summary>The polynomial through the points, by divided differences. If x starts at 0, its constant is exactly the first y.</summary>
    public static double[] Interpolate(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] c = y.ToArray();
        for (int order = 1; order < c.Length; order++)
        {
            for (int i = c.Length - 1; i >= order; i--)
            {
                c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
            }
        }

        for (int node = c.Length - 2; node >= 0; node--)
        {
            for (int i = node; i < c.Length - 1; i++)
            {
                c[i] -= x[node] * c[i + 1];
            }
        }

        return c;
    }

    /// <summary>The square of a series, cut to the same length.</summary>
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
