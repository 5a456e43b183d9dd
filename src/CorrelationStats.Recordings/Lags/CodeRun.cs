namespace CorrelationStats.Recordings;

/// <summary>Where the samples of one stream lie among packed codes. The default stands for missing samples.</summary>
/// <remarks>Sample n is code number first + n·stride. If it is complex, its imaginary part is the next code.</remarks>
/// <param name="packed">The codes, such as the payload of a frame.</param>
/// <param name="first">The number of the first sample's code.</param>
/// <param name="stride">The codes from one sample to the next: channels times parts, a power of two.</param>
internal readonly ref struct CodeRun(ReadOnlySpan<byte> packed, long first, int stride)
{
    public ReadOnlySpan<byte> Packed { get; } = packed;

    public long First => first;

    public int Stride => stride;

    public bool IsMissing => Packed.IsEmpty;

    public CodeRun Skip(int samples) => new(Packed, first + (long)samples * stride, stride);
}
