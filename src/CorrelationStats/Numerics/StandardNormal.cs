using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The standard normal distribution, with full relative accuracy in both tails.</summary>
internal static class StandardNormal
{
    /// <summary>Beyond this many σ the density and the tail are below the smallest double.</summary>
    public const double UnderflowLimit = 38.7;

    // A density below this is close to underflow, and has too few digits to divide by.
    private const double SmallestAccurateDensity = 1e-300;

    // An interval counts as narrow while halfWidth·max(centre, 1) < ½, where this many terms give all the digits.
    private const int NarrowSeriesDegree = 24;

    /// <summary>The density φ(x) = exp(−x²/2)/√(2π).</summary>
    public static double Density(double x)
    {
        if (Math.Abs(x) > UnderflowLimit)
        {
            return 0;
        }

        // The exponential would magnify the rounding of x² by x²/2, so the part that was rounded off is put back.
        double square = x * x;
        double roundedOff = SoftwareFma.SquareError(x);
        return Constants.InvSqrt2Pi * Math.Exp(-0.5 * square) * (1 - 0.5 * roundedOff);
    }

    /// <summary>P(Z > x), as the density times Mills' ratio.</summary>
    public static double UpperTail(double x)
    {
        if (x == 0)
        {
            return 0.5;
        }

        double tail = Density(x) * MillsRatio.At(Math.Abs(x));
        return x > 0 ? tail : 1 - tail;
    }

    /// <summary>P(low &lt; Z &lt; high); zero for an empty interval. Mirror images give the same bits.</summary>
    public static double Probability(double low, double high)
    {
        if (!(low < high))
        {
            return 0;
        }

        // Mirror the interval to the positive side, where the upper tails are the small ones.
        if (low + high < 0)
        {
            (low, high) = (-high, -low);
        }

        // Near x the tail changes over a distance of 1/max(x, 1).
        if ((high - low) * Math.Max(high, 1) < 1)
        {
            return NarrowProbability((low + high) / 2, (high - low) / 2);
        }

        return low >= 0 ? UpperTail(low) - UpperTail(high) : 1 - UpperTail(high) - UpperTail(-low);
    }

    /// <summary>The probability of each cell between ascending thresholds, the two outer cells included.</summary>
    public static double[] CellProbabilities(ReadOnlySpan<double> thresholds)
    {
        var cells = new double[thresholds.Length + 1];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Probability(Edge(thresholds, i - 1), Edge(thresholds, i));
        }

        return cells;
    }

    /// <summary>A threshold, with −∞ before the first and +∞ after the last.</summary>
    public static double Edge(ReadOnlySpan<double> thresholds, int index)
    {
        if (index < 0)
        {
            return double.NegativeInfinity;
        }

        return index < thresholds.Length ? thresholds[index] : double.PositiveInfinity;
    }

    /// <summary>The x with P(Z > x) = <paramref name="tail"/>.</summary>
    public static double InverseUpperTail(double tail)
    {
        if (tail > 0.5)
        {
            return -InverseUpperTail(1 - tail);
        }

        // One step of Newton's method brings Math.NET's inverse to the accuracy of our own tail.
        double x = Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * tail);
        double density = Density(x);
        return density > SmallestAccurateDensity ? x + (UpperTail(x) - tail) / density : x;
    }

    // The two tails would cancel, so this integrates the Taylor series of φ about the centre c, over c ± w:
    // 2w·φ(c)·Σ tₙ/(n + 1) over even n, where tₙ = Heₙ(c)·wⁿ/n! follows from the Hermite polynomials' recurrence.
    private static double NarrowProbability(double centre, double halfWidth)
    {
        double previous = 1;
        double term = centre * halfWidth;
        double sum = 0;
        for (int n = 2; n <= NarrowSeriesDegree; n++)
        {
            double next = halfWidth * (centre * term - halfWidth * previous) / n;
            previous = term;
            term = next;
            if (n % 2 == 0)
            {
                sum += term / (n + 1);
            }
        }

        return 2 * halfWidth * Density(centre) * (1 + sum);
    }
}
