using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The count, mean and central moments of complex values, in a form that can be merged.</summary>
/// <remarks>
/// Each part has moments to order 8, which the error of its kurtosis needs; mixed moments go to order 4. Deviations are
/// held in a unit, a power of two near the largest, since the eighth power of a product of weights can overflow.
/// </remarks>
internal partial struct SampleMoments
{
    private const int Order = 8, MixedOrder = 4, Width = Order + 1;

    private Sums _sums;

    // The mean's own rounding error. Without it, merging loses digits when the spread is far smaller than the mean.
    private Complex _meanRemainder;

    public long Count { get; private set; }

    public Complex Mean { get; private set; }

    /// <summary>The unit of the real deviations; 0 when all are 0.</summary>
    public double RealUnit { get; private set; }

    /// <summary>The unit of the imaginary deviations; 0 when all are 0.</summary>
    public double ImaginaryUnit { get; private set; }

    /// <summary>The mean of (real deviation)ᵖ (imaginary deviation)^q, each in its unit.</summary>
    public readonly double this[int p, int q] => _sums[p * Width + q] / Count;

    public static SampleMoments Of(ReadOnlySpan<Complex> values)
    {
        // Measured from the first value, equal values have exactly that mean and no spread.
        Complex first = values[0], offset = 0;
        double realReach = 0, imaginaryReach = 0;
        foreach (Complex value in values)
        {
            offset += value - first;
            realReach = Math.Max(realReach, Math.Abs(value.Real - first.Real));
            imaginaryReach = Math.Max(imaginaryReach, Math.Abs(value.Imaginary - first.Imaginary));
        }

        offset /= values.Length;
        var moments = new SampleMoments { Count = values.Length, RealUnit = UnitFor(realReach), ImaginaryUnit = UnitFor(imaginaryReach) };
        moments.SetMean(first, offset);
        moments._sums[0] = values.Length;
        foreach (Complex value in values)
        {
            Complex deviation = value - first - offset;
            moments.AddDeviation(Ratio(deviation.Real, moments.RealUnit), Ratio(deviation.Imaginary, moments.ImaginaryUnit));
        }

        return moments;
    }

    /// <summary>Becomes the moments of both sets of values together.</summary>
    public void Merge(in SampleMoments other)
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

        Complex gap = other.Mean - Mean + (other._meanRemainder - _meanRemainder);
        var merged = new SampleMoments
        {
            Count = Count + other.Count,
            RealUnit = Math.Max(Math.Max(RealUnit, other.RealUnit), UnitFor(Math.Abs(gap.Real))),
            ImaginaryUnit = Math.Max(Math.Max(ImaginaryUnit, other.ImaginaryUnit), UnitFor(Math.Abs(gap.Imaginary))),
        };
        Complex move = gap * ((double)other.Count / merged.Count);
        merged.SetMean(Mean, move + _meanRemainder);
        merged.AddShifted(this, -move);
        merged.AddShifted(other, gap - move);
        this = merged;
    }

    private static double UnitFor(double size) => size == 0 ? 0 : Math.ScaleB(1, Math.ILogB(size));

    private static double Ratio(double value, double unit) => unit == 0 ? 0 : value / unit;

    private static int HighestImaginaryOrder(int p) => p == 0 ? Order : Math.Max(MixedOrder - p, 0);

    /// <summary>Row p becomes the coefficients of (scale·d + shift)ᵖ in powers of d.</summary>
    private static void Expand(double scale, double shift, ref Sums rows)
    {
        rows[0] = 1;
        for (int p = 1; p <= Order; p++)
        {
            for (int k = 0; k <= p; k++)
            {
                rows[p * Width + k] = shift * rows[(p - 1) * Width + k] + (k == 0 ? 0 : scale * rows[(p - 1) * Width + k - 1]);
            }
        }
    }

    private void SetMean(Complex start, Complex offset)
    {
        Mean = start + offset;
        _meanRemainder = offset - (Mean - start);
    }

    private void AddDeviation(double x, double y)
    {
        double xPower = 1, yPower = 1;
        for (int order = 1; order <= Order; order++)
        {
            _sums[order * Width] += xPower *= x;
            _sums[order] += yPower *= y;
        }

        double xy = x * y;
        _sums[Width + 1] += xy;
        _sums[Width + 2] += xy * y;
        _sums[Width + 3] += xy * y * y;
        _sums[2 * Width + 1] += xy * x;
        _sums[2 * Width + 2] += xy * xy;
        _sums[3 * Width + 1] += xy * x * x;
    }

    /// <summary>Adds the sums of a part whose mean lies <paramref name="shift"/> from this one, by the binomial theorem.</summary>
    private void AddShifted(in SampleMoments part, Complex shift)
    {
        Sums real = default, imaginary = default;
        Expand(Ratio(part.RealUnit, RealUnit), Ratio(shift.Real, RealUnit), ref real);
        Expand(Ratio(part.ImaginaryUnit, ImaginaryUnit), Ratio(shift.Imaginary, ImaginaryUnit), ref imaginary);
        for (int p = 0; p <= Order; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                double sum = 0;
                for (int j = 0; j <= p; j++)
                {
                    for (int k = 0; k <= q; k++)
                    {
                        sum += real[p * Width + j] * imaginary[q * Width + k] * part._sums[j * Width + k];
                    }
                }

                _sums[p * Width + q] += sum;
            }
        }
    }

    [InlineArray(Width * Width)]
    private struct Sums
    {
        private double _first;
    }
}
