namespace CorrelationStats.MonteCarlo;

/// <summary>The blocks of one stream in order, from its beginning and through all its segments.</summary>
internal sealed class BlockSequence(long seed, long stream, RandomStream.Purpose purpose, int vectorBits)
{
    private readonly RandomStream _random = RandomStream.Create(vectorBits);
    private long _blocksDrawn;

    /// <summary>The block last drawn: normals if the purpose is floats, and random words if it is doubles.</summary>
    public AlignedBuffer Block => _random.Block;

    public void DrawNext()
    {
        if (_blocksDrawn % StreamLayout.SegmentBlocks == 0)
        {
            _random.Seek(seed, stream, _blocksDrawn / StreamLayout.SegmentBlocks, purpose);
        }

        if (purpose == RandomStream.Purpose.Floats)
        {
            _random.DrawNormals(StreamLayout.BlockSteps);
        }
        else
        {
            _random.DrawWords(StreamLayout.BlockSteps);
        }

        _blocksDrawn++;
    }
}
