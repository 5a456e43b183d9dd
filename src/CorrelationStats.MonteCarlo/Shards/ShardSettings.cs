using System.Collections.Immutable;
using System.Numerics;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Stores and compares all that decides what a shard holds. A new setting of a simulation belongs in all three methods.</summary>
internal static class ShardSettings
{
    private enum Kind : byte
    {
        Unquantized,
        Curves,
        ProductTable,
    }

    public static void Write(Simulation simulation, BinaryWriter writer)
    {
        writer.Write(simulation.Samples);
        writer.Write(simulation.Realizations);
        writer.Write(simulation.Seed);
        writer.Write(simulation.Rho.Real);
        writer.Write(simulation.Rho.Imaginary);
        writer.Write(simulation.RealSamples);
        writer.Write(simulation.KeepRealizations);
        writer.Write((byte)KindOf(simulation.Correlator));
        foreach ((_, ImmutableArray<double> values) in Lists(simulation.Correlator))
        {
            writer.Write(values.Length);
            foreach (double value in values)
            {
                writer.Write(value);
            }
        }
    }

    public static Simulation Read(BinaryReader reader)
    {
        long samples = reader.ReadInt64(), realizations = reader.ReadInt64(), seed = reader.ReadInt64();
        var rho = new Complex(reader.ReadDouble(), reader.ReadDouble());
        bool real = reader.ReadBoolean(), keep = reader.ReadBoolean();
        Correlator correlator = (Kind)reader.ReadByte() switch
        {
            Kind.Unquantized => Correlator.Unquantized,
            Kind.Curves => Correlator.Quantized(new(List(), List()), new(List(), List())),
            Kind.ProductTable => Table(List(), List(), List()),
            var kind => throw Require.OutOfRange(nameof(kind), kind, "0, 1 or 2"),
        };
        return new(correlator, rho) { Samples = samples, Realizations = realizations, Seed = seed, RealSamples = real, KeepRealizations = keep };

        double[] List()
        {
            long left = (reader.BaseStream.Length - reader.BaseStream.Position) / sizeof(double);
            double[] values = new double[Require.InRange(reader.ReadInt32(), 0, left, "length")];
            foreach (ref double value in values.AsSpan())
            {
                value = reader.ReadDouble();
            }

            return values;
        }
    }

    public static string? Difference(SimulationShard shard, Simulation wanted, int count)
    {
        Simulation found = shard.Simulation;
        return Differs("seed", found.Seed, wanted.Seed)
            ?? Differs("rho", Text(found.Rho), Text(wanted.Rho))
            ?? Differs("number of samples", found.Samples, wanted.Samples)
            ?? Differs("kind of samples", found.RealSamples ? "real" : "complex", wanted.RealSamples ? "real" : "complex")
            ?? Differs("number of realizations", found.Realizations, wanted.Realizations)
            ?? Difference(found.Correlator, wanted.Correlator)
            ?? Differs("number of shards", shard.Count, count)
            ?? (found.KeepRealizations == wanted.KeepRealizations ? null : $"it {(found.KeepRealizations ? "keeps" : "does not keep")} its realizations");

        // The shortest digits that give a value back differ whenever the values do. Adding zero turns -0 into 0.
        static string Text(Complex rho) => Invariant($"{rho.Real + 0.0}") + (rho.Imaginary == 0 ? "" : Invariant($"{(rho.Imaginary < 0 ? "" : "+")}{rho.Imaginary}i"));
    }

    private static string? Difference(Correlator found, Correlator wanted)
    {
        string? difference = Differs("correlator", Text(found), Text(wanted));
        foreach (((string name, ImmutableArray<double> these), (_, ImmutableArray<double> those)) in Lists(found).Zip(Lists(wanted)))
        {
            int same = these.AsSpan().CommonPrefixLength(those.AsSpan());
            difference ??= same == these.Length ? null : Differs(Invariant($"{name} {same}"), these[same], those[same]);
        }

        return difference;

        static string Text(Correlator correlator) => !correlator.IsQuantized
            ? "unquantized"
            : Invariant($"{(correlator.HasProductTable ? "a product table" : "curves")} of {correlator.X.Levels} by {correlator.Y.Levels} levels");
    }

    private static string? Differs<T>(string setting, T found, T wanted)
        where T : IEquatable<T> => found.Equals(wanted) ? null : Invariant($"its {setting} is {found}, not {wanted}");

    private static Kind KindOf(Correlator correlator) => !correlator.IsQuantized ? Kind.Unquantized : correlator.HasProductTable ? Kind.ProductTable : Kind.Curves;

    /// <summary>The numbers that define a correlator, in their stored order.</summary>
    private static (string Name, ImmutableArray<double> Values)[] Lists(Correlator correlator) => correlator switch
    {
        { X: { } x, Y: { } y, HasProductTable: true } =>
        [
            ("x curve's threshold", x.Thresholds),
            ("y curve's threshold", y.Thresholds),
            ("table's product", [.. Enumerable.Range(0, x.Levels * y.Levels).Select(cell => correlator.Product(cell / y.Levels, cell % y.Levels))]),
        ],
        { X: { } x, Y: { } y } => [("x curve's threshold", x.Thresholds), ("x curve's weight", x.Weights), ("y curve's threshold", y.Thresholds), ("y curve's weight", y.Weights)],
        _ => [],
    };

    private static Correlator Table(double[] xThresholds, double[] yThresholds, double[] products)
    {
        long cells = (xThresholds.Length + 1L) * (yThresholds.Length + 1);
        Require.InRange(products.Length, cells, cells);
        double[,] table = new double[xThresholds.Length + 1, yThresholds.Length + 1];
        Buffer.BlockCopy(products, 0, table, 0, products.Length * sizeof(double));
        return Correlator.FromProductTable(xThresholds, yThresholds, table);
    }
}
