namespace CorrelationStats;

/// <summary>The plain product x·y.</summary>
internal sealed class UnquantizedModel : ProductModel
{
    public override double VarianceAtZero => 1;

    public override double Mean(double rho) => rho;

    public override double MeanSquare(double rho) => 1 + 2 * rho * rho;

    public override double Slope(double rho) => 1;

    public override ProductMoments Moments(double rho) => new(rho, rho, 1 + rho * rho, (1 - rho) * (1 + rho));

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
