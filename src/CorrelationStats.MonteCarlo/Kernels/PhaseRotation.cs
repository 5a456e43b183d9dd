using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Rotates a complex sample of y, which gives ρ its phase.</summary>
/// <remarks>It is a type argument of the kernels, so that a real ρ pays nothing for it.</remarks>
internal interface IPhaseRotation<T>
    where T : struct, ILanes<T>
{
    void Apply(ref T real, ref T imaginary);
}

/// <summary>Leaves y as it is, for a real ρ.</summary>
internal readonly struct NoRotation<T> : IPhaseRotation<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ref T real, ref T imaginary)
    {
    }
}

/// <summary>Multiplies y by e^(−iφ), and so x y* by e^(iφ). Multiples of 90° are exact.</summary>
internal readonly struct PhaseRotation<T>(PolarRho rho) : IPhaseRotation<T>
    where T : struct, ILanes<T>
{
    private readonly T _cos = T.Float((float)rho.Phasor.Real);
    private readonly T _sin = T.Float((float)rho.Phasor.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(ref T real, ref T imaginary)
    {
        T rotatedReal = T.Fma(imaginary, _sin, real * _cos);
        imaginary = T.NegatedFma(real, _sin, imaginary * _cos);
        real = rotatedReal;
    }
}
