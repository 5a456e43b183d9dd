using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The covariance of two quantized products, as a series in the correlations between them.</summary>
/// <remarks>
/// <para>
/// Hermite polynomials of different total order are uncorrelated. Those of order n, hₙ₋ₖ(x)·hₖ(w) for A and
/// hₙ₋ₗ(x)·hₗ(w) for B, have a matrix of covariances Sⁿ, which follows from that of the order before. With M for
/// <see cref="TwoProducts.Independent"/> and S for Sⁿ⁻¹,
/// </para>
/// <code>
/// n·Sⁿ(k, l) = √(n − k)·[√(n − l)·Mxx·S(k, l)     + √l·Mxw·S(k, l − 1)]
///            + √k      ·[√(n − l)·Mwx·S(k − 1, l) + √l·Mww·S(k − 1, l − 1)]
/// Cov = Σₙ Σₖₗ Hₙ₋ₖ,ₖ(A)·Sⁿ(k, l)·Hₙ₋ₗ,ₗ(B)
/// </code>
/// <para>
/// Order n is at most κⁿ of the variance that it holds, however near 1 the ρ within each product is. The work grows as
/// the cube of the order, and not with the levels. An object holds scratch memory, and must not be shared.
/// </para>
/// </remarks>
internal sealed class MehlerSeries
{
    // For each order n, √(n − l) and √l by l, with zeros past l = n.
    private readonly double[][] _falling;
    private readonly double[][] _rising;

    // Two orders of S. Each has a row and a column of zeros before the first, for k − 1 and l − 1.
    private readonly int _stride;
    private readonly double[] _even;
    private readonly double[] _odd;

    public MehlerSeries(int highestOrder)
    {
        _falling = [.. Enumerable.Range(0, highestOrder + 1).Select(n => Roots(n, l => n - l))];
        _rising = [.. Enumerable.Range(0, highestOrder + 1).Select(n => Roots(n, l => l))];
        _stride = highestOrder + Vector<double>.Count + 1;
        _even = new double[(highestOrder + 2) * _stride];
        _odd = new double[_even.Length];

        static double[] Roots(int n, Func<int, int> of) =>
            [.. Enumerable.Range(0, n + Vector<double>.Count).Select(l => l <= n ? Math.Sqrt(of(l)) : 0)];
    }

    /// <summary>The sum of the orders from 1 to the given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Covariance(ProductExpansion a, ProductExpansion b, in TwoProducts products, int order)
    {
        (double xx, double xw, double wx, double ww) = products.Independent;
        (double[] previous, double[] current) = (_even, _odd);
        previous[_stride + 1] = 1;
        Vector<double> covariance = Vector<double>.Zero;
        for (int n = 1; n <= order; n++)
        {
            double[] falling = _falling[n], rising = _rising[n], ofA = a.Orders[n], ofB = b.Orders[n];
            for (int k = 0; k <= n; k++)
            {
                int row = (k + 1) * _stride + 1, above = row - _stride;
                double fromRow = falling[k] / n, fromAbove = rising[k] / n;
                Vector<double> rowXx = new(fromRow * xx), rowXw = new(fromRow * xw);
                Vector<double> aboveWx = new(fromAbove * wx), aboveWw = new(fromAbove * ww);
                Vector<double> withB = Vector<double>.Zero;
                for (int l = 0; l <= n; l += Vector<double>.Count)
                {
                    Vector<double> same = rowXx * Load(previous, row + l) + aboveWx * Load(previous, above + l);
                    Vector<double> left = rowXw * Load(previous, row + l - 1) + aboveWw * Load(previous, above + l - 1);
                    Vector<double> next = Load(falling, l) * same + Load(rising, l) * left;
                    next.CopyTo(current, row + l);
                    withB += next * Load(ofB, l);
                }

                covariance += ofA[k] * withB;
            }

            (previous, current) = (current, previous);
        }

        return Vector.Sum(covariance);

        static Vector<double> Load(double[] values, int start) => new(values, start);
    }
}
