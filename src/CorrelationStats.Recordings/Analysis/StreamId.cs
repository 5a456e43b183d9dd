namespace CorrelationStats.Recordings;

/// <summary>One channel of one thread of a recording.</summary>
/// <param name="Thread">The VDIF thread, in [0, 1023].</param>
/// <param name="Channel">The channel within the thread, in [0, 65535].</param>
/// <param name="File">Which of the recordings that are analyzed together: 0 or 1.</param>
public readonly record struct StreamId(int Thread, int Channel, int File = 0);

/// <summary>Two streams to correlate.</summary>
/// <param name="X">The first stream.</param>
/// <param name="Y">The second stream, the one that is conjugated.</param>
public readonly record struct StreamPair(StreamId X, StreamId Y);
