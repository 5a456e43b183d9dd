using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>Corrects spans of baselines: a block at a time by the short series, and one by one where that gives no answer.</summary>
internal static class BaselineCorrector
{
    private const double FloatRounding = 1.2e-7;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CorrectionSummary Correct<T>(InputTable table, ReadOnlySpan<int> first, ReadOnlySpan<int> second, ReadOnlySpan<T> means, Span<T> results, bool toCovariance)
        where T : IFloatingPointIeee754<T>
    {
        var block = new WeakBlock(table, stackalloc double[WeakBlock.Storage]);
        Span<double> values = stackalloc double[WeakBlock.Size], rhos = stackalloc double[WeakBlock.Size];
        ReadOnlySpan<double> scales = block.SigmaProducts;
        double rounding = typeof(T) == typeof(float) ? FloatRounding : ExactInverse.Rounding;
        CorrectionSummary summary = default;
        for (int start = 0, count; start < means.Length; start += count)
        {
            count = Math.Min(WeakBlock.Size, means.Length - start);
            for (int i = 0; i < count; i++)
            {
                values[i] = double.CreateTruncating(means[start + i]);
            }

            block.Load(first.Slice(start, count), second.Slice(start, count));
            block.Solve(values, rhos, count, oddPart: false);
            for (int i = 0; i < count; i++)
            {
                double rho = rhos[i];
                if (double.IsNaN(rho))
                {
                    rho = Finish(table, first[start + i], second[start + i], values[i], rounding, ref summary);
                }

                results[start + i] = T.CreateTruncating(toCovariance ? rho * scales[i] : rho);
            }
        }

        return summary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CorrectionSummary Correct(InputTable table, ReadOnlySpan<int> first, ReadOnlySpan<int> second, ReadOnlySpan<Complex> means, Span<Complex> results, bool toCovariance)
    {
        var block = new WeakBlock(table, stackalloc double[WeakBlock.Storage]);
        Span<double> real = stackalloc double[WeakBlock.Size], imaginary = stackalloc double[WeakBlock.Size];
        ReadOnlySpan<double> scales = block.SigmaProducts;
        CorrectionSummary summary = default;
        for (int start = 0, count; start < means.Length; start += count)
        {
            count = Math.Min(WeakBlock.Size, means.Length - start);
            for (int i = 0; i < count; i++)
            {
                (real[i], imaginary[i]) = (means[start + i].Real, means[start + i].Imaginary);
            }

            block.Load(first.Slice(start, count), second.Slice(start, count));
            block.Solve(real, real, count, oddPart: false);
            block.Solve(imaginary, imaginary, count, oddPart: true);
            for (int i = 0; i < count; i++)
            {
                double a = real[i], b = imaginary[i], scale = toCovariance ? scales[i] : 1;
                if (!(a * a + b * b < 0.999))
                {
                    Complex rho = Finish(table, first[start + i], second[start + i], means[start + i], new Complex(a, b), ref summary);
                    (a, b) = (rho.Real, rho.Imaginary);
                }

                results[start + i] = new(a * scale, b * scale);
            }
        }

        return summary;
    }

    private static double Finish(InputTable table, int first, int second, double mean, double rounding, ref CorrectionSummary summary)
    {
        if (double.IsNaN(mean) || table.IsFlagged(first) || table.IsFlagged(second))
        {
            summary = summary.Plus(new(1, 0));
            return double.NaN;
        }

        (double rho, bool isPast) = new Baseline(table[first], table[second]).Solve(mean, oddPart: false, rounding);
        summary = summary.Plus(new(0, isPast ? 1 : 0));
        return rho;
    }

    // `known` holds the parts that the short series solved, and NaN for the others.
    private static Complex Finish(InputTable table, int first, int second, Complex mean, Complex known, ref CorrectionSummary summary)
    {
        if (double.IsNaN(mean.Real) || double.IsNaN(mean.Imaginary) || table.IsFlagged(first) || table.IsFlagged(second))
        {
            summary = summary.Plus(new(1, 0));
            return Complex.NaN;
        }

        var baseline = new Baseline(table[first], table[second]);
        (double a, bool realIsPast) = double.IsNaN(known.Real) ? baseline.Solve(mean.Real, oddPart: false, ExactInverse.Rounding) : (known.Real, false);
        (double b, bool imaginaryIsPast) = double.IsNaN(known.Imaginary) ? baseline.Solve(mean.Imaginary, oddPart: true, ExactInverse.Rounding) : (known.Imaginary, false);
        double squared = a * a + b * b;
        summary = summary.Plus(new(0, realIsPast || imaginaryIsPast || squared > 1 + 2 * UnitDisc.Rounding ? 1 : 0));
        return squared < 0.999 ? new(a, b) : UnitDisc.Nearest(new(a, b));
    }
}
