using System.Numerics;

namespace CorrelationStats.MonteCarlo;

// How the moments are stored in a shard. The order of the values is part of the format, and can never change.
internal partial struct RealizationMoments
{
    /// <summary>Reads what <see cref="Write"/> wrote, and refuses any value that is not finite.</summary>
    public static RealizationMoments Read(BinaryReader reader)
    {
        var moments = new RealizationMoments
        {
            Count = reader.ReadInt64(),
            Mean = new(ReadFinite(), ReadFinite()),
            _meanRemainder = new Complex(ReadFinite(), ReadFinite()),
            RealUnit = ReadFinite(),
            ImaginaryUnit = ReadFinite(),
        };
        for (int p = 0; p <= HighestOrder; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                moments._sums[At(p, q)] = ReadFinite();
            }
        }

        return moments;

        double ReadFinite() => Require.Finite(reader.ReadDouble(), "a moment");
    }

    /// <summary>Writes the count, the mean, its remainder, the units, and then S[p, q] by p and then q.</summary>
    public readonly void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(Mean.Real);
        writer.Write(Mean.Imaginary);
        writer.Write(_meanRemainder.Real);
        writer.Write(_meanRemainder.Imaginary);
        writer.Write(RealUnit);
        writer.Write(ImaginaryUnit);
        for (int p = 0; p <= HighestOrder; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                writer.Write(_sums[At(p, q)]);
            }
        }
    }
}
