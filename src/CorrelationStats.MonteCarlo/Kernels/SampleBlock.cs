namespace CorrelationStats.MonteCarlo;

/// <summary>A block of standard normals, and how many of its real and imaginary parts belong to the realization.</summary>
/// <remarks>Only the last step can be partly used. An odd number of real samples leaves one imaginary part fewer.</remarks>
internal readonly record struct SampleBlock(AlignedBuffer Normals, int RealParts, int ImaginaryParts)
{
    public int Steps => (RealParts + Layout.Lanes - 1) / Layout.Lanes;

    /// <summary>Zeroes the unused normals of the last step, so that they add nothing to the unquantized sums.</summary>
    public void ClearUnused()
    {
        int last = Steps - 1;
        Span<float> step = Normals.Floats.Slice(last * Layout.StepLength, Layout.StepLength);
        for (int row = 0; row < Layout.StepLength; row += Layout.Lanes)
        {
            int used = (row < Layout.ImaginaryMajor ? RealParts : ImaginaryParts) - last * Layout.Lanes;
            step[(row + used)..(row + Layout.Lanes)].Clear();
        }
    }
}
