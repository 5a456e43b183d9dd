namespace CorrelationStats.Recordings;

/// <summary>Complex floats with their parts apart, as <see cref="FloatTransform"/> takes them.</summary>
internal sealed class ComplexBuffer(int length)
{
    private readonly AlignedBuffer _real = new(length), _imaginary = new(length);

    public Span<float> Real => _real.Floats;

    public Span<float> Imaginary => _imaginary.Floats;

    public Span<float> Part(int part) => part == 0 ? Real : Imaginary;
}
