using System.Numerics;

namespace CorrelationStats;

/// <summary>The lags of two signals out to some reach K. All are zero beyond. The arrays are never changed.</summary>
/// <param name="AutoX">⟨x(t + τ)·x*(t)⟩ for τ from 0 to K.</param>
/// <param name="AutoY">The same for y.</param>
/// <param name="Cross">⟨x(t + τ)·y*(t)⟩ for τ from −K to K.</param>
internal sealed record LagTable(Complex[] AutoX, Complex[] AutoY, Complex[] Cross)
{
    /// <summary>K.</summary>
    public int Reach => AutoX.Length - 1;

    public bool IsReal => AutoX.Concat(AutoY).Concat(Cross).All(lag => lag.Imaginary == 0);

    public static Complex[] AsComplex(ReadOnlySpan<double> values) =>
        Array.ConvertAll(values.ToArray(), value => (Complex)value);

    /// <summary>An autocorrelation at any lag, from its values at lags 0 to K.</summary>
    public static Complex AutoAt(Complex[] auto, long lag)
    {
        if (lag <= -auto.Length || lag >= auto.Length)
        {
            return 0;
        }

        return lag < 0 ? Complex.Conjugate(auto[-lag]) : auto[lag];
    }

    public Complex CrossAt(long lag) => lag < -Reach || lag > Reach ? 0 : Cross[Reach + lag];

    /// <summary>The auto of x plus i times that of y. Their spectra are real, so one transform gives both.</summary>
    public Complex BothAutosAt(long lag) => AutoAt(AutoX, lag) + Complex.ImaginaryOne * AutoAt(AutoY, lag);

    /// <summary>Σ lag(τ)·exp(−2πifτ) for each of the three, at f = k/<paramref name="points"/> from k = 0.</summary>
    public (double[] X, double[] Y, Complex[] Cross) Spectra(int points)
    {
        Complex[] autos = Transform.OfLags(lag => BothAutosAt(lag), -Reach, Reach, points);
        return (
            Array.ConvertAll(autos, both => both.Real),
            Array.ConvertAll(autos, both => both.Imaginary),
            Transform.OfLags(lag => CrossAt(lag), -Reach, Reach, points));
    }

    /// <summary>The same lags without the zeros at the far end.</summary>
    public LagTable Trimmed()
    {
        int reach = Reach;
        while (reach > 0 && AutoX[reach] == 0 && AutoY[reach] == 0 && CrossAt(reach) == 0 && CrossAt(-reach) == 0)
        {
            reach--;
        }

        return new(AutoX[..(reach + 1)], AutoY[..(reach + 1)], Cross[(Reach - reach)..(Reach + reach + 1)]);
    }

    public bool Equals(LagTable? other) => other is not null
        && AutoX.SequenceEqual(other.AutoX) && AutoY.SequenceEqual(other.AutoY) && Cross.SequenceEqual(other.Cross);

    public override int GetHashCode() => HashCode.Combine(Reach, AutoX[^1], Cross[Reach]);
}
