using System.Numerics;

namespace CorrelationStats;

/// <summary>The exact distribution of a sum of products on a lattice, by direct convolution.</summary>
/// <remarks>
/// The sum of two independent variables has the probabilities c[k] = Σ a[i]·b[k − i]. Repeated squaring gets to n
/// products in at most 2·log₂ n such convolutions. Every term is positive, so the far tails keep their relative
/// accuracy, which a fast Fourier transform would lose.
/// </remarks>
internal static class LatticeConvolution
{
    // The most that the last squaring may cost. A higher limit makes longer sums exact, and the first tail slower.
    private const double MaxMultiplications = 4e8;

    // Up to this count the lists are mostly zeros, which cost nothing, so the estimate of the cost does not apply.
    private const double MaxSparseCount = 3;

    // Probabilities below this are trimmed from both ends. They cannot change a tail of 1e-300.
    private const double NegligibleProbability = 1e-315;

    // A "mass" is a probability times 2⁵¹⁰, so that hardly any product of two is subnormal, which would be slow.
    private static readonly double s_totalMass = Math.ScaleB(1, 510);

    /// <summary>The tail of the mean of so many products; null if it would take too long.</summary>
    public static TabulatedTail? Tabulate(DiscreteProductDistribution product, double count, Lattice lattice)
    {
        // The last squaring costs the most. It takes the sum of half the products, which is as long as its whole range
        // or as the part of a Gaussian that does not underflow, whichever is less.
        double steps = Math.Round((product.Values[^1] - product.Values[0]) / lattice.Span);
        double gaussianLength =
            2 * StandardNormal.UnderflowLimit * product.StandardDeviation / lattice.Span * Math.Sqrt(count / 2);
        double length = Math.Min(steps * count / 2, gaussianLength);
        if (count > MaxSparseCount && length * length > MaxMultiplications)
        {
            return null;
        }

        if (SumOf(OneProduct(product, lattice, (int)steps), count) is not { } sum)
        {
            return null;
        }

        double[] points = [.. Enumerable.Range(0, sum.Masses.Length).Select(i => lattice.Point(sum.FirstIndex + i))];
        return new TabulatedTail(points, sum.Masses, lattice.Tolerance);
    }

    private static MassFunction OneProduct(DiscreteProductDistribution product, Lattice lattice, int steps)
    {
        double smallest = product.Values[0];
        var masses = new double[steps + 1];
        for (int i = 0; i < product.Values.Length; i++)
        {
            int index = (int)Math.Round((product.Values[i] - smallest) / lattice.Span);
            masses[index] += product.Probabilities[i] * s_totalMass;
        }

        return new MassFunction(Math.Round((smallest - lattice.Origin) / lattice.Span), masses);
    }

    // Goes through the bits of the count from the top. Each bit doubles the sum, and a set bit adds one more product.
    private static MassFunction? SumOf(MassFunction one, double count)
    {
        // The earlier squarings together cost about as much as the last.
        double budget = 2 * MaxMultiplications;
        MassFunction? sum = one;
        for (int bit = Math.ILogB(count) - 1; bit >= 0 && sum is not null; bit--)
        {
            sum = Convolve(sum, sum, ref budget);
            bool bitIsSet = Math.Floor(Math.ScaleB(count, -bit)) % 2 == 1;
            if (sum is not null && bitIsSet)
            {
                sum = Convolve(one, sum, ref budget);
            }
        }

        return sum;
    }

    // Takes its multiplications out of the budget, and gives null if there are not enough left.
    private static MassFunction? Convolve(MassFunction a, MassFunction b, ref double budget)
    {
        double nonzero = a.Masses.Length - a.Masses.AsSpan().Count(0.0);
        budget -= nonzero * b.Masses.Length;
        if (budget < 0)
        {
            return null;
        }

        var sum = new double[a.Masses.Length + b.Masses.Length - 1];
        for (int i = 0; i < a.Masses.Length; i++)
        {
            if (a.Masses[i] > 0)
            {
                AddMultiple(a.Masses[i], b.Masses, sum.AsSpan(i));
            }
        }

        // Each squaring would double the rounding error of the total, so the scale comes from the actual total.
        double scale = s_totalMass / sum.Sum();
        double negligible = NegligibleProbability * s_totalMass / scale;
        int first = Array.FindIndex(sum, mass => mass > negligible);
        int last = Array.FindLastIndex(sum, mass => mass > negligible);
        double[] masses = Array.ConvertAll(sum[first..(last + 1)], mass => mass * scale);
        return new MassFunction(a.FirstIndex + b.FirstIndex + first, masses);
    }

    // sum[i] += factor·source[i].
    private static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> sum)
    {
        int i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sum[i..]) + factor * new Vector<double>(source[i..])).CopyTo(sum[i..]);
        }

        for (; i < source.Length; i++)
        {
            sum[i] += factor * source[i];
        }
    }

    // The masses at consecutive points of the lattice, starting at FirstIndex.
    private sealed record MassFunction(double FirstIndex, double[] Masses);
}
