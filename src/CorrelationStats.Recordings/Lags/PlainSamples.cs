using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Samples that are numbers already. NaN in either part marks one as missing.</summary>
/// <param name="values">The parts of each sample in turn; empty for a signal that does not exist.</param>
/// <param name="parts">1 for real samples, and 2 for complex ones.</param>
internal readonly ref struct PlainSamples<T>(ReadOnlySpan<T> values, int parts) : ISamples
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly ReadOnlySpan<T> _values = values;

    /// <summary>Whether the first sample is missing.</summary>
    public bool IsMissing => _values.IsEmpty || IsMissingAt(0);

    public PlainSamples<T> Skip(int samples) => _values.IsEmpty ? this : new(_values[(samples * parts)..], parts);

    /// <summary>Whether a sample is missing while the first is present, or the reverse.</summary>
    public bool DiffersAt(int sample) => !_values.IsEmpty && IsMissingAt(sample) != IsMissingAt(0);

    public void Read(int first, int part, Span<float> destination)
    {
        ReadOnlySpan<T> source = _values[(first * parts + part)..];
        for (int n = 0, stride = parts; n < destination.Length; n++)
        {
            destination[n] = float.CreateTruncating(source[n * stride]);
        }
    }

    private bool IsMissingAt(int sample) =>
        T.IsNaN(_values[sample * parts]) || T.IsNaN(_values[sample * parts + parts - 1]);
}
