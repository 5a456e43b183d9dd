using System.Collections.Immutable;
using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Writes and reads the settings that decide what a shard holds.</summary>
/// <remarks>A new setting belongs in both directions, and in the comparison of shards before a merge.</remarks>
internal static class StoredSettings
{
    // These numbers are stored in shards, and can never change.
    private enum CorrelatorKind : byte
    {
        Unquantized = 0,
        Curves = 1,
        ProductTable = 2,
    }

    public static void Write(SimulationSettings settings, BinaryWriter writer)
    {
        writer.Write(settings.Samples);
        writer.Write(settings.Realizations);
        writer.Write(settings.Seed);
        writer.Write(settings.Rho.Real);
        writer.Write(settings.Rho.Imaginary);
        writer.Write(settings.RealSamples);
        writer.Write(settings.KeepRealizations);
        writer.Write((byte)KindOf(settings.Correlator));
        foreach (NamedList list in DefiningLists(settings.Correlator))
        {
            writer.Write(list.Values.Length);
            foreach (double value in list.Values)
            {
                writer.Write(value);
            }
        }

        if (!settings.Signals.IsWhite)
        {
            StoredSignals.Write(settings.Signals, writer);
        }
    }

    public static SimulationSettings Read(BinaryReader reader, bool isColoured)
    {
        long samples = reader.ReadInt64();
        long realizations = reader.ReadInt64();
        long seed = reader.ReadInt64();
        var rho = new Complex(reader.ReadDouble(), reader.ReadDouble());
        bool realSamples = reader.ReadBoolean();
        bool keepRealizations = reader.ReadBoolean();
        Correlator correlator = ReadCorrelator(reader);
        SimulationSettings settings = isColoured ? new(correlator, StoredSignals.Read(reader)) : new(correlator, rho);
        return settings with
        {
            Samples = samples,
            Realizations = realizations,
            Seed = seed,
            RealSamples = realSamples,
            KeepRealizations = keepRealizations,
        };
    }

    /// <summary>The lists of numbers that define a correlator, in their stored order.</summary>
    public static NamedList[] DefiningLists(Correlator correlator)
    {
        if (correlator.X is not { } x || correlator.Y is not { } y)
        {
            return [];
        }

        var xThresholds = new NamedList("x curve's threshold", x.Thresholds);
        var yThresholds = new NamedList("y curve's threshold", y.Thresholds);
        if (correlator.HasProductTable)
        {
            var products = new NamedList("table's product", [.. LevelProducts.ByRows(correlator)]);
            return [xThresholds, yThresholds, products];
        }

        var xWeights = new NamedList("x curve's weight", x.Weights);
        var yWeights = new NamedList("y curve's weight", y.Weights);
        return [xThresholds, xWeights, yThresholds, yWeights];
    }

    private static CorrelatorKind KindOf(Correlator correlator) => correlator switch
    {
        { IsQuantized: false } => CorrelatorKind.Unquantized,
        { HasProductTable: true } => CorrelatorKind.ProductTable,
        _ => CorrelatorKind.Curves,
    };

    private static Correlator ReadCorrelator(BinaryReader reader) => (CorrelatorKind)reader.ReadByte() switch
    {
        CorrelatorKind.Unquantized => Correlator.Unquantized,
        CorrelatorKind.Curves => Correlator.Quantized(ReadCurve(reader), ReadCurve(reader)),
        CorrelatorKind.ProductTable => ReadProductTable(reader),
        CorrelatorKind kind => throw Require.OutOfRange(nameof(kind), kind, "0, 1 or 2"),
    };

    private static CharacteristicCurve ReadCurve(BinaryReader reader)
    {
        double[] thresholds = ReadList(reader);
        double[] weights = ReadList(reader);
        return new(thresholds, weights);
    }

    private static Correlator ReadProductTable(BinaryReader reader)
    {
        double[] xThresholds = ReadList(reader);
        double[] yThresholds = ReadList(reader);
        double[] products = ReadList(reader);
        long cells = (xThresholds.Length + 1L) * (yThresholds.Length + 1);
        Require.InRange(products.Length, cells, cells);
        return LevelProducts.ToCorrelator(xThresholds, yThresholds, products);
    }

    private static double[] ReadList(BinaryReader reader)
    {
        // A list cannot be longer than what is left of the head, so a wrong length allocates nothing.
        long longest = (reader.BaseStream.Length - reader.BaseStream.Position) / sizeof(double);
        long length = Require.InRange(reader.ReadInt32(), 0, longest, "length");
        double[] values = new double[length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reader.ReadDouble();
        }

        return values;
    }

    /// <summary>A list of numbers, and what a message calls one of them.</summary>
    public sealed record NamedList(string ItemName, ImmutableArray<double> Values);
}
