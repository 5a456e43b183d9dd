namespace CorrelationStats.MonteCarlo;

/// <summary>Independent normals: the random stream as it is. It runs on from one segment into the next.</summary>
internal sealed class WhiteSource(int vectorBits) : NormalSource
{
    private const int SegmentSteps = StreamLayout.SegmentBlocks * StreamLayout.BlockSteps;

    private readonly RandomStream _random = RandomStream.Create(vectorBits);
    private (long Seed, long Realization, long Segment) _place;
    private int _stepsLeft;

    public override AlignedBuffer Block => _random.Block;

    public override void Seek(long seed, long realization, long segment)
    {
        _random.Seek(seed, realization, segment, RandomStream.Purpose.Floats);
        _place = (seed, realization, segment);
        _stepsLeft = SegmentSteps;
    }

    public override void Draw(int steps) => DrawUpTo(steps);

    /// <summary>Draws as many of the steps as the block and the segment hold, and returns their number.</summary>
    public int DrawUpTo(int steps)
    {
        if (_stepsLeft == 0)
        {
            Seek(_place.Seed, _place.Realization, _place.Segment + 1);
        }

        steps = Math.Min(Math.Min(steps, StreamLayout.BlockSteps), _stepsLeft);
        _random.DrawNormals(steps);
        _stepsLeft -= steps;
        return steps;
    }
}
