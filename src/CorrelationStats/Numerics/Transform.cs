using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace CorrelationStats;

/// <summary>
/// Between lags and spectra, in double precision and at any length. For one-off work, not for streams.
/// </summary>
internal static class Transform
{
    /// <summary>Replaces the values v(τ) by Σ v(τ)·exp(−2πi·kτ/n), and returns the same array.</summary>
    public static Complex[] Forward(Complex[] values)
    {
        if (BitOperations.IsPow2(values.Length))
        {
            PowerOfTwoTransform.Forward(values);
        }
        else
        {
            Fourier.Forward(values, FourierOptions.AsymmetricScaling);
        }

        return values;
    }

    /// <summary>Undoes <see cref="Forward"/>, in place.</summary>
    public static Complex[] Inverse(Complex[] values)
    {
        // The inverse is the forward transform read backwards, over n.
        Forward(values).AsSpan(1).Reverse();
        double scale = 1.0 / values.Length;
        foreach (ref Complex value in values.AsSpan())
        {
            value *= scale;
        }

        return values;
    }

    /// <summary>
    /// Σ lag(τ)·exp(−2πifτ) from the first τ to the last, at f = k/<paramref name="points"/> from k = 0.
    /// </summary>
    public static Complex[] OfLags(Func<int, Complex> lagAt, int first, int last, int points)
    {
        var values = new Complex[points];
        for (int lag = first; lag <= last; lag++)
        {
            values[Index(lag, points)] += lagAt(lag);
        }

        return Forward(values);
    }

    /// <summary>
    /// The whole spectrum of a real signal, from its values at f = 0 to ½. Those two are taken as real.
    /// </summary>
    public static Complex[] WithNegativeFrequencies(Complex[] half) =>
        [half[0].Real, .. half[1..^1], half[^1].Real, .. half[1..^1].Reverse().Select(Complex.Conjugate)];

    /// <summary>Where a lag or a channel stands in an array that repeats, with the negative ones at its end.</summary>
    public static int Index(int lag, int points)
    {
        int remainder = lag % points;
        return remainder < 0 ? remainder + points : remainder;
    }

    /// <summary>The frequency at an index, in cycles a sample, in (−½, ½].</summary>
    public static double Frequency(int index, int points) =>
        (double)(2 * index > points ? index - points : index) / points;

    /// <summary>exp(−2πi·cycles).</summary>
    public static Complex Turn(double cycles)
    {
        (double sin, double cos) = double.SinCosPi(2 * cycles);
        return new(cos, -sin);
    }

    /// <summary>sin(πx)/πx: the lags of a flat band.</summary>
    public static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
