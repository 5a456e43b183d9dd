namespace CorrelationStats.MonteCarlo;

/// <summary>The standard errors that test a simulation against a theory.</summary>
/// <remarks>
/// The realizations alone understate an error when they are few or have missed a rare level, and the theory alone
/// understates it when they have hit one. So each error draws on both.
/// </remarks>
internal sealed class ZScores(SimulatedStatistics simulated, Prediction predicted)
{
    /// <summary>The relative accuracy of an exact mean, which covers the rounding of the simulation's sums too.</summary>
    public const double Rounding = 1e-13;

    // A variance that vanishes at ρ = ±1 is computed to within this share of the mean square product, over N.
    private const double VarianceRounding = 1e-15;

    // At a complex ρ, every member of the ellipse is computed to within this share of the whole variance.
    private const double EllipseRounding = 1e-10;

    private readonly Simulation _simulation = simulated.Simulation;
    private readonly double _count = simulated.Count, _products = simulated.Simulation.Products;

    private bool IsTurned => _simulation.Rho.Imaginary != 0;

    private double MeanSquareProduct => Math.Max(
        predicted.Mean.Real * predicted.Mean.Real + _products * Math.Abs(predicted.RealVariance),
        IsTurned ? predicted.Mean.Imaginary * predicted.Mean.Imaginary + _products * Math.Abs(predicted.ImaginaryVariance) : 0);

    private double VarianceFloor => MeanSquareProduct * (VarianceRounding / _products + Rounding * Rounding)
        + (IsTurned ? EllipseRounding * Math.Abs(predicted.RealVariance + predicted.ImaginaryVariance) : 0);

    public Comparison Compare()
    {
        bool complex = !_simulation.RealSamples;
        List<ComparisonRow> rows = [MeanRow(Quantity.RealMean, predicted.Mean.Real, simulated.Mean.Real, predicted.RealVariance, simulated.RealVariance)];
        if (complex)
        {
            rows.Add(MeanRow(Quantity.ImaginaryMean, predicted.Mean.Imaginary, simulated.Mean.Imaginary, predicted.ImaginaryVariance, simulated.ImaginaryVariance));
        }

        if (_count > 1)
        {
            (double real, double imaginary) = CorrelationKurtosis.OfParts(simulated.Correlator, _simulation);
            rows.Add(VarianceRow(Quantity.RealVariance, predicted.RealVariance, simulated.RealVariance, real));
            if (complex)
            {
                rows.Add(VarianceRow(Quantity.ImaginaryVariance, predicted.ImaginaryVariance, simulated.ImaginaryVariance, imaginary));
                rows.Add(CovarianceRow(Math.Sqrt(real) * Math.Sqrt(imaginary)));
            }

            // A thin, tilted ellipse hides its width in a small difference of the three rows above.
            if (IsTurned)
            {
                SignalAxes axes = simulated.About(predicted.Signal);
                rows.Add(AxisRow(Quantity.VarianceAlong, predicted.VarianceAlong, axes.Along.Variance));
                rows.Add(AxisRow(Quantity.VarianceAcross, predicted.VarianceAcross, axes.Across.Variance));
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

    private ComparisonRow AxisRow(Quantity quantity, double theory, double found) =>
        VarianceRow(quantity, theory, found, CorrelationKurtosis.Bound(simulated.Correlator, _simulation.Samples, predicted.Mean.Magnitude, theory));

    /// <remarks>
    /// The variance of a product of deviations is m₂₂ − m₁₁². The predicted one is exact for a Gaussian and for parts that are
    /// proportional, where the covariance is a variance; between those, the realizations supply m₂₂.
    /// </remarks>
    private ComparisonRow CovarianceRow(double excessKurtosis)
    {
        double deviations = Math.Sqrt(Math.Max(predicted.RealVariance, 0)) * Math.Sqrt(Math.Max(predicted.ImaginaryVariance, 0));
        double expected = double.Hypot(deviations, predicted.Covariance * Math.Sqrt(1 + excessKurtosis));
        double correlation = IsTurned ? simulated.Standardized(1, 1) : 0;
        double found = Math.Sqrt(simulated.RealVariance) * Math.Sqrt(simulated.ImaginaryVariance)
            * Math.Sqrt(Math.Max(simulated.Standardized(2, 2) - correlation * correlation, 1));
        double error = Math.Max(expected, found) / Math.Sqrt(_count - 1);
        return new(Quantity.RealImaginaryCovariance, predicted.Covariance, simulated.RealImaginaryCovariance, double.Hypot(error, VarianceFloor));
    }
}
