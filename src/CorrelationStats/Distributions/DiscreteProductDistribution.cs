namespace CorrelationStats;

/// <summary>
/// The distribution of one product of a quantized correlator: its distinct values and their probabilities.
/// </summary>
internal sealed class DiscreteProductDistribution : ProductDistribution
{
    // Every pair of levels is listed, and the work of each tail grows with their number. This allows eight bits.
    private const int MaxLevels = 256;

    // A rarer product is dropped. Even among 2⁶⁴ products its chance of occurring is only 2e-303.
    private const double LeastProbability = 1e-322;

    // Products that differ only by rounding, as 0.1·0.9 and 0.3·0.3 do, count as one value.
    private const double RelativeRounding = 1e-15;

    // Two values of the mean agree if they are within this many standard deviations of each other.
    private const double MeanAgreement = 1e-10;

    // The generating functions of the product less its mean, and of the negative of that, for the lower tail.
    private readonly CumulantGeneratingFunction _upper;
    private readonly CumulantGeneratingFunction _lower;

    private DiscreteProductDistribution(double[] values, double[] probabilities)
    {
        Values = values;
        Probabilities = probabilities;
        Mode = values[Array.IndexOf(probabilities, probabilities.Max())];
        MeanMagnitude = Expectation(values, Math.Abs);
        LatticeSpan = Lattice.SpanOf(values);

        // Measured from the mode, a nearly constant product keeps the digits of its small spread.
        double meanLessMode = Expectation(values, value => value - Mode);
        double[] centred = Array.ConvertAll(values, value => value - Mode - meanLessMode);
        Mean = Mode + meanLessMode;

        // Dividing by the largest deviation keeps the squares from overflowing or underflowing.
        double largest = Math.Max(centred[^1], -centred[0]);
        if (largest != 0)
        {
            StandardDeviation = largest * Math.Sqrt(Expectation(centred, x => x / largest * (x / largest)));
        }

        if (StandardDeviation > 0)
        {
            (Skewness, ExcessKurtosis) = SkewnessAndExcessKurtosis(centred);
        }

        double[] negated = [.. centred.Select(x => -x).Reverse()];
        _upper = new CumulantGeneratingFunction(centred, probabilities, StandardDeviation);
        _lower = new CumulantGeneratingFunction(negated, [.. Enumerable.Reverse(probabilities)], StandardDeviation);
    }

    /// <summary>The distinct products, ascending.</summary>
    public double[] Values { get; }

    /// <summary>The probability of each of the <see cref="Values"/>. All are above 0, and they add up to 1.</summary>
    public double[] Probabilities { get; }

    /// <summary>The most likely product.</summary>
    public double Mode { get; }

    public double Mean { get; }

    /// <summary>The mean of the product's absolute value, which sets the scale of the rounding in a sum.</summary>
    public double MeanMagnitude { get; }

    public override double StandardDeviation { get; }

    public override double Skewness { get; }

    public override double ExcessKurtosis { get; }

    public override double LatticeSpan { get; }

    /// <summary>The distribution of a correlator's product, given its two curves.</summary>
    public static DiscreteProductDistribution Of(
        Correlator correlator, CharacteristicCurve x, CharacteristicCurve y, double rho)
    {
        int levels = Math.Max(x.Levels, y.Levels);
        if (levels > MaxLevels)
        {
            throw Require.Invalid(
                nameof(correlator), $"A curve has {levels} levels, but a distribution allows at most {MaxLevels}.");
        }

        return Of(ProductsOfCells(correlator, x, y, rho));
    }

    /// <summary>The distribution of outcomes that come in any order, and may repeat a value.</summary>
    public static DiscreteProductDistribution Of(IEnumerable<(double Value, double Probability)> outcomes)
    {
        var ascending = outcomes
            .Where(outcome => outcome.Probability >= LeastProbability)
            .OrderBy(outcome => outcome.Value);
        List<double> values = [];
        List<double> probabilities = [];
        foreach ((double value, double probability) in ascending)
        {
            if (values.Count > 0 && value - values[^1] <= RelativeRounding * Math.Abs(value))
            {
                probabilities[^1] += probability;
            }
            else
            {
                // Adding 0 turns −0 into 0.
                values.Add(value + 0.0);
                probabilities.Add(probability);
            }
        }

        double total = probabilities.Sum();
        return new([.. values], [.. probabilities.Select(probability => probability / total)]);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// The two exact methods come first: <see cref="LatticeConvolution"/>, then <see cref="SparseConvolution"/>. Each
    /// declines if the sum takes too many values. <see cref="FourierInversion"/> then serves, at any count.
    /// </remarks>
    public override ITail TailOfMean(double count, double mean)
    {
        if (Values.Length == 1)
        {
            return new TabulatedTail(Values, [1], RelativeRounding * MeanMagnitude);
        }

        if (Lattice.Of(this, count) is { } lattice && LatticeConvolution.Tabulate(this, count, lattice) is { } table)
        {
            return table;
        }

        // Mean is summed from probabilities that are good to twelve digits, and the largest counts need more. The
        // argument `mean` has them, but its own rounding can exceed the spread of a nearly constant product. So it is
        // used only if the two agree.
        double bestMean = Math.Abs(mean - Mean) < MeanAgreement * StandardDeviation ? mean : Mean;
        ITail? inverted = NearLatticeTail.Of(this, count);
        inverted ??= new InvertedTail(this, count, bestMean);
        return SparseConvolution.Tabulate(this, count, farTail: inverted) ?? inverted;
    }

    public override double SmoothTail(double count, double excess) =>
        TailByInversion(count, excess, LatticeSpan, smooth: true);

    /// <summary><see cref="FourierInversion.Tail"/>, for an excess of either sign.</summary>
    public double TailByInversion(double count, double excess, double span, bool smooth)
    {
        // The tail that lies away from the mean is the one to compute, since it can be tiny.
        double tail = excess >= 0
            ? FourierInversion.Tail(_upper, count, excess, span, smooth)
            : 1 - FourierInversion.Tail(_lower, count, -excess, span, smooth);
        return Math.Clamp(tail, 0, 1);
    }

    // The product and the probability of each pair of levels.
    private static IEnumerable<(double Value, double Probability)> ProductsOfCells(
        Correlator correlator, CharacteristicCurve x, CharacteristicCurve y, double rho)
    {
        // An axis leaves out the levels that have no width, so its numbering can differ from the curve's.
        (LevelAxis rows, int[] rowIndices) = LevelAxis.Of(x);
        (LevelAxis columns, int[] columnIndices) = LevelAxis.Of(y);
        int[] xLevels = LevelsOnAxis(rowIndices);
        int[] yLevels = LevelsOnAxis(columnIndices);
        if (Math.Abs(rho) == 1)
        {
            // Y = ±X, so only the cells along that line occur.
            foreach (var cell in Grid.Diagonal(rows.Thresholds, columns.Thresholds, (int)rho))
            {
                yield return (correlator.Product(xLevels[cell.X], yLevels[cell.Y]), cell.Probability);
            }

            yield break;
        }

        var cells = new CellEvaluator(rows, columns, Math.Atanh(rho));
        for (int i = 0; i < rows.Levels; i++)
        {
            for (int j = 0; j < columns.Levels; j++)
            {
                double probability = rho == 0
                    ? rows.Probabilities[i] * columns.Probabilities[j]
                    : cells[i, j].Probability;
                yield return (correlator.Product(xLevels[i], yLevels[j]), probability);
            }
        }
    }

    // For each level of an axis, the level of the curve that it came from. An index of −1 marks one left out.
    private static int[] LevelsOnAxis(int[] indices) =>
        [.. Enumerable.Range(0, indices.Length).Where(level => indices[level] >= 0)];

    private double Expectation(double[] points, Func<double, double> function)
    {
        CompensatedSum sum = default;
        for (int i = 0; i < points.Length; i++)
        {
            sum.Add(Probabilities[i] * function(points[i]));
        }

        return sum.Value;
    }

    // ⟨u³⟩ and ⟨u⁴⟩ − 3, where u is the deviation from the mean in units of σ.
    private (double Skewness, double ExcessKurtosis) SkewnessAndExcessKurtosis(double[] centred)
    {
        double third = 0;
        double fourth = 0;
        for (int i = 0; i < centred.Length; i++)
        {
            // The probability comes first, because the powers of a very rare u could overflow on their own.
            double u = centred[i] / StandardDeviation;
            double weightedCube = Probabilities[i] * u * u * u;
            third += weightedCube;
            fourth += weightedCube * u;
        }

        return (third, fourth - 3);
    }
}
