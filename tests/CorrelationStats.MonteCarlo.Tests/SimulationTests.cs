using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public class SimulationTests
{
    private static readonly Correlator s_paper = Correlators.Named("paper");

    [Theory]
    [InlineData(10_000_000, 1)]
    [InlineData(100, 5000)]
    public void ProgressRisesToOne(long samples, long realizations)
    {
        List<double> fractions = [];

        new Simulation(s_paper, 0.5) { Samples = samples, Realizations = realizations, MaxDegreeOfParallelism = 4 }.Run(new Handler(fractions.Add));

        fractions.Should().HaveCountGreaterThan(2).And.BeInAscendingOrder().And.OnlyHaveUniqueItems().And.EndWith(1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void CancellationStopsARealizationThatWouldTakeYears(int threads)
    {
        using var source = new CancellationTokenSource(20);
        var simulation = new Simulation(s_paper, 0.5) { Samples = 1_000_000_000_000_000_000, Realizations = 1, MaxDegreeOfParallelism = threads };

        simulation.Invoking(s => s.Run(null, source.Token)).Should().Throw<OperationCanceledException>().Which.CancellationToken.Should().Be(source.Token);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void AProgressHandlersExceptionArrivesUnwrapped(int threads)
    {
        var simulation = new Simulation(s_paper, 0.5) { Realizations = 8, MaxDegreeOfParallelism = threads };

        Assert.Throws<IOException>(() => simulation.Run(new Handler(_ => throw new IOException())));
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("uneven")]
    public void MemoryGrowsWithNeitherSamplesNorRealizations(string name)
    {
        long Allocated(long samples, long realizations)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            new Simulation(Correlators.Named(name), 0.5) { Samples = samples, Realizations = realizations, MaxDegreeOfParallelism = 1 }.Run();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1, 1);

        // Below one byte for each added realization, and one small object for each added block.
        (Allocated(1, 270_000) - Allocated(1, 70_000)).Should().BeLessThan(20_000);
        (Allocated(12_000_000, 1) - Allocated(2_000_000, 1)).Should().BeLessThan(20_000);
    }

    [Fact]
    public void BadSettingsAreRefusedByName()
    {
        Refused("rho", () => new Simulation(s_paper, 1.01));
        Refused("rho", () => new Simulation(s_paper, double.NaN));
        Refused("rho", () => new Simulation(s_paper, new Complex(0.8, 0.8)));
        Refused("rho", () => new Simulation(s_paper, new Complex(0, double.NaN)));
        Refused("RealSamples", () => new Simulation(s_paper, new Complex(0.3, 0.4)) { RealSamples = true });
        Refused("correlator", () => new Simulation(null!, 0));
        Refused("Samples", () => new Simulation(s_paper, 0) { Samples = 0 });
        Refused("Samples", () => new Simulation(s_paper, 0) { Samples = long.MaxValue });
        Refused("Realizations", () => new Simulation(s_paper, 0) { Realizations = 0 });
        Refused("MaxDegreeOfParallelism", () => new Simulation(s_paper, 0) { MaxDegreeOfParallelism = 0 });
        Refused("Realizations", () => new Simulation(s_paper, 0) { Samples = 1L << 40, Realizations = 1L << 40 }.Run());
        Refused("Realizations", () => new Simulation(s_paper, 0) { Samples = 1, Realizations = 1L << 32, KeepRealizations = true }.Run());
    }

    private static void Refused(string name, Func<object> action) => action.Should().Throw<ArgumentException>().WithParameterName(name);

    private sealed class Handler(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
