using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The count, mean and central moments of complex correlations, in a form that can be merged.</summary>
/// <remarks>
/// It holds the sums S[p, q] = Σ (real deviation)^p (imaginary deviation)^q about the mean; sums about zero would
/// cancel badly when the spread is small. Each part's deviations are measured in a unit, a power of two near the
/// largest of them, because the eighth power of a product of weights can overflow.
/// </remarks>
internal partial struct RealizationMoments
{
    /// <summary>The highest moment of one part alone. The error of a kurtosis needs the eighth.</summary>
    public const int HighestOrder = 8;

    /// <summary>The highest p + q of a moment of both parts. The error of a covariance needs the fourth.</summary>
    public const int HighestMixedOrder = 4;

    private const int RowLength = HighestOrder + 1;

    // S[p, q]. Only the orders up to HighestImaginaryOrder(p) are filled.
    private Table _sums;

    // The mean's own rounding error. Without it, merging loses digits when the spread is far smaller than the mean.
    private Complex _meanRemainder;

    public long Count { get; private set; }

    public Complex Mean { get; private set; }

    /// <summary>The unit of the real deviations; 0 when all are 0.</summary>
    public double RealUnit { get; private set; }

    /// <summary>The unit of the imaginary deviations; 0 when all are 0.</summary>
    public double ImaginaryUnit { get; private set; }

    /// <summary>The mean of (real deviation)^p (imaginary deviation)^q, each in its unit.</summary>
    public readonly double this[int p, int q] => _sums[At(p, q)] / Count;

    /// <summary>The moments of at least one value, in two passes: the mean, and then the sums about it.</summary>
    public static RealizationMoments Of(ReadOnlySpan<Complex> values)
    {
        // Everything is measured from the first value, so that equal values have exactly that mean and no spread.
        Complex first = values[0];
        Complex meanOffset = 0;
        double largestReal = 0;
        double largestImaginary = 0;
        foreach (Complex value in values)
        {
            meanOffset += value - first;
            largestReal = Math.Max(largestReal, Math.Abs(value.Real - first.Real));
            largestImaginary = Math.Max(largestImaginary, Math.Abs(value.Imaginary - first.Imaginary));
        }

        meanOffset /= values.Length;
        var moments = new RealizationMoments
        {
            Count = values.Length,
            RealUnit = UnitFor(largestReal),
            ImaginaryUnit = UnitFor(largestImaginary),
        };
        moments.SetMean(first, meanOffset);
        moments._sums[At(0, 0)] = values.Length;
        foreach (Complex value in values)
        {
            Complex deviation = value - first - meanOffset;
            double real = InUnit(deviation.Real, moments.RealUnit);
            double imaginary = InUnit(deviation.Imaginary, moments.ImaginaryUnit);
            moments.AddDeviation(real, imaginary);
        }

        return moments;
    }

    /// <summary>Becomes the moments of both sets of values together.</summary>
    /// <remarks>
    /// For counts n₁ and n₂ the joint mean is μ₁ + (μ₂ − μ₁)·n₂/(n₁ + n₂). The sums of each set are moved to that mean
    /// and to the joint units, and then added. So the values themselves need not be kept.
    /// </remarks>
    public void Merge(in RealizationMoments other)
    {
        if (other.Count == 0)
        {
            return;
        }

        if (Count == 0)
        {
            this = other;
            return;
        }

        Complex meanDifference = other.Mean - Mean + (other._meanRemainder - _meanRemainder);
        var merged = new RealizationMoments
        {
            Count = Count + other.Count,
            RealUnit = JointUnit(RealUnit, other.RealUnit, meanDifference.Real),
            ImaginaryUnit = JointUnit(ImaginaryUnit, other.ImaginaryUnit, meanDifference.Imaginary),
        };
        Complex meanChange = meanDifference * ((double)other.Count / merged.Count);
        merged.SetMean(Mean, meanChange + _meanRemainder);
        merged.AddShifted(this, -meanChange);
        merged.AddShifted(other, meanDifference - meanChange);
        this = merged;
    }

    private static int At(int row, int column) => row * RowLength + column;

    /// <summary>The largest power of two that does not exceed a size. Dividing by it is exact.</summary>
    private static double UnitFor(double size) => size == 0 ? 0 : Math.ScaleB(1, Math.ILogB(size));

    /// <summary>A unit large enough for the deviations of both sets, and for the gap between their means.</summary>
    private static double JointUnit(double first, double second, double meanDifference) =>
        Math.Max(Math.Max(first, second), UnitFor(Math.Abs(meanDifference)));

    private static double InUnit(double value, double unit) => unit == 0 ? 0 : value / unit;

    /// <summary>The highest q for which S[p, q] is kept.</summary>
    private static int HighestImaginaryOrder(int p) => p == 0 ? HighestOrder : Math.Max(HighestMixedOrder - p, 0);

    /// <summary>Fills row p with the coefficients of (scale·d + shift)^p in powers of d, by Pascal's rule.</summary>
    private static void ExpandPowers(double scale, double shift, ref Table coefficients)
    {
        coefficients[At(0, 0)] = 1;
        for (int p = 1; p <= HighestOrder; p++)
        {
            for (int k = 0; k <= p; k++)
            {
                double fromLowerPower = k == 0 ? 0 : scale * coefficients[At(p - 1, k - 1)];
                coefficients[At(p, k)] = shift * coefficients[At(p - 1, k)] + fromLowerPower;
            }
        }
    }

    /// <summary>Sets the mean to start + offset, and keeps what rounding drops from that sum.</summary>
    private void SetMean(Complex start, Complex offset)
    {
        Mean = start + offset;
        _meanRemainder = offset - (Mean - start);
    }

    /// <summary>Adds one value, whose real and imaginary deviations are x and y.</summary>
    private void AddDeviation(double x, double y)
    {
        double xPower = 1;
        double yPower = 1;
        for (int order = 1; order <= HighestOrder; order++)
        {
            xPower *= x;
            yPower *= y;
            _sums[At(order, 0)] += xPower;
            _sums[At(0, order)] += yPower;
        }

        // The mixed sums, up to p + q = HighestMixedOrder.
        double xy = x * y;
        _sums[At(1, 1)] += xy;
        _sums[At(1, 2)] += xy * y;
        _sums[At(1, 3)] += xy * y * y;
        _sums[At(2, 1)] += xy * x;
        _sums[At(2, 2)] += xy * xy;
        _sums[At(3, 1)] += xy * x * x;
    }

    /// <summary>Adds the sums of a subset whose mean is this mean plus <paramref name="shift"/>.</summary>
    /// <remarks>
    /// A deviation d in the subset is scale·d + shift here. By the binomial theorem the subset adds
    /// Σⱼₖ a[p, j]·b[q, k]·S[j, k] to the sum of order (p, q), where a and b expand the powers of the two parts.
    /// </remarks>
    private void AddShifted(in RealizationMoments subset, Complex shift)
    {
        Table real = default;
        double realScale = InUnit(subset.RealUnit, RealUnit);
        ExpandPowers(realScale, InUnit(shift.Real, RealUnit), ref real);

        Table imaginary = default;
        double imaginaryScale = InUnit(subset.ImaginaryUnit, ImaginaryUnit);
        ExpandPowers(imaginaryScale, InUnit(shift.Imaginary, ImaginaryUnit), ref imaginary);

        for (int p = 0; p <= HighestOrder; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                double sum = 0;
                for (int j = 0; j <= p; j++)
                {
                    for (int k = 0; k <= q; k++)
                    {
                        sum += real[At(p, j)] * imaginary[At(q, k)] * subset._sums[At(j, k)];
                    }
                }

                _sums[At(p, q)] += sum;
            }
        }
    }

    /// <summary>A square table, stored by rows inside the struct so that merging allocates nothing.</summary>
    [InlineArray(RowLength * RowLength)]
    private struct Table
    {
        private double _first;
    }
}
