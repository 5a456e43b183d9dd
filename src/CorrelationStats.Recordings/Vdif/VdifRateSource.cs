namespace CorrelationStats.Recordings;

/// <summary>How the rate of a thread is known.</summary>
public enum VdifRateSource
{
    /// <summary>It is not: none was given, the headers have no usable one, and the recording is too short.</summary>
    Unknown,

    /// <summary>The caller gave it.</summary>
    Given,

    /// <summary>The headers state it, with extended data version 1 or 3, and the frame numbers allow it.</summary>
    Header,

    /// <summary>
    /// The thread shows its highest frame number in at least three whole seconds. Frames lost at the end of every
    /// second would make this rate too low.
    /// </summary>
    FrameNumbers,
}
