using System.Numerics;
using CsCheck;

namespace CorrelationStats.Tests;

public class SignalPairTests
{
    private static readonly SignalPair s_smooth = SignalPair.FromLags([1, 0.4], [1, -0.2], [0.1, 0.3, 0.2]);

    [Fact]
    public void LagsComeBackAndGiveTheirSpectra()
    {
        (s_smooth.AutoX(-1), s_smooth.AutoY(1), s_smooth.Cross(-1), s_smooth.Cross(long.MinValue), s_smooth.Rho).Should().Be((0.4, -0.2, 0.1, 0, 0.3));
        s_smooth.SpectrumX(0.5).ShouldBeNear(0.2, 1e-14);
        s_smooth.SpectrumY(0).ShouldBeNear(0.6, 1e-14);
        (s_smooth.CrossSpectrum(0.25) - new Complex(0.3, -0.1)).Magnitude.Should().BeLessThan(1e-15);
        s_smooth.Delayed(-2).ToString().Should().Be("signals with lags to 1, x delayed by -2, ρ = 0");
    }

    [Fact]
    public void AnOversampledBandIsFlat()
    {
        var twice = SignalPair.Oversampled(2, 0.5);
        (twice.SpectrumX(0.24), twice.SpectrumX(-0.26), twice.CrossSpectrum(0), twice.AutoY(2)).Should().Be((2, 0, 1, 0));
        twice.Cross(-1).Real.ShouldBeNear(1 / Math.PI, 1e-15);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-0.3)]
    [InlineData(2.5)]
    public void ADelayTurnsThePhaseOfTheCrossSpectrum(double delay)
    {
        SignalPair delayed = s_smooth.Delayed(delay);
        LagTable table = delayed.Lags(reach: 6);
        foreach (int lag in Enumerable.Range(-6, 13))
        {
            double expected = MathNet.Numerics.Integrate.GaussLegendre(
                f => (s_smooth.CrossSpectrum(f) * Complex.FromPolarCoordinates(1, 2 * Math.PI * f * (lag - delay))).Real, -0.5, 0.5, 64);
            delayed.Cross(lag).Real.ShouldBeNear(expected, 0, 1e-13);
            table.CrossAt(lag).Real.ShouldBeNear(expected, 0, 1e-13);
        }

        (delayed.CrossSpectrum(0.1) / s_smooth.CrossSpectrum(0.1)).Phase.ShouldBeNear(-0.2 * Math.PI * delay, 1e-13);
    }

    [Fact]
    public void SmoothSpectraInAnyUnitsGiveTheirLags()
    {
        double[] real = [.. Enumerable.Range(0, 7).Select(k => k / 12.0)], complex = [.. Enumerable.Range(-2, 5).Select(k => k / 5.0)];
        SignalPair[] pairs = [From(real, SignalPair.FromRealSpectra), From(complex, SignalPair.FromComplexSpectra)];
        foreach (SignalPair pair in pairs)
        {
            (pair.IsReal, pair.Reach).Should().Be((true, 1));
            pair.AutoY(1).Real.ShouldBeNear(-0.2, 1e-13);
            pair.Cross(1).Real.ShouldBeNear(0.2, 1e-13);
        }

        static SignalPair From(double[] f, Func<ReadOnlySpan<double>, ReadOnlySpan<double>, ReadOnlySpan<Complex>, SignalPair> make) =>
            make([.. f.Select(at => 4e6 * s_smooth.SpectrumX(at))], [.. f.Select(at => 9 * s_smooth.SpectrumY(at))], [.. f.Select(at => 6e3 * s_smooth.CrossSpectrum(at))]);
    }

    [Fact]
    public void AnySpectraComeBackAndArePossibleBetweenTheirPoints() =>
        Gen.Select(Samples.Between(-1, 3), Samples.Between(0, 1), Samples.Between(-3, 3)).Array[2, 30].ForAll(points =>
        {
            double[] x = [1, .. points.Select(p => Math.Max(p.Item1, 0))], y = [1, .. points.Select(p => p.Item2)];
            Complex[] cross = [1, .. points.Select(p => Complex.FromPolarCoordinates(Math.Sqrt(Math.Max(p.Item1, 0) * p.Item2), p.Item3))];
            var pair = SignalPair.FromComplexSpectra(x, y, cross);
            ImpossibleFrequency.Of(pair.Given).Should().BeNull();
            for (int k = 0; k < x.Length; k++)
            {
                double f = (double)(k - x.Length / 2) / x.Length;
                pair.SpectrumX(f).ShouldBeNear(x[k] / x.Average(), 0, 1e-11);
                (pair.CrossSpectrum(f) - cross[k] / Math.Sqrt(x.Average() * y.Average())).Magnitude.Should().BeLessThan(1e-11);
            }
        }, count: 30);

    [Fact]
    public void ImpossibleSignalsAreRefusedWithTheirFrequency()
    {
        Refused(() => SignalPair.FromLags([1, 0.0], [1, 0.6], [0.0, 0, 0]), "autoY", "*frequency 0.5 *-0.2*negative*");
        Refused(() => SignalPair.FromLags([1, 0.0], [1, 0.0], [0.3, 0.5, 0.3]), "cross", "*frequency 0 *1.1*only 1*");
        Refused(() => SignalPair.FromRealSpectra([1, 1, 1], [4, 4, 4], [0, 2.1, 0]), "cross", "*frequency 0.25 *2.1*only 2*");
        Refused(() => SignalPair.FromComplexSpectra([1, -1, 1, 1], [1, 1, 1, 1], [0, 0, 0, 0]), "x", "*frequency -0.25 *negative*");
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Refused(() => SignalPair.FromLags([2, 0.5], [1, 0.0], [0.0, 0, 0]), "autoX", "*is 2, but must be 1*");
        Refused(() => SignalPair.FromLags([1, 0.5], [1, 0.0], [0.0, 0]), "cross", "*2 values*must have 3*");
        Refused(() => SignalPair.FromLags([1, 0.5], [1, double.NaN], [0.0, 0, 0]), "autoY", "*[1] is*finite*");
        Refused(() => SignalPair.FromRealSpectra([0, 0], [1, 1], [0, 0]), "x", "*some power*");
        Refused(() => SignalPair.Oversampled(0.5, 0), "factor", "*[1, 1024]*");
        Refused(() => s_smooth.Delayed(1e6), "delay", "*65536*");
    }

    [Fact]
    public void PairsWithTheSameDescriptionAreEqual()
    {
        SignalPair.FromLags([1, 0.0], [1, 0.0], [0, 0.5, 0]).Should().Be(SignalPair.White(0.5)).And.NotBe(SignalPair.Oversampled(2, 0.5));
        s_smooth.Delayed(1).Delayed(-1).GetHashCode().Should().Be(s_smooth.GetHashCode());
    }

    private static void Refused(Func<SignalPair> make, string name, string message) =>
        make.Should().Throw<ArgumentException>().WithParameterName(name).WithMessage(message);
}
