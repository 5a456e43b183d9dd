using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>
/// Corrects spans of baselines: a block at a time by the short series, and one by one where that gives no answer.
/// </summary>
internal static class BaselineCorrector
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CorrectionSummary Correct<T>(
        InputTable table,
        ReadOnlySpan<int> first,
        ReadOnlySpan<int> second,
        ReadOnlySpan<T> means,
        Span<T> results,
        bool toCovariance)
        where T : IFloatingPointIeee754<T>
    {
        var block = new ShortSeriesBlock(table, stackalloc double[ShortSeriesBlock.Storage]);
        Span<double> values = stackalloc double[ShortSeriesBlock.Size], rhos = stackalloc double[ShortSeriesBlock.Size];
        ReadOnlySpan<double> sigmaProducts = block.SigmaProducts;
        CorrectionSummary summary = default;
        for (int start = 0, count; start < means.Length; start += count)
        {
            count = Math.Min(ShortSeriesBlock.Size, means.Length - start);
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
                    double rounding = Saturation.RoundingOf<T>();
                    rho = CorrectOne(table, first[start + i], second[start + i], values[i], rounding, ref summary);
                }

                results[start + i] = T.CreateTruncating(toCovariance ? rho * sigmaProducts[i] : rho);
            }
        }

        return summary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CorrectionSummary Correct(
        InputTable table,
        ReadOnlySpan<int> first,
        ReadOnlySpan<int> second,
        ReadOnlySpan<Complex> means,
        Span<Complex> results,
        bool toCovariance)
    {
        var block = new ShortSeriesBlock(table, stackalloc double[ShortSeriesBlock.Storage]);
        Span<double> real = stackalloc double[ShortSeriesBlock.Size];
        Span<double> imaginary = stackalloc double[ShortSeriesBlock.Size];
        ReadOnlySpan<double> sigmaProducts = block.SigmaProducts;
        CorrectionSummary summary = default;
        for (int start = 0, count; start < means.Length; start += count)
        {
            count = Math.Min(ShortSeriesBlock.Size, means.Length - start);
            Split(means.Slice(start, count), real, imaginary);
            block.Load(first.Slice(start, count), second.Slice(start, count));
            block.Solve(real, real, count, oddPart: false);
            block.Solve(imaginary, imaginary, count, oddPart: true);
            int joined = JoinWhileWeak(real, imaginary, toCovariance ? sigmaProducts : [], results.Slice(start, count));
            for (int i = joined; i < count; i++)
            {
                double a = real[i], b = imaginary[i];
                if (!Saturation.IsWellInside(a, b))
                {
                    Complex rho = CorrectOne(
                        table, first[start + i], second[start + i], means[start + i], solved: new(a, b), ref summary);
                    (a, b) = (rho.Real, rho.Imaginary);
                }

                double scale = toCovariance ? sigmaProducts[i] : 1;
                results[start + i] = new(a * scale, b * scale);
            }
        }

        return summary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(ReadOnlySpan<Complex> values, Span<double> real, Span<double> imaginary)
    {
        ref double parts = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<Complex, double>(values));
        ref double reals = ref real[..values.Length][0], imaginaries = ref imaginary[..values.Length][0];
        int i = 0;
        for (; i <= values.Length - FourDoubles.Count; i += FourDoubles.Count)
        {
            // Of four values, these hold the first and third, and the second and fourth.
            ref double first = ref Unsafe.Add(ref parts, 2 * i), third = ref Unsafe.Add(ref first, 4);
            FourDoubles even = FourDoubles.LoadPairs(ref first, ref third, 0);
            FourDoubles odd = FourDoubles.LoadPairs(ref first, ref third, 2);
            FourDoubles.InterleaveEven(even, odd).Store(ref reals, (nuint)i);
            FourDoubles.InterleaveOdd(even, odd).Store(ref imaginaries, (nuint)i);
        }

        for (; i < values.Length; i++)
        {
            (real[i], imaginary[i]) = (values[i].Real, values[i].Imaginary);
        }
    }

    // Writes four results at a time, times their scales if there are any, and returns how many it wrote. It stops at
    // NaN, or at a |ρ| above ½, and so leaves the unit circle to the caller.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int JoinWhileWeak(
        ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, ReadOnlySpan<double> scales, Span<Complex> results)
    {
        ref double reals = ref MemoryMarshal.GetReference(real[..results.Length]);
        ref double imaginaries = ref MemoryMarshal.GetReference(imaginary[..results.Length]);
        ref double parts = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<Complex, double>(results));
        int i = 0;
        for (; i <= results.Length - FourDoubles.Count; i += FourDoubles.Count)
        {
            FourDoubles a = FourDoubles.Load(ref reals, (nuint)i), b = FourDoubles.Load(ref imaginaries, (nuint)i);
            if (!FourDoubles.AllWithinOne(FourDoubles.All(4) * FourDoubles.MultiplyAdd(a, a, b * b)))
            {
                break;
            }

            FourDoubles scale = scales.IsEmpty ? FourDoubles.All(1) : FourDoubles.Load(scales[i..]);
            FourDoubles.StoreInterleaved(a * scale, b * scale, ref Unsafe.Add(ref parts, 2 * i));
        }

        return i;
    }

    private static double CorrectOne(
        InputTable table, int first, int second, double mean, double rounding, ref CorrectionSummary summary)
    {
        if (table.IsAutocorrelation(first, second, mean, rounding))
        {
            return 1;
        }

        (double rho, bool isPast) = table.BaselineOf(first, second) is { } usable && !double.IsNaN(mean)
            ? usable.Solve(mean, oddPart: false, rounding)
            : (double.NaN, false);
        summary = summary.Counting(rho, isPast);
        return rho;
    }

    // `solved` holds the parts of ρ that the short series found, and NaN for the others.
    private static Complex CorrectOne(
        InputTable table, int first, int second, Complex mean, Complex solved, ref CorrectionSummary summary)
    {
        if (mean.Imaginary == 0 && table.IsAutocorrelation(first, second, mean.Real, Saturation.DoubleRounding))
        {
            return 1;
        }

        if (double.IsNaN(mean.Real) || double.IsNaN(mean.Imaginary) || table.BaselineOf(first, second) is not { } usable)
        {
            summary = summary.Counting(double.NaN, isSaturated: false);
            return Complex.NaN;
        }

        (double real, bool realIsPast) = SolvePart(solved.Real, mean.Real, oddPart: false);
        (double imaginary, bool imaginaryIsPast) = SolvePart(solved.Imaginary, mean.Imaginary, oddPart: true);
        summary = summary.Counting(real, realIsPast || imaginaryIsPast || Saturation.IsOutsideDisc(real, imaginary));
        return Saturation.Join(real, imaginary);

        (double Rho, bool IsPast) SolvePart(double known, double part, bool oddPart) =>
            double.IsNaN(known) ? usable.Solve(part, oddPart, Saturation.DoubleRounding) : (known, false);
    }
}
