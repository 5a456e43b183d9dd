using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Turns a pair's counts into ρ and its errors.</summary>
internal sealed class PairEstimate
{
    private readonly PairCounter _pair;
    private readonly TimeBlock[] _blocks;
    private readonly CodeBook _x, _y;
    private readonly long[][,] _tables;
    private readonly long[] _xStates, _yStates;

    public PairEstimate(PairCounter pair)
    {
        (_pair, _blocks, _x, _y) = (pair, pair.Finish(), pair.X.Codes, pair.Y.Codes);
        (_xStates, _yStates) = (new long[_x.Weights.Length], new long[_y.Weights.Length]);
        _tables = pair.X.IsComplex ? [NewTable(), NewTable(), NewTable()] : [NewTable()];
        var sums = new double[3];
        for (int a = 0; a < _xStates.Length; a++)
        {
            for (int b = 0; b < _yStates.Length; b++)
            {
                (int i, int j) = (_x.LevelOfCode[a], _y.LevelOfCode[b]);
                long like = pair.Totals(Parts.Like)[a, b];
                _xStates[i] += like;
                _yStates[j] += like;
                for (int table = 0; table < _tables.Length; table++)
                {
                    sums[table] += (_tables[table][i, j] = pair.Totals((Parts)table)[a, b]) * _x.Weights[i] * _y.Weights[j];
                }
            }
        }

        MeanProduct = new Complex(sums[0], sums[1] - sums[2]) / ((pair.X.IsComplex ? 2.0 : 1.0) * pair.Samples);

        long[,] NewTable() => new long[_x.Weights.Length, _y.Weights.Length];
    }

    public Complex MeanProduct { get; }

    public bool XIsStuck => IsStuck(_xStates, _x);

    public bool YIsStuck => IsStuck(_yStates, _y);

    /// <summary>Makes the joint counts by stored code on demand, and keeps nothing else of the pair alive.</summary>
    public Func<long[,]> CountsByCode()
    {
        (CellCounts counts, int rows, int columns) = (_pair.Totals(Parts.Like), _xStates.Length, _yStates.Length);
        return () => counts.ToArray(rows, columns);
    }

    /// <summary>Fills in everything that follows from ρ. Neither stream may be stuck.</summary>
    public void Complete(PairReport report)
    {
        var measured = Correlator.Quantized(CharacteristicCurve.FromStateCounts(_xStates, _x.Weights), CharacteristicCurve.FromStateCounts(_yStates, _y.Weights));
        RealEstimate corrected = VanVleckCorrection.EstimateFromCounts(measured, _tables[0]), likely = MaximumLikelihood.Estimate(_tables[0]);
        var real = new Part(corrected.Rho, corrected.Error, likely.Rho, likely.Error);
        Part imaginary = default;
        Complex white = real.Error;
        if (report.IsComplex)
        {
            imaginary = ImaginaryPart(measured);
            white = ComplexWhiteNoise(measured, real, imaginary);
        }

        BlockScatter? ofReal = BlockScatter.Of(_pair, _blocks, measured, real.Rho, isImaginary: false);
        BlockScatter? ofImaginary = report.IsComplex ? BlockScatter.Of(_pair, _blocks, measured, imaginary.Rho, isImaginary: true) : null;
        report.IsErrorMeasured = ofReal is not null && (ofImaginary is not null || !report.IsComplex);
        Complex error = report.IsErrorMeasured ? new(ofReal!.Value.Error, ofImaginary?.Error ?? 0) : white;
        report.ErrorsDiffer = report.IsErrorMeasured && (ofReal!.Value.DiffersFrom(white.Real) || ofImaginary?.DiffersFrom(white.Imaginary) == true);
        report.IsSaturated = new Complex(real.Rho, imaginary.Rho).Magnitude >= 1;
        (report.Rho, report.LikelihoodRho) = (UnitDisc.Nearest(new(real.Rho, imaginary.Rho)), UnitDisc.Nearest(new(real.Likely, imaginary.Likely)));
        (report.Error, report.WhiteNoiseError) = (AtMostOne(error), AtMostOne(white));
        report.LikelihoodError = AtMostOne(new(real.LikelyErrorBeside(error.Real), imaginary.LikelyErrorBeside(error.Imaginary)));
    }

    // The weights never descend, so the two ends tell.
    private static bool IsStuck(long[] states, CodeBook codes) =>
        codes.Weights[states.AsSpan().IndexOfAnyExcept(0)] == codes.Weights[states.AsSpan().LastIndexOfAnyExcept(0)];

    // An error to first order has no bound where the slope vanishes, but nothing in [−1, 1] scatters by more than 1.
    private static Complex AtMostOne(Complex error) => new(Math.Min(error.Real, 1), Math.Min(error.Imaginary, 1));

    private static (double Mean, double Variance) Moments(long[] states, CodeBook codes)
    {
        double total = states.Sum(), mean = codes.Weights.Select((weight, level) => weight * states[level]).Sum() / total;
        return (mean, codes.Weights.Select((weight, level) => (weight - mean) * (weight - mean) * states[level]).Sum() / total);
    }

    // The two products in one part are not independent: the other part of ρ takes its share of their variance. That form is exact
    // for two levels and in the limit of many, and within about 5% between. Offsets add noise to the imaginary part alone.
    private Complex ComplexWhiteNoise(Correlator measured, Part real, Part imaginary)
    {
        ((double xMean, double xVariance), (double yMean, double yVariance)) = (Moments(_xStates, _x), Moments(_yStates, _y));
        Complex signal = MeanProduct - xMean * yMean, r = signal / Math.Sqrt(xVariance * yVariance);
        double left = 1 - r.Real * r.Real - r.Imaginary * r.Imaginary, b = Math.Clamp(imaginary.Rho, -0.99, 0.99);
        double offsets = Math.Max(yMean * yMean * xVariance + xMean * xMean * yVariance - 2 * xMean * yMean * signal.Real, 0) / (2.0 * _pair.Samples);
        double slope = (measured.Slope(b) + measured.Slope(-b)) / 2;
        return new(real.Error * Share(r.Imaginary), double.Hypot(imaginary.Error * Share(r.Real), Math.Sqrt(offsets) / slope));

        double Share(double other) => left > 0 ? Math.Sqrt(left / (left + other * other)) : 1;
    }

    // Im x correlates with Re y by Im ρ, and Re x with Im y by −Im ρ.
    private Part ImaginaryPart(Correlator measured)
    {
        double rho = new VanVleckCorrection(measured).Correct(new Complex(measured.MeanProduct(0), MeanProduct.Imaginary)).Imaginary;
        (Part ahead, Part behind) = (Cross(_tables[1]), Cross(_tables[2]));
        return new(rho, double.Hypot(ahead.Error, behind.Error) / 2, (ahead.Likely - behind.Likely) / 2, double.Hypot(ahead.LikelyError, behind.LikelyError) / 2);

        // In a few samples one part can be stuck though the stream is not. It then says nothing about ρ.
        Part Cross(long[,] table)
        {
            long[] rows = new long[table.GetLength(0)], columns = new long[table.GetLength(1)];
            for (int cell = 0; cell < table.Length; cell++)
            {
                rows[cell / columns.Length] += table[cell / columns.Length, cell % columns.Length];
                columns[cell % columns.Length] += table[cell / columns.Length, cell % columns.Length];
            }

            if (IsStuck(rows, _x) || IsStuck(columns, _y))
            {
                return new(0, 1, 0, 1);
            }

            RealEstimate corrected = VanVleckCorrection.EstimateFromCounts(measured, table), likely = MaximumLikelihood.Estimate(table);
            return new(corrected.Rho, corrected.Error, likely.Rho, likely.Error);
        }
    }

    // The corrected and the likeliest value of one part of ρ, with their errors for independent products.
    private readonly record struct Part(double Rho, double Error, double Likely, double LikelyError)
    {
        public double LikelyErrorBeside(double trueError) => Error > 0 ? LikelyError * trueError / Error : LikelyError;
    }
}
