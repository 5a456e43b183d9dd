namespace CorrelationStats.MonteCarlo;

/// <summary>The products of a quantized correlator as one flat list, with a row for each level of X.</summary>
internal static class LevelProducts
{
    /// <summary>The product of X's level i and Y's level j stands at i × (levels of Y) + j.</summary>
    public static double[] ByRows(Correlator correlator)
    {
        int rows = correlator.X!.Levels;
        int columns = correlator.Y!.Levels;
        double[] products = new double[rows * columns];
        for (int cell = 0; cell < products.Length; cell++)
        {
            products[cell] = correlator.Product(cell / columns, cell % columns);
        }

        return products;
    }

    /// <summary>The inverse of <see cref="ByRows"/>: the correlator that has this table of products.</summary>
    public static Correlator ToCorrelator(
        ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double[] productsByRows)
    {
        double[,] table = new double[xThresholds.Length + 1, yThresholds.Length + 1];
        Buffer.BlockCopy(productsByRows, 0, table, 0, productsByRows.Length * sizeof(double));
        return Correlator.FromProductTable(xThresholds, yThresholds, table);
    }
}
