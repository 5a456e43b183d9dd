using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The standard errors that test a simulation against a theory.</summary>
/// <remarks>
/// The realizations alone understate an error when they are few or have missed a rare level, and the theory alone
/// understates it when they have hit one. So each error draws on both.
/// </remarks>
internal sealed class ZScores(SimulatedStatistics simulated, Complex mean, double realVariance, double imaginaryVariance, double covariance)
{
    /// <summary>The relative accuracy of an exact mean, which covers the rounding of the simulation's sums too.</summary>
    public const double Rounding = 1e-13;

    // A variance that vanishes at ρ = ±1 is computed to within this share of the mean square product, over N.
    private const double VarianceRounding = 1e-15;

    private readonly double _count = simulated.Count, _products = simulated.Simulation.Products;

    private double MeanSquareProduct => mean.Real * mean.Real + _products * Math.Abs(realVariance);

    private double VarianceFloor => MeanSquareProduct * (VarianceRounding / _products + Rounding * Rounding);

    public Comparison Compare()
    {
        bool complex = !simulated.Simulation.RealSamples;
        List<ComparisonRow> rows = [MeanRow(Quantity.RealMean, mean.Real, simulated.Mean.Real, realVariance, simulated.RealVariance)];
        if (complex)
        {
            rows.Add(MeanRow(Quantity.ImaginaryMean, mean.Imaginary, simulated.Mean.Imaginary, imaginaryVariance, simulated.ImaginaryVariance));
        }

        if (_count > 1)
        {
            var kurtosis = new ProductKurtosis(simulated.Correlator, simulated.Simulation.Rho);
            rows.Add(VarianceRow(Quantity.RealVariance, realVariance, simulated.RealVariance, kurtosis.Real() / _products));
            if (complex)
            {
                rows.Add(VarianceRow(Quantity.ImaginaryVariance, imaginaryVariance, simulated.ImaginaryVariance, kurtosis.Imaginary() / (_products / 2)));
                rows.Add(CovarianceRow());
            }
        }

        return new([.. rows]);
    }

    private ComparisonRow MeanRow(Quantity quantity, double theory, double found, double theoryVariance, double foundVariance) =>
        new(quantity, theory, found, double.Hypot(Math.Sqrt(Math.Max(theoryVariance, foundVariance) / _count), Rounding * Math.Sqrt(MeanSquareProduct)));

    /// <remarks>
    /// A sample variance is a sum of squares: its lower tail is lighter than a Gaussian's, and its upper tail heavier.
    /// Above the theory, the error therefore scales with the logarithmic mean of the two, which makes z linear in ln s².
    /// </remarks>
    private ComparisonRow VarianceRow(Quantity quantity, double theory, double found, double excessKurtosis)
    {
        double relativeError = Math.Sqrt(2 / (_count - 1) + excessKurtosis / _count);
        double scale = theory > 0 && found > theory * (1 + 1e-6) ? (found - theory) / (Math.Log(found) - Math.Log(theory)) : Math.Max(theory, 0);
        return new(quantity, theory, found, double.Hypot(relativeError * scale, VarianceFloor));
    }

    private ComparisonRow CovarianceRow()
    {
        double expected = Math.Sqrt(Math.Max(realVariance, 0)) * Math.Sqrt(Math.Max(imaginaryVariance, 0));
        double found = Math.Sqrt(simulated.RealVariance) * Math.Sqrt(simulated.ImaginaryVariance) * Math.Sqrt(Math.Max(simulated.Standardized(2, 2), 1));
        double error = Math.Max(expected, found) / Math.Sqrt(_count - 1);
        return new(Quantity.RealImaginaryCovariance, covariance, simulated.RealImaginaryCovariance, double.Hypot(error, VarianceFloor));
    }
}
