namespace CorrelationStats.Benchmarks;

/// <summary>The best time for one item, of which a call handles <paramref name="Items"/>.</summary>
/// <param name="Bytes">What a call allocates, or the peak resident memory of a whole process; null if unknown.</param>
internal sealed record Measurement(double Nanoseconds, long Items = 1, long? Bytes = null);

/// <summary>This machine lacks what a measurement needs. Any other exception is a failure.</summary>
internal sealed class SkippedException(string reason) : Exception(reason);
