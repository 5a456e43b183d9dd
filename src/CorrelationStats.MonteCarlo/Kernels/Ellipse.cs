using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The paper's ellipse: two standard normals, scaled by √(1 ± ρ) and turned by π/4, are X and Y.</summary>
internal readonly struct Ellipse<T>(PolarRho rho)
    where T : struct, ILanes<T>
{
    private readonly T _major = T.Float((float)Math.Sqrt((1 + rho.Amplitude) / 2)), _minor = T.Float((float)Math.Sqrt((1 - rho.Amplitude) / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mix(ref float normals, int offset, out T x, out T y)
    {
        T common = T.Load(ref normals, offset) * _major, minor = T.Load(ref normals, offset + StreamLayout.Lanes);
        x = T.Fma(minor, _minor, common);
        y = T.NegatedFma(minor, _minor, common);
    }
}
