using System.Numerics;

namespace CorrelationStats.MonteCarlo;

// The order of these values is part of the shard format.
internal partial struct SampleMoments
{
    public static SampleMoments Read(BinaryReader reader)
    {
        var moments = new SampleMoments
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
