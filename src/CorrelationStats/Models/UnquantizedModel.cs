using System.Numerics;

namespace CorrelationStats;

/// <summary>The correlator without quantizers, T = x·y, whose moments are all polynomials in ρ.</summary>
internal sealed class UnquantizedModel : ProductModel
{
    public override double VarianceAtZero => 1;

    // Gwinn (2004), eq. 10.
    public override double Mean(double rho) => rho;

    // The fourth moment of Gaussians: Gwinn (2004), eq. 13.
    public override double MeanSquare(double rho) => 1 + 2 * rho * rho;

    public override double Slope(double rho) => 1;

    // Gwinn (2004), eq. 18. The factored form of 1 − ρ² keeps its digits near |ρ| = 1.
    public override ProductMoments Moments(double rho) =>
        new(Mean: rho, Signal: rho, RealVariance: 1 + rho * rho, ImaginaryVariance: (1 - rho) * (1 + rho));

    public override double Signal(double rho) => rho;

    public override PhasorMoments Phasor(Complex rho) => new(
        Real: CumulantsOfPart(rho.Real, rho.Imaginary),
        Imaginary: CumulantsOfPart(rho.Imaginary, rho.Real),
        Covariance: 4 * rho.Real * rho.Imaginary);

    public override ProductSeries Series(int order)
    {
        return new ProductSeries(
            Mean: ToOrder([0, 1]),
            MeanSquare: ToOrder([1, 0, 2]),
            RealVariance: ToOrder([1, 0, 1]),
            ImaginaryVariance: ToOrder([1, 0, -1]));

        // Truncates, or pads with zeros.
        double[] ToOrder(double[] coefficients)
        {
            Array.Resize(ref coefficients, order + 1);
            return coefficients;
        }
    }

    // One part of x·y*, where a is the same part of ρ and b the other. It is a sum of two independent exponential
    // variables with the scales a + c and a − c, where c² = 1 − b². So its nth cumulant is
    // (n − 1)!·[(a + c)ⁿ + (a − c)ⁿ].
    private static Cumulants CumulantsOfPart(double a, double b)
    {
        double aSquared = a * a;
        double cSquared = (1 - b) * (1 + b);
        return new Cumulants(
            Mean: 2 * a,
            Variance: 2 * (aSquared + cSquared),
            Third: 4 * a * (aSquared + 3 * cSquared),
            Fourth: 12 * (aSquared * aSquared + 6 * aSquared * cSquared + cSquared * cSquared));
    }
}
