namespace CorrelationStats.Recordings;

/// <summary>A run of one signal's samples, in whatever form they came.</summary>
internal interface ISamples
{
    /// <summary>Whether the signal is missing throughout the run.</summary>
    bool IsMissing { get; }

    /// <summary>Fills the destination from sample number <paramref name="first"/> on.</summary>
    /// <param name="first">Counted from the start of the run.</param>
    /// <param name="part">0 for the real parts, and 1 for the imaginary ones.</param>
    /// <param name="destination">One value for each sample.</param>
    void Read(int first, int part, Span<float> destination);
}
