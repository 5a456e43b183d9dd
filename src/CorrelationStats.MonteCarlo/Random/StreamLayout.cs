namespace CorrelationStats.MonteCarlo;

/// <summary>How a stream is laid out. These numbers define every seed's results and can never change.</summary>
internal static class StreamLayout
{
    /// <summary>Logical lanes. A narrower vector takes them in several turns.</summary>
    public const int Lanes = 16;

    /// <summary>A step is four rows of normals, which make one complex sample pair in each lane.</summary>
    public const int StepLength = 4 * Lanes;

    /// <summary>Where a step's rows start: the major and minor axes of the real parts, then of the imaginary parts.</summary>
    public const int RealMajor = 0, RealMinor = Lanes, ImaginaryMajor = 2 * Lanes, ImaginaryMinor = 3 * Lanes;

    /// <summary>The most steps whose two products a lane can count in a signed byte. A block also fits the first-level cache.</summary>
    public const int BlockSteps = 63;

    public const int BlockLength = BlockSteps * StepLength;

    public const int BlockSamples = BlockSteps * Lanes;

    /// <summary>The generators are seeded afresh for each segment, so that threads can share one long realization.</summary>
    public const int SegmentBlocks = 1024;

    public const int SegmentSamples = SegmentBlocks * BlockSamples;
}
