using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The four filters as spectra, ready to be applied by fast convolution. All threads share one.</summary>
internal sealed class FilterResponse
{
    private const int Lanes = StreamLayout.Lanes;

    // For each row of channels, every filter has a row of real parts and a row of imaginary parts.
    private const int RowsPerChannelRow = 8;

    // Three quarters of such a transform are new samples. A longer one would waste less, but leave the cache sooner,
    // and waste more on a short realization. These three numbers decide the results of seeds.
    private const int PointsPerOverlap = 4;
    private const int FewestPoints = 1024;
    private const int MostPoints = 1 << 20;

    private readonly AlignedBuffer _gains;

    /// <param name="taps">As <see cref="FilterDesign.Taps"/> gives them.</param>
    public FilterResponse(Complex[][] taps)
    {
        Overlap = taps[0].Length - 1;
        int points = Math.Clamp(PointsPerOverlap * Overlap, FewestPoints, MostPoints);
        Transform = FloatTransform.OfOneSeries(points);
        _gains = new(RowsPerChannelRow * points);

        // The taps are moved to lags −2L to 0. Output t then needs inputs t to t + 2L, and none before the first.
        var precise = new RepeatableTransform(points);
        int[] channels = [.. Enumerable.Range(0, points).Select(Transform.ChannelAt)];
        for (int filter = 0; filter < taps.Length; filter++)
        {
            Complex[] spectrum = precise.Spectrum(lag => lag <= 0 ? taps[filter][Overlap + lag] : 0, Overlap);
            Span<float> gains = _gains.Floats;
            for (int i = 0; i < points; i++)
            {
                // The inverse transform leaves out its division.
                Complex gain = spectrum[channels[i]] / points;
                int offset = OffsetOfChannel(i) + 2 * filter * Lanes;
                gains[offset] = (float)gain.Real;
                gains[offset + Lanes] = (float)gain.Imaginary;
            }
        }
    }

    public FloatTransform Transform { get; }

    /// <summary>2L: the inputs that one transform shares with the next.</summary>
    public int Overlap { get; }

    /// <summary>The outputs of one transform that are right. The rest have wrapped around.</summary>
    public int Advance => Transform.Length - Overlap;

    /// <summary>Replaces g and h by u and v.</summary>
    /// <param name="parts">The real parts of g and of h, and then their imaginary parts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(AlignedBuffer[] parts)
        where T : struct, ILanes<T>
    {
        Transform.Forward<T>(parts[0].Floats, parts[2].Floats);
        Transform.Forward<T>(parts[1].Floats, parts[3].Floats);
        Multiply<T>(ref parts[0].First, ref parts[2].First, ref parts[1].First, ref parts[3].First);
        Transform.Inverse<T>(parts[1].Floats, parts[3].Floats);
        Transform.Inverse<T>(parts[0].Floats, parts[2].Floats);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OffsetOfChannel(int index) => (index & -Lanes) * RowsPerChannelRow + (index & (Lanes - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes<T> Gain<T>(ref float gains, int filter)
        where T : struct, ILanes<T> =>
        new(T.Load(ref gains, 2 * filter * Lanes), T.Load(ref gains, (2 * filter + 1) * Lanes));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Multiply<T>(ref float gReal, ref float gImaginary, ref float hReal, ref float hImaginary)
        where T : struct, ILanes<T>
    {
        ref float first = ref _gains.First;
        int points = Transform.Length;
        for (int i = 0; i < points; i += T.Count)
        {
            ref float gains = ref Unsafe.Add(ref first, OffsetOfChannel(i));
            ComplexLanes<T> g = ComplexLanes<T>.Load(ref gReal, ref gImaginary, i);
            ComplexLanes<T> h = ComplexLanes<T>.Load(ref hReal, ref hImaginary, i);
            ComplexLanes<T> u = g * Gain<T>(ref gains, 0) + h * Gain<T>(ref gains, 1);
            ComplexLanes<T>.Store(u, ref gReal, ref gImaginary, i);
            ComplexLanes<T> v = g * Gain<T>(ref gains, 2) + h * Gain<T>(ref gains, 3);
            ComplexLanes<T>.Store(v, ref hReal, ref hImaginary, i);
        }
    }
}
