using System.Numerics;

namespace CorrelationStats;

/// <summary>The plain product x·y.</summary>
internal sealed class UnquantizedModel : ProductModel
{
    public override double VarianceAtZero => 1;

    public override double Mean(double rho) => rho;

    public override double MeanSquare(double rho) => 1 + 2 * rho * rho;

    public override double Slope(double rho) => 1;

    public override ProductMoments Moments(double rho) => new(rho, rho, 1 + rho * rho, (1 - rho) * (1 + rho));

    public override double Signal(double rho) => rho;

    public override PhasorMoments Phasor(Complex rho)
    {
        return new(Part(rho.Real, rho.Imaginary), Part(rho.Imaginary, rho.Real), 4 * rho.Real * rho.Imaginary);

        // Each part is a sum of two exponential variables, with scales a ± √(1 − b²).
        static Cumulants Part(double a, double b)
        {
            double aa = a * a, cc = (1 - b) * (1 + b);
            return new(2 * a, 2 * (aa + cc), 4 * a * (aa + 3 * cc), 12 * (aa * aa + 6 * aa * cc + cc * cc));
        }
    }

    public override ProductSeries Series(int order)
    {
        return new(Cut([0, 1]), Cut([1, 0, 2]), Cut([1, 0, 1]), Cut([1, 0, -1]));

        double[] Cut(double[] coefficients)
        {
            Array.Resize(ref coefficients, order + 1);
            return coefficients;
        }
    }
}
