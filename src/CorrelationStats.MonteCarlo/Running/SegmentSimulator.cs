using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>One thread's random stream and kernels. What it returns depends on its arguments alone.</summary>
/// <param name="settings">The simulation.</param>
/// <param name="normals">Draws the samples.</param>
/// <param name="quantized">Null if the correlator does not quantize; both sums are then the same.</param>
/// <param name="unquantized">Sums the same samples before quantization.</param>
internal sealed class SegmentSimulator(
    SimulationSettings settings, NormalSource normals, ProductSum? quantized, ProductSum unquantized)
{
    // Lengths are counted in real products, two to a complex sample, so that they serve for real samples too.
    public const int SegmentProducts = 2 * StreamLayout.SegmentSamples;
    private const int BlockProducts = 2 * StreamLayout.BlockSamples;
    private const int StepProducts = 2 * StreamLayout.Lanes;

    /// <summary>Σ x y* over one segment of one realization.</summary>
    public (Complex Quantized, Complex Unquantized) Sum(long realization, long segment)
    {
        normals.Seek(settings.Seed, realization, segment);
        long productsToEnd = settings.Products - segment * SegmentProducts;
        int segmentProducts = (int)Math.Min(productsToEnd, SegmentProducts);
        for (int remaining = segmentProducts; remaining > 0; remaining -= BlockProducts)
        {
            // Two real samples are drawn as one complex sample, so an odd number leaves one imaginary part unused.
            int products = Math.Min(remaining, BlockProducts);
            var block = new SampleBlock(normals.Block, RealParts: (products + 1) / 2, ImaginaryParts: products / 2);
            normals.Draw(block.Steps);
            if (products % StepProducts != 0)
            {
                // Normals come in whole steps, so the last step has more than are wanted.
                block.ClearUnused();
            }

            unquantized.Add(block);
            quantized?.Add(block);
        }

        Complex unquantizedSum = unquantized.Take();
        Complex quantizedSum = quantized?.Take() ?? unquantizedSum;
        return (quantizedSum, unquantizedSum);
    }
}
