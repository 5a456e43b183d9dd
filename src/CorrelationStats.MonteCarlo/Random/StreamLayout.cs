namespace CorrelationStats.MonteCarlo;

/// <summary>How a random stream is laid out. These numbers define every seed's results and can never change.</summary>
/// <remarks>
/// From small to large: a row is one number from each of 16 lanes. A step is four rows, which make one pair of complex
/// samples in each lane. A block is the steps that the kernels take at once. A segment is the blocks between two
/// seedings of the generators.
/// </remarks>
internal static class StreamLayout
{
    /// <summary>The lanes of the widest vector. A narrower vector takes a row in several passes.</summary>
    public const int Lanes = 16;

    /// <summary>The normals in a step.</summary>
    public const int StepLength = 4 * Lanes;

    // Where each row of a step starts. The contours of the joint distribution of x and y are ellipses, and a row holds
    // the normals along one axis of the ellipse, for the real parts or for the imaginary parts.
    public const int RealMajor = 0;
    public const int RealMinor = Lanes;
    public const int ImaginaryMajor = 2 * Lanes;
    public const int ImaginaryMinor = 3 * Lanes;

    /// <summary>
    /// The most steps for which a lane can count its products, two a step, in a signed byte. A block of this size also
    /// fits the first-level cache.
    /// </summary>
    public const int BlockSteps = 63;

    /// <summary>The normals in a block.</summary>
    public const int BlockLength = BlockSteps * StepLength;

    /// <summary>The pairs of complex samples in a block.</summary>
    public const int BlockSamples = BlockSteps * Lanes;

    /// <summary>Each segment is seeded afresh, so that threads can share one long realization.</summary>
    public const int SegmentBlocks = 1024;

    /// <summary>The pairs of complex samples in a segment.</summary>
    public const int SegmentSamples = SegmentBlocks * BlockSamples;

    /// <summary>Where in a block a sample's first normal lies. Its others are in the next three rows.</summary>
    public static int OffsetOfSample(int sample) => sample / Lanes * StepLength + sample % Lanes;
}
