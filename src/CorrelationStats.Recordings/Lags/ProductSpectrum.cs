using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Σ A(k)·B*(k) over many blocks, in a transform's own order, and its cyclic lags.</summary>
/// <remarks>Recent blocks are summed in floats, and then carried into doubles, so rounding does not build up.</remarks>
/// <param name="transform">What made the spectra.</param>
/// <param name="isPower">Whether A and B are the same, so that the sums have no imaginary part.</param>
internal sealed class ProductSpectrum(FloatTransform transform, bool isPower)
{
    /// <summary>The memory for one part of one point.</summary>
    public const int BytesPerValue = sizeof(float) + sizeof(double);

    private readonly AlignedBuffer _recentReal = new(transform.Length);
    private readonly AlignedBuffer _recentImaginary = new(isPower ? 0 : transform.Length);
    private readonly double[] _real = new double[transform.Length];
    private readonly double[] _imaginary = new double[isPower ? 0 : transform.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPower<T>(ComplexBuffer a)
        where T : struct, ILanes<T>
    {
        ref float real = ref a.Real[0], imaginary = ref a.Imaginary[0], sums = ref _recentReal.First;
        for (int k = 0, length = transform.Length; k < length; k += T.Count)
        {
            var value = ComplexLanes<T>.Load(ref real, ref imaginary, k);
            T power = T.Fma(value.Real, value.Real, value.Imaginary * value.Imaginary);
            T.Store(T.Load(ref sums, k) + power, ref sums, k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct<T>(ComplexBuffer a, ComplexBuffer b)
        where T : struct, ILanes<T>
    {
        ref float aReal = ref a.Real[0], aImaginary = ref a.Imaginary[0];
        ref float bReal = ref b.Real[0], bImaginary = ref b.Imaginary[0];
        ref float real = ref _recentReal.First, imaginary = ref _recentImaginary.Floats[0];
        for (int k = 0, length = transform.Length; k < length; k += T.Count)
        {
            var first = ComplexLanes<T>.Load(ref aReal, ref aImaginary, k);
            var second = ComplexLanes<T>.Load(ref bReal, ref bImaginary, k);
            var sum = ComplexLanes<T>.Load(ref real, ref imaginary, k);
            ComplexLanes<T>.Store(sum + ComplexLanes<T>.TimesConjugate(first, second), ref real, ref imaginary, k);
        }
    }

    /// <summary>Moves the recent sums into the doubles.</summary>
    public void Carry()
    {
        AddTo(_real, _recentReal.Floats);
        AddTo(_imaginary, _recentImaginary.Floats);
        DropRecent();
    }

    /// <summary>Forgets what was added since the last carry.</summary>
    public void DropRecent()
    {
        _recentReal.Floats.Clear();
        _recentImaginary.Floats.Clear();
    }

    /// <summary>Σ a(t + m)·b*(t) at index m, with t + m taken round the transform's length.</summary>
    public Complex[] CyclicLags()
    {
        var spectrum = new Complex[transform.Length];
        Span<float> recentReal = _recentReal.Floats, recentImaginary = _recentImaginary.Floats;
        for (int i = 0; i < spectrum.Length; i++)
        {
            double imaginary = isPower ? 0 : _imaginary[i] + recentImaginary[i];
            spectrum[transform.ChannelAt(i)] = new(_real[i] + recentReal[i], imaginary);
        }

        return Transform.Inverse(spectrum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTo(Span<double> sums, ReadOnlySpan<float> terms)
    {
        for (int i = 0; i < terms.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(terms[i..]), out Vector<double> lower, out Vector<double> upper);
            Span<double> lowerSums = sums[i..], upperSums = sums[(i + Vector<double>.Count)..];
            (new Vector<double>(lowerSums) + lower).CopyTo(lowerSums);
            (new Vector<double>(upperSums) + upper).CopyTo(upperSums);
        }
    }
}
