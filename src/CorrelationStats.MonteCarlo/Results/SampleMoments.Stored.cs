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
            Mean = new(Next(), Next()),
            _meanRemainder = new Complex(Next(), Next()),
            RealUnit = Next(),
            ImaginaryUnit = Next(),
        };
        for (int p = 0; p <= Order; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                moments._sums[p * Width + q] = Next();
            }
        }

        return moments;

        double Next() => Require.Finite(reader.ReadDouble(), "a moment");
    }

    public readonly void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        foreach (double value in (ReadOnlySpan<double>)[Mean.Real, Mean.Imaginary, _meanRemainder.Real, _meanRemainder.Imaginary, RealUnit, ImaginaryUnit])
        {
            writer.Write(value);
        }

        for (int p = 0; p <= Order; p++)
        {
            for (int q = 0; q <= HighestImaginaryOrder(p); q++)
            {
                writer.Write(_sums[p * Width + q]);
            }
        }
    }
}
