namespace CorrelationStats;

/// <summary>The distinct products of a quantized correlator, ascending, and their probabilities.</summary>
internal sealed class DiscreteLaw : ProductLaw
{
    private const int MaxLevels = 256;

    // Even 2⁶⁴ products that are this rare leave a tail of 1e-300 alone.
    private const double Rarest = 1e-322;

    // Products that differ only by rounding, as 0.1·0.9 and 0.3·0.3 do, are one.
    private const double Rounding = 1e-15;

    private readonly GeneratingFunction _upper, _lower;

    private DiscreteLaw(double[] values, double[] probabilities)
    {
        (Values, Probabilities, Mode) = (values, probabilities, values[Array.IndexOf(probabilities, probabilities.Max())]);

        // Measured from the mode, a nearly constant product keeps the digits of its small spread.
        double offset = Expect(values, value => value - Mode);
        double[] centred = Array.ConvertAll(values, value => value - Mode - offset);
        double reach = Math.Max(centred[^1], -centred[0]);
        (Mean, Size, Span) = (Mode + offset, Expect(values, Math.Abs), Lattice.SpanOf(values));
        Deviation = reach == 0 ? 0 : reach * Math.Sqrt(Expect(centred, x => x / reach * (x / reach)));
        double third = 0, fourth = 0;
        for (int i = 0; i < values.Length && Deviation > 0; i++)
        {
            double u = centred[i] / Deviation, cube = probabilities[i] * u * u * u;
            (third, fourth) = (third + cube, fourth + cube * u);
        }

        (Skewness, ExcessKurtosis) = (third, Deviation > 0 ? fourth - 3 : 0);
        _upper = new(centred, probabilities, Deviation);
        _lower = new([.. centred.Select(x => -x).Reverse()], [.. Enumerable.Reverse(probabilities)], Deviation);

        double Expect(double[] points, Func<double, double> function)
        {
            var sum = default(CompensatedSum);
            for (int i = 0; i < points.Length; i++)
            {
                sum.Add(probabilities[i] * function(points[i]));
            }

            return sum.Value;
        }
    }

    public double[] Values { get; }

    public double[] Probabilities { get; }

    public double Mode { get; }

    public double Mean { get; }

    /// <summary>The mean magnitude of a product, which sets the rounding of a sum.</summary>
    public double Size { get; }

    public override double Deviation { get; }

    public override double Skewness { get; }

    public override double ExcessKurtosis { get; }

    public override double Span { get; }

    public static DiscreteLaw Of(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y, double rho)
    {
        if (Math.Max(x.Levels, y.Levels) > MaxLevels)
        {
            throw Require.Invalid(nameof(correlator), $"A curve has {Math.Max(x.Levels, y.Levels)} levels, but a distribution allows at most {MaxLevels}.");
        }

        return Of(Cells(correlator, x, y, rho));
    }

    public static DiscreteLaw Of(IEnumerable<(double Value, double Probability)> cells)
    {
        List<double> values = [], probabilities = [];
        foreach ((double value, double probability) in cells.Where(cell => cell.Probability >= Rarest).OrderBy(cell => cell.Value))
        {
            if (values.Count > 0 && value - values[^1] <= Rounding * Math.Abs(value))
            {
                probabilities[^1] += probability;
            }
            else
            {
                values.Add(value + 0.0);
                probabilities.Add(probability);
            }
        }

        double total = probabilities.Sum();
        return new([.. values], [.. probabilities.Select(probability => probability / total)]);
    }

    public override ITail TailOfMean(double count, double mean)
    {
        // The cells have twelve digits, and the largest counts need the mean to more.
        double centre = Math.Abs(mean - Mean) < 1e-10 * Deviation ? mean : Mean;
        if (Values.Length == 1)
        {
            return new TabulatedTail(Values, [1], 1e-15 * Size);
        }

        if (Lattice.Of(this, count) is { } lattice && LatticeConvolution.Tabulate(this, count, lattice) is { } table)
        {
            return table;
        }

        ITail inverted = NearLatticeTail.Of(this, count) ?? (ITail)new InvertedTail(this, count, centre);
        return SparseConvolution.Tabulate(this, count, inverted) ?? inverted;
    }

    public override double SmoothTail(double count, double excess) => Invert(count, excess, Span, smooth: true);

    public double Invert(double count, double excess, double span, bool smooth) => Math.Clamp(
        excess >= 0 ? FourierInversion.Tail(_upper, count, excess, span, smooth) : 1 - FourierInversion.Tail(_lower, count, -excess, span, smooth), 0, 1);

    private static IEnumerable<(double Value, double Probability)> Cells(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y, double rho)
    {
        (LevelAxis rows, int[] rowPlaces) = LevelAxis.Of(x);
        (LevelAxis columns, int[] columnPlaces) = LevelAxis.Of(y);
        int[] xLevels = Reached(rowPlaces), yLevels = Reached(columnPlaces);
        if (Math.Abs(rho) == 1)
        {
            return Grid.Diagonal(rows.Thresholds, columns.Thresholds, (int)rho).Select(cell => (correlator.Product(xLevels[cell.X], yLevels[cell.Y]), cell.Probability));
        }

        var cells = new CellEvaluator(rows, columns, Math.Atanh(rho));
        return
            from i in Enumerable.Range(0, rows.Levels)
            from j in Enumerable.Range(0, columns.Levels)
            select (correlator.Product(xLevels[i], yLevels[j]), rho == 0 ? rows.Probabilities[i] * columns.Probabilities[j] : cells[i, j].Probability);

        static int[] Reached(int[] places) => [.. Enumerable.Range(0, places.Length).Where(level => places[level] >= 0)];
    }
}
