using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>What gives ρ its phase. It is a type argument of the kernels, so that a real ρ pays nothing for it.</summary>
internal interface ITurn<T>
    where T : struct, ILanes<T>
{
    void Apply(ref T real, ref T imaginary);
}

internal readonly struct NoTurn<T> : ITurn<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ref T real, ref T imaginary)
    {
    }
}

/// <summary>Turns y back by the phase of ρ, which turns x y* forward by it. Quarter turns are exact.</summary>
internal readonly struct PhaseTurn<T>(PolarRho rho) : ITurn<T>
    where T : struct, ILanes<T>
{
    private readonly T _cos = T.Float((float)rho.Phasor.Real), _sin = T.Float((float)rho.Phasor.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ref T real, ref T imaginary)
    {
        T turned = T.Fma(imaginary, _sin, real * _cos);
        imaginary = T.NegatedFma(real, _sin, imaginary * _cos);
        real = turned;
    }
}
