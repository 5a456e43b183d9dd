using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Makes X and Y, of unit variance and real correlation ρ, from independent standard normals u, v.</summary>
/// <remarks>
/// The contours of their joint distribution are ellipses with the axes √(1 + ρ) and √(1 − ρ): Gwinn (2004), eq. 48.
/// Scaling u and v by these and rotating by π/4 gives X = a·u + b·v and Y = a·u − b·v, where a = √((1 + ρ)/2) and
/// b = √((1 − ρ)/2). X and Y are treated alike, and Y = ±X exactly at ρ = ±1.
/// </remarks>
internal readonly struct CorrelatedPair<T>(PolarRho rho)
    where T : struct, ILanes<T>
{
    private readonly T _majorScale = T.Float((float)Math.Sqrt((1 + rho.Amplitude) / 2));
    private readonly T _minorScale = T.Float((float)Math.Sqrt((1 - rho.Amplitude) / 2));

    /// <summary>Reads u at <paramref name="offset"/>, and v one row later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Make(ref float normals, int offset, out T x, out T y)
    {
        T common = T.Load(ref normals, offset) * _majorScale;
        T v = T.Load(ref normals, offset + StreamLayout.Lanes);
        x = T.Fma(v, _minorScale, common);
        y = T.NegatedFma(v, _minorScale, common);
    }
}
