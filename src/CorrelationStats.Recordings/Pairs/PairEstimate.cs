using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Turns a pair's counts into ρ and its errors.</summary>
/// <remarks>
/// The mean product is r̂ = (1/N)·Σ x̂·ŷ for real samples, and (1/2N)·Σ x̂·ŷ* for complex ones, as in Gwinn (2004),
/// eq. 21. The Van Vleck correction is applied to each part of it, at the thresholds that the same samples imply.
/// </remarks>
internal sealed class PairEstimate
{
    // The slope can vanish or diverge at |ρ| = 1, so for the noise of the offsets it is taken no nearer than this.
    private const double LargestRhoForSlope = 0.99;

    // Thresholds measured from N complex samples put noise of order 1/N into each part, which the other part does not
    // cancel. It is about what this many samples' worth of unexplained power would give, as found by simulation.
    private const double ThresholdNoiseSamples = 4;

    private readonly PairCounter _pair;
    private readonly TimeBlock[] _blocks;
    private readonly LevelTable _likeParts;

    // Null for real samples.
    private readonly (LevelTable ImaginaryWithReal, LevelTable RealWithImaginary)? _crossParts;

    public PairEstimate(PairCounter pair)
    {
        _pair = pair;
        _blocks = pair.Finish();
        _likeParts = Table(PairedParts.Like);
        if (pair.X.IsComplex)
        {
            LevelTable added = Table(PairedParts.ImaginaryWithReal);
            LevelTable subtracted = Table(PairedParts.RealWithImaginary);
            _crossParts = (added, subtracted);
            var sum = new Complex(_likeParts.SumOfProducts, added.SumOfProducts - subtracted.SumOfProducts);
            MeanProduct = sum / (2.0 * pair.Samples);
        }
        else
        {
            MeanProduct = _likeParts.SumOfProducts / pair.Samples;
        }

        LevelTable Table(PairedParts parts) => new(pair.Totals(parts), pair.X.Codes, pair.Y.Codes);
    }

    public Complex MeanProduct { get; }

    public bool XIsStuck => _likeParts.XIsStuck;

    public bool YIsStuck => _likeParts.YIsStuck;

    /// <summary>Makes the joint counts by stored code on demand, and keeps nothing else of the pair alive.</summary>
    public Func<long[,]> CountsByCode()
    {
        CellCounts counts = _pair.Totals(PairedParts.Like);
        int rows = _likeParts.XCounts.Length;
        int columns = _likeParts.YCounts.Length;
        return () => counts.ToArray(rows, columns);
    }

    /// <summary>Fills in everything that follows from ρ. Neither stream may be stuck.</summary>
    public void Complete(PairReport report)
    {
        var measured = Correlator.Quantized(
            CharacteristicCurve.FromStateCounts(_likeParts.XCounts, _pair.X.Codes.Weights),
            CharacteristicCurve.FromStateCounts(_likeParts.YCounts, _pair.Y.Codes.Weights));
        PartEstimate real = PartEstimate.Of(measured, _likeParts);
        PartEstimate imaginary = default;
        Complex whiteNoiseError = real.Error;

        // The likelihood takes each table at its own thresholds, so the pooling error is no part of its error.
        double shareWithoutPooling = 1;
        if (_crossParts is var (imaginaryWithReal, realWithImaginary))
        {
            (imaginary, double poolingError) = ImaginaryPart(measured, imaginaryWithReal, realWithImaginary);
            Complex ofProducts = ComplexWhiteNoiseError(measured, real, imaginary);
            whiteNoiseError = new(ofProducts.Real, double.Hypot(ofProducts.Imaginary, poolingError));
            shareWithoutPooling = 1 / double.Hypot(1, poolingError / ofProducts.Imaginary);
        }

        var rho = new Complex(real.Rho, imaginary.Rho);
        report.Rho = UnitDisc.Nearest(rho);
        report.IsSaturated = rho.Magnitude >= 1;
        report.LikelihoodRho = UnitDisc.Nearest(new(real.LikelihoodRho, imaginary.LikelihoodRho));

        Complex error = whiteNoiseError;
        if (MeasureScatter(measured, rho, whiteNoiseError) is var (ofReal, ofImaginary))
        {
            error = new(ofReal.Error, ofImaginary?.Error ?? 0);
            report.IsErrorMeasured = true;
            report.ErrorsDiffer = ofReal.DiffersFrom(whiteNoiseError.Real)
                || ofImaginary?.DiffersFrom(whiteNoiseError.Imaginary) == true;
        }

        report.Error = AtMostOne(error);
        report.WhiteNoiseError = AtMostOne(whiteNoiseError);
        report.LikelihoodError = AtMostOne(new(
            real.ScaledLikelihoodError(error.Real),
            imaginary.ScaledLikelihoodError(shareWithoutPooling * error.Imaginary)));
    }

    // An error to first order has no bound where the slope vanishes, but nothing in [−1, 1] scatters by more than 1.
    private static Complex AtMostOne(Complex error) => new(Math.Min(error.Real, 1), Math.Min(error.Imaginary, 1));

    private static (double Mean, double Variance) Moments(long[] counts, double[] weights)
    {
        double total = counts.Sum();
        double[] shares = Array.ConvertAll(counts, count => count / total);
        double mean = Sums.Expectation(shares, weights);
        return (mean, Sums.Variance(shares, weights, mean));
    }

    // Null unless every part that the samples have can be measured.
    private (BlockScatter Real, BlockScatter? Imaginary)? MeasureScatter(
        Correlator measured, Complex rho, Complex whiteNoiseError)
    {
        if (OfPart(isImaginary: false, rho.Real, whiteNoiseError.Real) is not { } ofReal)
        {
            return null;
        }

        if (!_pair.X.IsComplex)
        {
            return (ofReal, null);
        }

        BlockScatter? ofImaginary = OfPart(isImaginary: true, rho.Imaginary, whiteNoiseError.Imaginary);
        return ofImaginary is null ? null : (ofReal, ofImaginary);

        // The scatter gives a first-order error at the estimate. Near the circle that is too small, so it is held to
        // the error for white noise, which allows for not knowing where ρ is.
        BlockScatter? OfPart(bool isImaginary, double part, double whiteError)
        {
            double least = CountsNearCircle.Allowance(rho.Magnitude, whiteError) * whiteError;
            return BlockScatter.Of(_pair, _blocks, new(measured, isImaginary), part) is { } scatter
                ? scatter with { Error = Math.Max(scatter.Error, least) }
                : null;
        }
    }

    // Im x correlates with Re y by Im ρ, and Re x with Im y by −Im ρ. So each table gives an estimate,
    // and half their difference has the error ½·√(e₁² + e₂²) if they are taken as independent.
    // Im ρ itself is corrected at thresholds that pool the real and imaginary values. Near ±1 their chance offsets bias
    // it, and the pooling error is how far it then lies from what the tables give at their own thresholds.
    private (PartEstimate Part, double PoolingError) ImaginaryPart(
        Correlator measured, LevelTable imaginaryWithReal, LevelTable realWithImaginary)
    {
        PartEstimate plus = PartEstimate.Of(measured, imaginaryWithReal);
        PartEstimate minus = PartEstimate.Of(measured, realWithImaginary);
        var part = new PartEstimate(
            Rho: new ExactInverse(measured.Model, oddPart: true).Solve(MeanProduct.Imaginary),
            Error: double.Hypot(plus.Error, minus.Error) / 2,
            LikelihoodRho: (plus.LikelihoodRho - minus.LikelihoodRho) / 2,
            LikelihoodError: double.Hypot(plus.LikelihoodError, minus.LikelihoodError) / 2);
        double allowance = CountsNearCircle.Allowance(Math.Abs(part.Rho), part.Error);
        return (part, allowance * Math.Abs(part.Rho - (plus.Rho - minus.Rho) / 2));
    }

    // The two products in one part are not independent if ρ has another part. With r the correlation coefficient of
    // the quantized samples, the error of Re ρ shrinks by √((1 − |r|²)/(1 − (Re r)²)), and that of Im ρ likewise.
    // This is exact for two levels and in the limit of many, and within about 5% between.
    private Complex ComplexWhiteNoiseError(Correlator measured, PartEstimate real, PartEstimate imaginary)
    {
        (double xMean, double xVariance) = Moments(_likeParts.XCounts, _pair.X.Codes.Weights);
        (double yMean, double yVariance) = Moments(_likeParts.YCounts, _pair.Y.Codes.Weights);
        Complex covariance = MeanProduct - xMean * yMean;
        Complex r = covariance / Math.Sqrt(xVariance * yVariance);
        double allowance = CountsNearCircle.Allowance(
            double.Hypot(real.Rho, imaginary.Rho), double.Hypot(real.Error, imaginary.Error));
        double thresholdNoise = allowance * ThresholdNoiseSamples / _pair.Samples;
        double unexplained = 1 - r.Real * r.Real - r.Imaginary * r.Imaginary;

        // A large DC offset can put r well outside the unit disc. It then says nothing, and no error shrinks.
        if (unexplained > -thresholdNoise)
        {
            unexplained = Math.Max(unexplained, 0) + thresholdNoise;
        }

        // A DC offset in one stream multiplies the noise of the other. The measured thresholds take that out of the
        // real part. They cannot for the imaginary part, since they pool the real and imaginary values.
        double offsetVariance =
            yMean * yMean * xVariance + xMean * xMean * yVariance - 2 * xMean * yMean * covariance.Real;
        double rhoForSlope = Math.Clamp(imaginary.Rho, -LargestRhoForSlope, LargestRhoForSlope);
        double slope = new CorrelationPart(measured, isImaginary: true).Slope(rhoForSlope);
        double offsetError = Math.Sqrt(Math.Max(offsetVariance, 0) / (2.0 * _pair.Samples)) / slope;
        return new(real.Error * Shrinkage(r.Imaginary), double.Hypot(imaginary.Error * Shrinkage(r.Real), offsetError));

        double Shrinkage(double otherPart) =>
            unexplained > 0 ? Math.Sqrt(unexplained / (unexplained + otherPart * otherPart)) : 1;
    }

    /// <summary>One part of ρ, corrected and by maximum likelihood, with the errors for independent products.</summary>
    private readonly record struct PartEstimate(double Rho, double Error, double LikelihoodRho, double LikelihoodError)
    {
        public static PartEstimate Of(Correlator measured, LevelTable table)
        {
            // In a few complex samples one part can be stuck though the stream is not. It then says nothing about ρ.
            if (table.XIsStuck || table.YIsStuck)
            {
                return new(Rho: 0, Error: 1, LikelihoodRho: 0, LikelihoodError: 1);
            }

            RealEstimate corrected = VanVleckCorrection.EstimateFromCounts(measured, table.Counts);
            RealEstimate likeliest = MaximumLikelihood.Estimate(table.Counts);
            return new(corrected.Rho, corrected.Error, likeliest.Rho, likeliest.Error);
        }

        /// <summary>
        /// The likelihood's error, scaled by the factor that takes <see cref="Error"/> to the true one.
        /// </summary>
        public double ScaledLikelihoodError(double trueError) =>
            Error > 0 ? LikelihoodError * trueError / Error : LikelihoodError;
    }
}
