using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public class ProductSumTests
{
    [Theory]
    [MemberData(nameof(Correlators.Names), MemberType = typeof(Correlators))]
    public void KernelsMatchAPlainLoopOverTheGeneratorsSamples(string name)
    {
        // A sample within rounding of one of 4095 close thresholds may take either level.
        double tolerance = name is "unquantized" or "4096 clipped" ? 1e-6 : 1e-13;
        foreach (int samples in Enumerable.Range(1, 35).Concat([1007, 1008, 1009, 2015, 2016, 2017, 3000]))
        {
            foreach (bool real in new[] { false, true })
            {
                Check(Correlators.Named(name), samples % 2 == 0 ? 0.6 : -0.3, samples, real, tolerance);
            }

            Check(Correlators.Named(name), new Complex(-0.3, samples % 2 == 0 ? 0.6 : -0.2), samples, false, tolerance);
        }
    }

    [Theory]
    [InlineData("4096 clipped", 1)]
    [InlineData("4096 clipped", -1)]
    [InlineData("two", 1)]
    [InlineData("two", -1)]
    public void TheLargestSumsDoNotOverflow(string name, double rho) => Check(Correlators.Named(name), rho, 3000, false, 1e-6);

    [Theory]
    [InlineData(1_032_193, false)]
    [InlineData(2_064_385, true)]
    public void ARealizationRunsOnAcrossSegments(int samples, bool real) => Check(Correlators.Named("vlba"), 0.5, samples, real, 1e-10);

    [Theory]
    [InlineData("paper", 1f)]
    [InlineData("15", 0.176705f)]
    [InlineData("256", 0.03076f)]
    [InlineData("uneven symmetric", 1.5f)]
    public void SamplesOnAThresholdAreQuantizedSymmetrically(string name, float threshold)
    {
        ProductSum sum = ProductSum.Factory(Correlators.Named(name), -1, VectorWidth.Best)();
        var normals = new AlignedBuffer(64);
        for (int lane = 0; lane < 16; lane++)
        {
            normals.Floats[StreamLayout.RealMinor + lane] = BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(threshold) + lane - 8);
            normals.Floats[StreamLayout.ImaginaryMinor + lane] = 2.2f;
        }

        sum.Add(new SampleBlock(normals, 16, 16));

        sum.Take().Imaginary.Should().Be(0);
    }

    [Fact]
    public void ABillionSamplesLoseNothing()
    {
        SimulationResult result = new Simulation(Correlators.Named("two"), 1) { Samples = 1_000_000_000, Realizations = 1 }.Run();

        result.Quantized.Mean.Real.Should().BeApproximately(3.3359 * 3.3359, 4e-15);
        result.Unquantized.Mean.Real.Should().BeApproximately(1, 4 / Math.Sqrt(1e9));
        result.Unquantized.Mean.Imaginary.Should().Be(0);
    }

    private static void Check(Correlator correlator, Complex rho, int samples, bool real, double tolerance)
    {
        SimulationResult result = new Simulation(correlator, rho) { Samples = samples, Realizations = 2, Seed = 9, RealSamples = real, KeepRealizations = true }.Run();
        int products = real ? samples : 2 * samples;
        var normals = new float[2 * products + 128];
        new GaussianGenerator(9, 1).Fill(normals);

        Expect(result.Quantized.Realizations[1], correlator, tolerance);
        Expect(result.Unquantized.Realizations[1], Correlator.Unquantized, 1e-6);

        void Expect(Complex found, Correlator c, double relative)
        {
            double T(double x, double y) => c.IsQuantized ? c.Product(c.X!.Level(x), c.Y!.Level(y)) : x * y;
            double re = 0, im = 0, size = c.IsQuantized ? 0 : products;
            for (int i = 0; 2 * i < products; i++)
            {
                (double xr, double yr) = Pair(i / 16 * 64 + i % 16);
                (double xi, double yi) = Pair(i / 16 * 64 + i % 16 + 32);
                Complex y = new Complex(yr, yi) * (rho.Imaginary == 0 ? 1 : Complex.FromPolarCoordinates(1, -rho.Phase));
                (yr, yi) = (y.Real, y.Imaginary);
                re += T(xr, yr) + (2 * i + 1 < products ? T(xi, yi) : 0);
                im += real ? 0 : T(xi, yr) - T(xr, yi);
                size += Math.Abs(T(xr, yr)) + Math.Abs(T(xi, yi));
            }

            (found - new Complex(re, im) / products).Magnitude.Should().BeLessThanOrEqualTo(relative * size / products, $"N = {samples}, real: {real}");
        }

        (double, double) Pair(int index)
        {
            double amplitude = rho.Imaginary == 0 ? rho.Real : rho.Magnitude;
            double major = Math.Sqrt(1 + amplitude) * normals[index], minor = Math.Sqrt(1 - amplitude) * normals[index + 16];
            return ((major + minor) / Math.Sqrt(2), (major - minor) / Math.Sqrt(2));
        }
    }
}
