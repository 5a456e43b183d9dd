namespace CorrelationStats.MonteCarlo;

/// <summary>A block of standard normals, and how many of its samples belong to the realization.</summary>
/// <param name="Normals">Laid out as <see cref="StreamLayout"/> says. Only the last step can be partly used.</param>
/// <param name="RealParts">The samples whose real part is used.</param>
/// <param name="ImaginaryParts">The same, or one fewer after an odd number of real samples.</param>
internal readonly record struct SampleBlock(AlignedBuffer Normals, int RealParts, int ImaginaryParts)
{
    public int Steps => (RealParts + StreamLayout.Lanes - 1) / StreamLayout.Lanes;

    /// <summary>Zeroes the unused normals of the last step, so that they add nothing to the unquantized sums.</summary>
    public void ClearUnused()
    {
        int lastStep = Steps - 1;
        Span<float> step = Normals.Floats.Slice(lastStep * StreamLayout.StepLength, StreamLayout.StepLength);
        for (int row = 0; row < StreamLayout.StepLength; row += StreamLayout.Lanes)
        {
            int parts = row < StreamLayout.ImaginaryMajor ? RealParts : ImaginaryParts;
            int used = parts - lastStep * StreamLayout.Lanes;
            step[(row + used)..(row + StreamLayout.Lanes)].Clear();
        }
    }
}
