namespace CorrelationStats.Recordings;

/// <summary>A running sum Σ x·y*. At most 2³⁴ products of at most 2⁶² cannot overflow its 128 bits.</summary>
internal struct ExactSum
{
    public Int128 Real;
    public Int128 Imaginary;
}
