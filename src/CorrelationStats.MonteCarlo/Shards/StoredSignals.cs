using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Writes, reads and compares the signals of a shard whose samples are not independent.</summary>
internal static class StoredSignals
{
    public static void Write(SignalPair signals, BinaryWriter writer)
    {
        LagTable given = signals.Given;
        writer.Write(signals.Oversampling);
        writer.Write(signals.Delay);
        writer.Write(given.Reach);
        foreach (Complex lag in given.AutoX.Concat(given.AutoY).Concat(given.Cross))
        {
            writer.Write(lag.Real);
            writer.Write(lag.Imaginary);
        }
    }

    public static SignalPair Read(BinaryReader reader)
    {
        double oversampling = Require.InRange(reader.ReadDouble(), 1, SignalPair.MaxOversampling, "oversampling");
        double delay = Require.InRange(reader.ReadDouble(), -SignalPair.MaxDelay, SignalPair.MaxDelay, "delay");
        int reach = reader.ReadInt32();
        Require.InRange(reach, 0, oversampling == 1 ? SignalPair.MaxLag : 0);
        return new(new(ReadLags(reach + 1), ReadLags(reach + 1), ReadLags(2 * reach + 1)), oversampling, delay);

        // The list grows as it is read, so a wrong reach allocates nothing.
        Complex[] ReadLags(int count)
        {
            List<Complex> lags = [];
            while (lags.Count < count)
            {
                double real = Require.Finite(reader.ReadDouble(), "a lag");
                double imaginary = Require.Finite(reader.ReadDouble(), "a lag");
                lags.Add(new(real, imaginary));
            }

            return [.. lags];
        }
    }

    /// <summary>The lags as they were given, each with what a message calls it.</summary>
    public static IEnumerable<(FormattableString Name, Complex Value)> NamedLags(SignalPair signals)
    {
        LagTable given = signals.Given;
        for (int lag = 0; lag <= given.Reach; lag++)
        {
            yield return ($"autocorrelation of x at lag {lag}", given.AutoX[lag]);
            yield return ($"autocorrelation of y at lag {lag}", given.AutoY[lag]);
        }

        for (int lag = -given.Reach; lag <= given.Reach; lag++)
        {
            yield return ($"cross-correlation at lag {lag}", given.CrossAt(lag));
        }
    }
}
