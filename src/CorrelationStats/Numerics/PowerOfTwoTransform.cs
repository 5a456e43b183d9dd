using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The discrete Fourier transform of a length that is a power of two, in double precision.</summary>
/// <remarks>
/// Stockham's algorithm, radix 4. Each pass reads one array in order and writes the other. Our own because Math.NET's
/// strides through the whole array for each twiddle factor, which is several times slower once that outgrows the cache.
/// </remarks>
internal static class PowerOfTwoTransform
{
    // Each twiddle factor comes from a product of two exact ones, the first from a table of this many.
    private const int TableLength = 64;

    /// <summary>Replaces the values v(τ) by Σ v(τ)·exp(−2πi·kτ/n).</summary>
    public static void Forward(Complex[] values)
    {
        (Complex[] source, Complex[] target) = (values, GC.AllocateUninitializedArray<Complex>(values.Length));
        int stride = 1;
        for (; values.Length / stride >= 4; stride *= 4)
        {
            Pass(source, target, stride);
            (source, target) = (target, source);
        }

        if (stride == values.Length)
        {
            source.CopyTo(values, 0);
            return;
        }

        // An odd power of two leaves one pass of radix 2.
        for (int i = 0; i < stride; i++)
        {
            (values[i], values[i + stride]) = (source[i] + source[i + stride], source[i] - source[i + stride]);
        }
    }

    // Splits each of `stride` interleaved transforms into four of a quarter of its length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pass(Complex[] source, Complex[] target, int stride)
    {
        int quarter = source.Length / 4, length = source.Length / stride;
        Span<Complex> fine = stackalloc Complex[Math.Min(TableLength, length / 4)];
        for (int i = 0; i < fine.Length; i++)
        {
            fine[i] = Transform.Turn((double)i / length);
        }

        Complex coarse = 1;
        for (int position = 0; position < length / 4; position++)
        {
            coarse = position % TableLength == 0 ? Transform.Turn((double)position / length) : coarse;
            Complex once = coarse * fine[position % TableLength], twice = once * once, thrice = once * twice;
            for (int from = position * stride, to = 4 * from, end = from + stride; from < end; from++, to++)
            {
                Complex a = source[from], b = source[from + quarter];
                Complex c = source[from + 2 * quarter], d = source[from + 3 * quarter];
                var turned = new Complex(b.Imaginary - d.Imaginary, d.Real - b.Real);
                target[to] = a + c + (b + d);
                target[to + stride] = once * (a - c + turned);
                target[to + 2 * stride] = twice * (a + c - (b + d));
                target[to + 3 * stride] = thrice * (a - c - turned);
            }
        }
    }
}
