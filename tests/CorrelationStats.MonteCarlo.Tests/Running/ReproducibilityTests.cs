using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public class ReproducibilityTests
{
    [Theory]
    [MemberData(nameof(Correlators.Names), MemberType = typeof(Correlators))]
    public void WidthAndThreadsLeaveNoTrace(string name)
    {
        foreach (Complex rho in new Complex[] { 0.7, new(-0.3, 0.6) })
        {
            double[] expected = Everything(Run(name, 1100, 300, 128, 1, rho));

            Everything(Run(name, 1100, 300, 256, 3, rho)).Should().Equal(expected);
            Everything(Run(name, 1100, 300, 512, 8, rho)).Should().Equal(expected);
        }
    }

    [Theory]
    [InlineData(3, 70_000)]
    [InlineData(2_100_000, 3)]
    public void ThreadsLeaveNoTraceAcrossWavesAndSegments(long samples, long realizations) =>
        Everything(Run("vlba", samples, realizations, VectorWidth.Best, 5)).SequenceEqual(Everything(Run("vlba", samples, realizations, 128, 1))).Should().BeTrue();

    [Fact]
    public void ARealizationDependsOnlyOnTheSeedAndItsIndex()
    {
        SimulationResult few = Run("paper", 50, 300, 128, 1), many = Run("15", 50, 1000, 128, 2);

        many.Unquantized.Realizations.Take(300).Should().Equal(few.Unquantized.Realizations);
        many.Unquantized.Realizations.Should().OnlyHaveUniqueItems();
    }

    [Fact]
    public void KeepingRealizationsChangesNoSummary()
    {
        SimulatedStatistics kept = Run("paper", 50, 1000, 128, 1).Quantized;
        SimulatedStatistics dropped = new Simulation(Correlators.Named("paper"), 0.7) { Samples = 50, Realizations = 1000 }.Run().Quantized;

        dropped.Realizations.Should().BeEmpty();
        Summary(dropped).Should().Equal(Summary(kept));
    }

    // A failure here means that users' seeds have changed their results. Mend the code, never the digest.
    [Theory]
    [InlineData("unquantized", "234158544180DCD3")]
    [InlineData("vlba", "B5886D0CE7D5136F")]
    [InlineData("256", "6AB3FF51B3EF08E5")]
    [InlineData("uneven", "B0D771B025D0A5E2")]
    public void RealizationsArePinned(string name, string digest) =>
        RandomStreamTests.Digest(Run(name, 1_100_001, 2, VectorWidth.Best, 2).Quantized.Realizations.AsSpan()).Should().Be(digest);

    [Theory]
    [InlineData("unquantized", "C8CDA10E70751D0D")]
    [InlineData("vlba", "5FA225FDB38F4C7E")]
    [InlineData("256", "C30C940971C1E3E9")]
    [InlineData("uneven", "EF53A545B87EBFED")]
    public void RealizationsAtAComplexRhoArePinned(string name, string digest) =>
        RandomStreamTests.Digest(Run(name, 1_100_001, 2, VectorWidth.Best, 2, new(-0.3, 0.6)).Quantized.Realizations.AsSpan()).Should().Be(digest);

    internal static IEnumerable<double> Summary(SimulatedStatistics statistics) =>
        typeof(SimulatedStatistics).GetProperties().Select(property => property.GetValue(statistics)).SelectMany(value => value switch
        {
            double real => [real],
            Complex complex => [complex.Real, complex.Imaginary],
            _ => Array.Empty<double>(),
        });

    private static SimulationResult Run(string name, long samples, long realizations, int bits, int threads, Complex? rho = null) => new Simulation(Correlators.Named(name), rho ?? 0.7)
    {
        Samples = samples,
        Realizations = realizations,
        VectorBits = bits,
        MaxDegreeOfParallelism = threads,
        KeepRealizations = true,
    }.Run();

    private static double[] Everything(SimulationResult result) =>
        [.. new[] { result.Quantized, result.Unquantized }.SelectMany(s => Summary(s).Concat(s.Realizations.SelectMany(r => new[] { r.Real, r.Imaginary })))];
}
