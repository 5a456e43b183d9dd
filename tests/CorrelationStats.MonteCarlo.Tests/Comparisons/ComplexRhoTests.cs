using System.Numerics;
using MathNet.Numerics.Statistics;

namespace CorrelationStats.MonteCarlo.Tests;

public class ComplexRhoTests
{
    private const double Limit = 4.5;

    private static readonly Correlator s_paper = Correlators.Named("paper");

    public static TheoryData<string> Names => ["unquantized", "two", "three by four", "zero or one", "table", "empty levels", "constant", "dead"];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheoryHoldsAtEveryPhase(string name)
    {
        foreach (Complex rho in new[] { new(0.3, 0.4), Polar(0.9, -160), Polar(0.99999, 45), Polar(1, 45), Polar(1, 110), Polar(1, 1e-4), new(0, -1), new(0, 1e-200) })
        {
            foreach (long samples in new[] { 1, 300 })
            {
                Run(Correlators.Named(name), rho, samples, 1500).CompareWithTheory().LargestZ.Should().BeLessThan(Limit, $"rho = {rho}, N = {samples}");
            }
        }
    }

    [Theory]
    [InlineData("huge", 0.5)]
    [InlineData("15", 1)]
    [InlineData("two by offset 16", 0.99)]
    [InlineData("256", 0.9)]
    [InlineData("101 uneven", 0.7)]
    public void TheoryHoldsForManyLevels(string name, double amplitude) =>
        Run(Correlators.Named(name), Polar(amplitude, 40), 1000, 4096).CompareWithTheory().LargestZ.Should().BeLessThan(Limit);

    [Theory]
    [InlineData("paper", 1)]
    [InlineData("paper", 0.99999)]
    [InlineData("uneven", 1)]
    [InlineData("uneven", 0.99999)]
    [InlineData("reduced", 1)]
    [InlineData("reduced", 0.99999)]
    public void TheEllipseHoldsToAPercentOnAndNearTheUnitCircle(string name, double amplitude)
    {
        Comparison comparison = Run(Correlators.Named(name), Polar(amplitude, 45), 96, 100_000).CompareWithTheory().Quantized;

        comparison.LargestZ.Should().BeLessThan(Limit);
        comparison.Rows.Where(row => row.Quantity >= Quantity.RealVariance).Should().HaveCount(5).And.OnlyContain(row => row.StandardError < 0.01 * row.Theory);
    }

    [Fact]
    public void ThePapersEllipseMerelyRotatedIsRejected()
    {
        Complex rho = Polar(0.99, 45);
        SimulatedStatistics simulated = Run(s_paper, rho, 1000, 4096).Quantized;
        CorrelationStatistics exact = s_paper.Statistics(rho, 1000), real = s_paper.Statistics(0.99, 1000);
        double along = real.RealVariance, across = real.ImaginaryVariance;

        // The mean is left exact, so that only the noise is on trial.
        var rotated = new Prediction(exact.Mean, (along + across) / 2)
        {
            ImaginaryVariance = (along + across) / 2,
            Covariance = (along - across) / 2,
            Signal = exact.Signal,
            VarianceAlong = along,
            VarianceAcross = across,
        };

        simulated.CompareWith(exact).LargestZ.Should().BeLessThan(Limit);
        simulated.CompareWith(rotated).Rows.Single(row => row.Quantity == Quantity.VarianceAcross).Z.Should().BeGreaterThan(20);
        (simulated.VarianceAcross / across).Should().BeApproximately(2.26, Limit * 2.26 * Math.Sqrt(2.0 / 4095));
    }

    [Fact]
    public void TheConjugateIsRejected() =>
        Run(s_paper, new(0.3, 0.4), 100, 4096).Quantized.CompareWith(s_paper.Statistics(new Complex(0.3, -0.4), 100)).Rows
            .Where(row => row.Quantity is Quantity.ImaginaryMean or Quantity.RealImaginaryCovariance).Should().HaveCount(2).And.OnlyContain(row => row.Z > Limit);

    [Fact]
    public void ZScoresHaveUnitScatter()
    {
        const int Seeds = 200;
        Complex rho = Polar(0.9, 35);
        ComparisonRow[][] rows = [.. Enumerable.Range(0, Seeds)
            .Select(seed => new Simulation(s_paper, rho) { Samples = 400, Realizations = 300, Seed = seed }.Run().CompareWithTheory())
            .Select(comparison => comparison.Quantized.Rows.Concat(comparison.Unquantized.Rows).ToArray())];

        Enumerable.Range(0, 14).Select(i => rows.Select(row => row[i].Z).RootMeanSquare())
            .Should().OnlyContain(scatter => Math.Abs(scatter - 1) < 4 / Math.Sqrt(2 * Seeds));
    }

    [Theory]
    [InlineData(1, 3, 1, 3)]
    [InlineData(100, 3, 1, 3)]
    [InlineData(10, 30, 3.5, 1000)]
    public void FewRealizationsAndRareLevelsRaiseNoFalseAlarm(long samples, long realizations, double threshold, double highWeight)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, highWeight));

        Enumerable.Range(0, 100).Max(seed =>
            new Simulation(correlator, Polar(0.8, 45)) { Samples = samples, Realizations = realizations, Seed = seed }.Run().CompareWithTheory().LargestZ)
            .Should().BeLessThan(Limit);
    }

    [Theory]
    [InlineData("unquantized", 0.8, 120, 4)]
    [InlineData("paper", 0.9, 0, 1)]
    [InlineData("paper", 0.9, 30, 3)]
    [InlineData("uneven", 1, -135, 2)]
    [InlineData("reduced", 0.7, 70, 2)]
    [InlineData("table", 0.6, 50, 1)]
    public void TheShapeHoldsAtSmallN(string name, double amplitude, double degrees, long samples)
    {
        SimulatedStatistics found = Run(Correlators.Named(name), Polar(amplitude, degrees), samples, 50_000).Quantized;
        CorrelationShape shape = Correlators.Named(name).Shape(Polar(amplitude, degrees), samples);

        found.RealSkewness.Should().BeApproximately(shape.RealSkewness, Limit * found.RealSkewnessError);
        found.ImaginarySkewness.Should().BeApproximately(shape.ImaginarySkewness, Limit * found.ImaginarySkewnessError);
        found.RealExcessKurtosis.Should().BeApproximately(shape.RealExcessKurtosis, Limit * found.RealExcessKurtosisError);
        found.ImaginaryExcessKurtosis.Should().BeApproximately(shape.ImaginaryExcessKurtosis, Limit * found.ImaginaryExcessKurtosisError);
    }

    [Theory]
    [InlineData("unquantized")]
    [InlineData("paper")]
    [InlineData("zero or one")]
    public void BothSnrsFollowTheSignal(string name)
    {
        SimulatedStatistics found = Run(Correlators.Named(name), Polar(0.95, 125), 100, 20_000).Quantized;
        CorrelationStatistics theory = Correlators.Named(name).Statistics(Polar(0.95, 125), 100);

        found.Snr.Should().BeApproximately(theory.Snr, Limit * found.SnrError);
        found.PhaseSnr.Should().BeApproximately(theory.PhaseSnr, Limit * found.PhaseSnrError);

        // For a Gaussian, the relative error of a variance is √(2/R).
        (found.VarianceAlongError / found.VarianceAlong).Should().BeApproximately(0.01, 0.001);
        (found.VarianceAcrossError / found.VarianceAcross).Should().BeApproximately(0.01, 0.001);
    }

    [Theory]
    [InlineData("paper", 0.9, 45)]
    [InlineData("uneven", 0.7, -150)]
    [InlineData("reduced", 0.7, 110)]
    public void EstimatesScatterAsTheirErrorsSay(string name, double amplitude, double degrees)
    {
        const int Count = 500, Samples = 5000;
        Complex rho = Polar(amplitude, degrees);
        var correction = new VanVleckCorrection(Correlators.Named(name));
        ComplexEstimate[] estimates = [.. new Simulation(Correlators.Named(name), rho) { Samples = Samples, Realizations = Count, KeepRealizations = true }
            .Run().Quantized.Realizations.Select(r => correction.EstimateComplex(r, Samples))];

        ShouldBeStandard(e => (e.Rho.Real - rho.Real) / e.RealError);
        ShouldBeStandard(e => (e.Rho.Imaginary - rho.Imaginary) / e.ImaginaryError);
        ShouldBeStandard(e => (e.Amplitude - amplitude) / e.AmplitudeError);
        ShouldBeStandard(e => (e.Phase - rho.Phase) / e.PhaseError);
        ShouldCover(e => e.RealConfidenceInterval(0.8), rho.Real);
        ShouldCover(e => e.ImaginaryConfidenceInterval(0.8), rho.Imaginary);

        void ShouldBeStandard(Func<ComplexEstimate, double> z)
        {
            estimates.Average(z).Should().BeApproximately(0, Limit / Math.Sqrt(Count));
            estimates.Select(z).RootMeanSquare().Should().BeApproximately(1, Limit / Math.Sqrt(2 * Count));
        }

        void ShouldCover(Func<ComplexEstimate, Interval> interval, double truth) =>
            estimates.Select(interval).Average(range => range.Low <= truth && truth <= range.High ? 1.0 : 0).Should().BeApproximately(0.8, Limit * Math.Sqrt(0.8 * 0.2 / Count));
    }

    private static Complex Polar(double amplitude, double degrees) => Complex.FromPolarCoordinates(amplitude, double.DegreesToRadians(degrees));

    private static SimulationResult Run(Correlator correlator, Complex rho, long samples, long realizations) =>
        new Simulation(correlator, rho) { Samples = samples, Realizations = realizations }.Run();
}
