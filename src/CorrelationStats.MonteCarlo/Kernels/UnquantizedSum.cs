using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The unquantized Σ x y*, summed from the independent normals u and v that make x and y.</summary>
/// <remarks>
/// With x = a·u + b·v and y = a·u − b·v, x y* = a²|u|² − b²|v|² + 2ab·i·Im(v u*), where a² = (1 + ρ)/2 and
/// b² = (1 − ρ)/2. Summing the three terms apart, and scaling them afterwards in double precision, keeps the imaginary
/// part precise however close ρ is to ±1. Without a quantizer the phase of ρ can be applied to the finished sum.
/// Floats hold one block's sums, where their rounding has no bias; doubles hold the rest.
/// </remarks>
internal sealed class UnquantizedSum<T>(PolarRho polar) : ProductSum
    where T : struct, ILanes<T>
{
    private const int Lanes = StreamLayout.Lanes;

    // The three terms, in their stored order: |u|², |v|² and Im(v u*).
    private const int MajorTerm = 0;
    private const int MinorTerm = 1;
    private const int CrossTerm = 2;
    private const int Terms = 3;

    // A row of floats for each term, and a double, which takes the room of two floats.
    private readonly AlignedBuffer _blockSums = new(Terms * Lanes);
    private readonly AlignedBuffer _totals = new(2 * Terms);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(in SampleBlock block)
    {
        int length = block.Steps * StreamLayout.StepLength;
        ref float normals = ref block.Normals.First;
        ref float sums = ref _blockSums.First;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            // Two sums for each term, so that no multiply-add waits for another.
            T uReSquared = default, uImSquared = default;
            T vReSquared = default, vImSquared = default;
            T vImTimesURe = default, vReTimesUIm = default;
            for (int i = lane; i < length; i += StreamLayout.StepLength)
            {
                ref float step = ref Unsafe.Add(ref normals, i);
                T uRe = T.Load(ref step, StreamLayout.RealMajor);
                T vRe = T.Load(ref step, StreamLayout.RealMinor);
                T uIm = T.Load(ref step, StreamLayout.ImaginaryMajor);
                T vIm = T.Load(ref step, StreamLayout.ImaginaryMinor);
                uReSquared = T.Fma(uRe, uRe, uReSquared);
                uImSquared = T.Fma(uIm, uIm, uImSquared);
                vReSquared = T.Fma(vRe, vRe, vReSquared);
                vImSquared = T.Fma(vIm, vIm, vImSquared);
                vImTimesURe = T.Fma(vIm, uRe, vImTimesURe);
                vReTimesUIm = T.Fma(vRe, uIm, vReTimesUIm);
            }

            T.Store(uReSquared + uImSquared, ref sums, lane + MajorTerm * Lanes);
            T.Store(vReSquared + vImSquared, ref sums, lane + MinorTerm * Lanes);
            T.Store(vImTimesURe - vReTimesUIm, ref sums, lane + CrossTerm * Lanes);
        }

        Span<double> totals = _totals.Doubles;
        for (int term = 0; term < totals.Length; term++)
        {
            totals[term] += AcrossLanes.SumAsDoubles(_blockSums.Floats.Slice(term * Lanes, Lanes));
        }
    }

    public override Complex Take()
    {
        Span<double> totals = _totals.Doubles;
        double rho = polar.Amplitude;
        double real = (1 + rho) / 2 * totals[MajorTerm] - (1 - rho) / 2 * totals[MinorTerm];
        double imaginary = Math.Sqrt((1 + rho) * (1 - rho)) * totals[CrossTerm];
        totals.Clear();

        var sum = new Complex(real, imaginary);
        return polar.HasPhase ? sum * polar.Phasor : sum;
    }
}
