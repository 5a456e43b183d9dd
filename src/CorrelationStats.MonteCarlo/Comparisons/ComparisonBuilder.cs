namespace CorrelationStats.MonteCarlo;

/// <summary>Sets each simulated statistic beside its prediction, with the standard error of their difference.</summary>
/// <remarks>
/// The realizations alone understate an error when they are few or have missed a rare level. The theory alone
/// understates it when they have hit one. So each error draws on both. The rounding error of the theory is added in
/// quadrature, so that a case without noise still has a finite z. R is the number of realizations, and n the number of
/// real products in one: N for real samples, and 2N for complex ones.
/// </remarks>
internal sealed class ComparisonBuilder(RealizationStatistics simulated, Prediction predicted)
{
    private const double MeanRounding = RealizationStatistics.MeanRounding;

    // A variance that vanishes at ρ = ±1 is computed to within this fraction of the mean square product, over n.
    private const double VarianceRounding = 1e-15;

    // At a complex ρ, each variance and the covariance are computed to within this fraction of the total variance.
    private const double ComplexRhoRounding = 1e-10;

    // With dependent samples, the simulation's filters and the theory each give a variance to about this fraction.
    private const double ColouredAccuracy = 1e-3;

    // And a variance that should vanish is then computed to within this fraction of the mean square product, over n.
    private const double ColouredVarianceRounding = 1e-9;

    // Closer than this ratio, the difference of two logarithms loses digits, and either value serves as their mean.
    private const double SmallestRatioForLogarithms = 1 + 1e-6;

    // The standardized m₂₂ − m₁₁² of independent parts. A few realizations can give less, so it is a lower limit.
    private const double ScatterOfIndependentParts = 1;

    private readonly SimulationSettings _settings = simulated.Settings;
    private readonly double _realizations = simulated.Count;
    private readonly double _products = simulated.Settings.Products;
    private readonly bool _isWhite = simulated.Settings.Signals.IsWhite;
    private readonly double _kurtosisFactor =
        SampleDependence.KurtosisFactor(simulated.Settings.Signals, simulated.Settings.Samples);

    /// <summary>The mean square of one term of the correlation, which sets the size of rounding errors.</summary>
    /// <remarks>r averages n real products, so it is mean² + n·var(r). At a complex ρ the larger part counts.</remarks>
    private double MeanSquareProduct
    {
        get
        {
            double real = MeanSquare(predicted.Mean.Real, predicted.RealVariance);
            double imaginary = MeanSquare(predicted.Mean.Imaginary, predicted.ImaginaryVariance);
            return _settings.RhoIsReal ? real : Math.Max(real, imaginary);

            double MeanSquare(double mean, double variance) => mean * mean + _products * Math.Abs(variance);
        }
    }

    /// <summary>How far rounding alone can move a variance or the covariance.</summary>
    /// <remarks>
    /// It is ⟨product²⟩·(VarianceRounding/n + MeanRounding²). The first term is the theory's own error. The second is
    /// the scatter that rounding gives to realizations that should all be equal.
    /// </remarks>
    private double VarianceRoundingError
    {
        get
        {
            double ofTheory = _isWhite ? VarianceRounding : ColouredVarianceRounding;
            double atRealRho = MeanSquareProduct * (ofTheory / _products + MeanRounding * MeanRounding);
            double totalVariance = Math.Abs(predicted.RealVariance + predicted.ImaginaryVariance);
            return _settings.RhoIsReal ? atRealRho : atRealRho + ComplexRhoRounding * totalVariance;
        }
    }

    public Comparison Build() => new([.. MeanRows(), .. VarianceRows()]);

    private IEnumerable<ComparisonRow> MeanRows()
    {
        double realError = MeanError(predicted.RealVariance, simulated.Real.Variance);
        yield return new(Quantity.RealMean, predicted.Mean.Real, simulated.Mean.Real, realError);
        if (!_settings.RealSamples)
        {
            double error = MeanError(predicted.ImaginaryVariance, simulated.Imaginary.Variance);
            yield return new(Quantity.ImaginaryMean, predicted.Mean.Imaginary, simulated.Mean.Imaginary, error);
        }
    }

    private IEnumerable<ComparisonRow> VarianceRows()
    {
        // One realization has no variance.
        if (_realizations <= 1)
        {
            yield break;
        }

        (double realKurtosis, double imaginaryKurtosis) = CorrelationKurtosis.OfParts(simulated.Correlator, _settings);
        realKurtosis = WithDependence(realKurtosis, simulated.Real);
        imaginaryKurtosis = WithDependence(imaginaryKurtosis, simulated.Imaginary);
        yield return VarianceRow(Quantity.RealVariance, predicted.RealVariance, simulated.Real.Variance, realKurtosis);
        if (_settings.RealSamples)
        {
            yield break;
        }

        yield return VarianceRow(
            Quantity.ImaginaryVariance, predicted.ImaginaryVariance, simulated.Imaginary.Variance, imaginaryKurtosis);

        // The covariance involves both parts, so it takes the geometric mean of their kurtoses.
        yield return CovarianceRow(Math.Sqrt(realKurtosis) * Math.Sqrt(imaginaryKurtosis));
        if (_settings.RhoIsReal)
        {
            yield break;
        }

        // The width of a thin, tilted noise ellipse is a small difference of the three rows above, so they miss it.
        SignalAxes axes = simulated.AxesAlong(predicted.Signal);
        yield return AxisRow(Quantity.VarianceAlong, predicted.VarianceAlong, axes.Along);
        yield return AxisRow(Quantity.VarianceAcross, predicted.VarianceAcross, axes.Across);
    }

    /// <summary>The excess kurtosis of a component, from what it would be with independent samples.</summary>
    /// <remarks>The factor is an estimate for dependent ones, so the realizations' own kurtosis is a floor.</remarks>
    private double WithDependence(double whiteKurtosis, ComponentStatistics found) => _isWhite
        ? whiteKurtosis
        : ProductKurtosis.Clamp(Math.Max(whiteKurtosis * _kurtosisFactor, found.ExcessKurtosis));

    /// <summary>A mean has the error √(v/R), where v is the larger of the predicted and simulated variances.</summary>
    private double MeanError(double predictedVariance, double simulatedVariance)
    {
        double samplingError = Math.Sqrt(Math.Max(predictedVariance, simulatedVariance) / _realizations);
        double roundingError = MeanRounding * Math.Sqrt(MeanSquareProduct);
        return double.Hypot(samplingError, roundingError);
    }

    /// <summary>A sample variance has the error v·√(2/(R − 1) + κ/R), where κ is the excess kurtosis.</summary>
    /// <remarks>
    /// It is a sum of squares: its lower tail is lighter than a Gaussian's, and its upper tail heavier. Above the
    /// theory, v is therefore the logarithmic mean of the two variances, which makes z linear in ln s².
    /// </remarks>
    private ComparisonRow VarianceRow(Quantity quantity, double theory, double found, double excessKurtosis)
    {
        double relativeError = Math.Sqrt(2 / (_realizations - 1) + excessKurtosis / _realizations);
        if (!_isWhite)
        {
            relativeError = double.Hypot(relativeError, ColouredAccuracy);
        }

        bool isAboveTheory = theory > 0 && found > theory * SmallestRatioForLogarithms;
        double variance = isAboveTheory ? LogarithmicMean(found, theory) : Math.Max(theory, 0);
        double error = double.Hypot(relativeError * variance, VarianceRoundingError);
        return new(quantity, theory, found, error);

        static double LogarithmicMean(double a, double b) => (a - b) / (Math.Log(a) - Math.Log(b));
    }

    /// <summary>A variance along or across the signal, where only an upper bound on the kurtosis is known.</summary>
    private ComparisonRow AxisRow(Quantity quantity, double theory, ComponentStatistics found)
    {
        // Dependent samples act as fewer independent ones.
        double independentSamples = _settings.Samples / _kurtosisFactor;
        double bound = CorrelationKurtosis.UpperBound(
            simulated.Correlator, independentSamples, predicted.Mean.Magnitude, theory);
        double kurtosis = _isWhite ? bound : Math.Max(bound, found.ExcessKurtosis);
        return VarianceRow(quantity, theory, found.Variance, kurtosis);
    }

    /// <summary>A sample covariance has the error √((m₂₂ − m₁₁²)/(R − 1)), in central moments of both parts.</summary>
    /// <remarks>
    /// The theory has no m₂₂, so m₂₂ − m₁₁² is predicted as var(Re)·var(Im) + (1 + κ)·cov². That is exact for a
    /// Gaussian, and for parts that are proportional. Between those cases, the realizations supply m₂₂.
    /// </remarks>
    private ComparisonRow CovarianceRow(double excessKurtosis)
    {
        double realDeviation = Math.Sqrt(Math.Max(predicted.RealVariance, 0));
        double imaginaryDeviation = Math.Sqrt(Math.Max(predicted.ImaginaryVariance, 0));
        double predictedScatter = double.Hypot(
            realDeviation * imaginaryDeviation, predicted.Covariance * Math.Sqrt(1 + excessKurtosis));

        // At a real ρ the parts are uncorrelated by symmetry.
        double m11 = _settings.RhoIsReal ? 0 : simulated.StandardizedMoment(1, 1);
        double m22 = simulated.StandardizedMoment(2, 2);
        double simulatedScatter = simulated.Real.StandardDeviation * simulated.Imaginary.StandardDeviation
            * Math.Sqrt(Math.Max(m22 - m11 * m11, ScatterOfIndependentParts));

        double samplingError = Math.Max(predictedScatter, simulatedScatter) / Math.Sqrt(_realizations - 1);
        double error = double.Hypot(samplingError, VarianceRoundingError);
        return new(Quantity.RealImaginaryCovariance, predicted.Covariance, simulated.Covariance, error);
    }
}
