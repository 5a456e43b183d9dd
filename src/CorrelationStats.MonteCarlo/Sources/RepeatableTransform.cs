using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>A plain radix-2 Fourier transform in double precision, for designing filters.</summary>
/// <remarks>
/// Its bits decide a seed's results. Math.NET's transform takes its sines from the platform's C library, and can be
/// swapped for a native one. Those of <see cref="Transform.Turn"/> are .NET's own managed code.
/// </remarks>
/// <param name="points">n, a power of two.</param>
internal sealed class RepeatableTransform(int points)
{
    private readonly Complex[] _turns =
        [.. Enumerable.Range(0, points / 2).Select(k => Transform.Turn((double)k / points))];

    public int Points => points;

    /// <summary>Σ v(τ)·exp(−2πi·kτ/n) for k from 0, where v is given from −reach to reach.</summary>
    public Complex[] Spectrum(Func<int, Complex> valueAt, int reach)
    {
        var values = new Complex[points];
        for (int lag = -reach; lag <= reach; lag++)
        {
            values[lag & (points - 1)] += valueAt(lag);
        }

        Forward(values);
        return values;
    }

    /// <summary>The inverse: v(τ) for any τ, from the spectrum at each k.</summary>
    public Func<int, Complex> Series(Func<int, Complex> spectrumAt)
    {
        var values = new Complex[points];
        for (int k = 0; k < points; k++)
        {
            values[k] = spectrumAt(k);
        }

        Forward(values);
        return lag => values[-lag & (points - 1)] / points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Complex[] values)
    {
        // Put the values in bit-reversed order, by counting with the carry running downwards.
        for (int i = 1, reversed = 0; i < points; i++)
        {
            int bit = points / 2;
            for (; (reversed & bit) != 0; bit /= 2)
            {
                reversed ^= bit;
            }

            reversed |= bit;
            if (i < reversed)
            {
                (values[i], values[reversed]) = (values[reversed], values[i]);
            }
        }

        for (int half = 1; half < points; half *= 2)
        {
            int stride = points / (2 * half);
            for (int start = 0; start < points; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    Complex even = values[start + k];
                    Complex odd = values[start + half + k] * _turns[k * stride];
                    values[start + k] = even + odd;
                    values[start + half + k] = even - odd;
                }
            }
        }
    }
}
