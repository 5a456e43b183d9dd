namespace CorrelationStats.MonteCarlo;

/// <summary>A block of standard normals, and how many of its real and imaginary parts belong to the realization.</summary>
/// <remarks>Only the last step can be partly used. An odd number of real samples leaves one imaginary part fewer.</remarks>
internal readonly record struct SampleBlock(AlignedBuffer Normals, int RealParts, int ImaginaryParts)
{
    public int Steps => (RealParts + StreamLayout.Lanes - 1) / StreamLayout.Lanes;

    /// <summary>Zeroes the unused normals of the last step, so that they add nothing to the unquantized sums.</summary>
    public void ClearUnused()
    {
        int last = Steps - 1;
        Span<float> step = Normals.Floats.Slice(last * StreamLayout.StepLength, StreamLayout.StepLength);
        for (int row = 0; row < StreamLayout.StepLength; row += StreamLayout.Lanes)
        {
            int used = (row < StreamLayout.ImaginaryMajor ? RealParts : ImaginaryParts) - last * StreamLayout.Lanes;
            step[(row + used)..(row + StreamLayout.Lanes)].Clear();
        }
    }
}
