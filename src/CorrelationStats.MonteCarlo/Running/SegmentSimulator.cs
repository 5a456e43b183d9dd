using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>One thread's generator and kernels. What it returns depends on its arguments alone.</summary>
internal sealed class SegmentSimulator(Simulation simulation, ProductSum? quantized, ProductSum unquantized)
{
    private readonly RandomStream _random = RandomStream.Create(simulation.VectorBits);

    /// <summary>Σ x y* over one segment of one realization.</summary>
    public (Complex Quantized, Complex Unquantized) Sum(long realization, long segment)
    {
        _random.Seek(simulation.Seed, realization, segment, RandomStream.Purpose.Floats);
        int left = (int)Math.Min(simulation.Products - segment * 2 * Layout.SegmentSamples, 2 * Layout.SegmentSamples);
        for (; left > 0; left -= 2 * Layout.BlockSamples)
        {
            int products = Math.Min(left, 2 * Layout.BlockSamples);
            var block = new SampleBlock(_random.Block, (products + 1) / 2, products / 2);
            _random.DrawNormals(block.Steps);
            if (products % (2 * Layout.Lanes) != 0)
            {
                block.ClearUnused();
            }

            unquantized.Add(block);
            quantized?.Add(block);
        }

        Complex exact = unquantized.Take();
        return (quantized?.Take() ?? exact, exact);
    }
}
