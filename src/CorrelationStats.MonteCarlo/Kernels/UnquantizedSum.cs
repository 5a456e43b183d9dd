using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The unquantized Σ x y*, summed along the axes of the ellipse.</summary>
/// <remarks>
/// With x = a·u + b·v and y = a·u − b·v, x y* = a²|u|² − b²|v|² + 2ab·i·Im(v u*). Summing these three terms, and scaling
/// them afterwards in double precision, keeps the imaginary part precise however close ρ is to ±1.
/// Without a quantizer the phase of ρ commutes with the sum, and is applied last.
/// Floats hold one block's sums; their rounding has no bias, and doubles hold the rest.
/// </remarks>
internal sealed class UnquantizedSum<T>(PolarRho polar) : ProductSum
    where T : struct, ILanes<T>
{
    private const int Lanes = StreamLayout.Lanes;

    private readonly AlignedBuffer _blockSums = new(3 * Lanes), _totals = new(6);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(in SampleBlock block)
    {
        int length = block.Steps * StreamLayout.StepLength;
        ref float normals = ref block.Normals.First;
        ref float sums = ref _blockSums.First;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            // Six sums, so that no multiply-add waits for another.
            T urur = default, uiui = default, vrvr = default, vivi = default, viur = default, vrui = default;
            for (int i = lane; i < length; i += StreamLayout.StepLength)
            {
                ref float step = ref Unsafe.Add(ref normals, i);
                T ur = T.Load(ref step, StreamLayout.RealMajor), vr = T.Load(ref step, StreamLayout.RealMinor);
                T ui = T.Load(ref step, StreamLayout.ImaginaryMajor), vi = T.Load(ref step, StreamLayout.ImaginaryMinor);
                urur = T.Fma(ur, ur, urur);
                uiui = T.Fma(ui, ui, uiui);
                vrvr = T.Fma(vr, vr, vrvr);
                vivi = T.Fma(vi, vi, vivi);
                viur = T.Fma(vi, ur, viur);
                vrui = T.Fma(vr, ui, vrui);
            }

            T.Store(urur + uiui, ref sums, lane);
            T.Store(vrvr + vivi, ref sums, lane + Lanes);
            T.Store(viur - vrui, ref sums, lane + 2 * Lanes);
        }

        Span<double> totals = _totals.Doubles;
        for (int term = 0; term < totals.Length; term++)
        {
            totals[term] += AcrossLanes(_blockSums.Floats.Slice(term * Lanes, Lanes));
        }
    }

    public override Complex Take()
    {
        Span<double> totals = _totals.Doubles;
        double rho = polar.Amplitude;
        var sum = new Complex((1 + rho) / 2 * totals[0] - (1 - rho) / 2 * totals[1], Math.Sqrt((1 + rho) * (1 - rho)) * totals[2]);
        totals.Clear();
        return polar.HasPhase ? sum * polar.Phasor : sum;
    }

    /// <summary>Adds the sixteen lanes as doubles, in one order at every width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AcrossLanes(ReadOnlySpan<float> row)
    {
        Vector128<double> sum = Vector128<double>.Zero;
        for (int lane = 0; lane < Lanes; lane += Vector128<float>.Count)
        {
            Vector128<float> four = Vector128.Create(row[lane..]);
            sum += Vector128.WidenLower(four) + Vector128.WidenUpper(four);
        }

        return sum[0] + sum[1];
    }
}
