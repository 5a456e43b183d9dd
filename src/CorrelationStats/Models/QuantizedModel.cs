using System.Numerics;

namespace CorrelationStats;

/// <summary>What a pair of curves and a product table share: both are step surfaces, and so are their squares.</summary>
internal abstract class QuantizedModel : ProductModel
{
    public abstract StepSurface Surface { get; }

    public override double VarianceAtZero => Surface.VarianceAtZero;

    protected abstract StepSurface SquaredSurface { get; }

    public override double Mean(double rho) => Surface.Mean(rho);

    public override double MeanSquare(double rho) => SquaredSurface.Mean(rho, floor: SquaredSurface.MeanAtZero);

    public override double Slope(double rho) => Surface.Slope(rho);

    public override double Signal(double rho) => Surface.Signal(rho);

    public override PhasorMoments Phasor(Complex rho) => PhasorIntegral.Moments(Surface, rho, Mean(rho));

    public override NoiseEllipse NoiseAnywhere(Complex rho)
    {
        if (rho.Imaginary == 0 || PhasorIntegral.Reaches(Surface, rho))
        {
            // An estimate within its own accuracy of the circle is put on it, where the integral is fifty times quicker.
            // Away from the axes that changes the noise only in second order.
            bool isOnCircle = rho.Magnitude > 1 - UnitDisc.Rounding && Math.Min(Math.Abs(rho.Real), Math.Abs(rho.Imaginary)) > 1e-3;
            return Noise(isOnCircle ? UnitDisc.Nearest(rho / rho.Magnitude) : rho);
        }

        ProductMoments moments = Moments(Math.CopySign(Math.Min(rho.Magnitude, 1), rho.Real));
        return NoiseEllipse.Turned(moments.RealVariance, moments.ImaginaryVariance, rho);
    }

    public override ProductSeries Series(int order)
    {
        double[] mean = Surface.Coefficients(order), meanSquare = SquaredSurface.Coefficients(order), squaredMean = Polynomial.Square(mean);
        double[] real = [.. meanSquare.Zip(squaredMean, (a, b) => a - b)];
        double[] imaginary = Array.ConvertAll(CrossCovarianceCoefficients(squaredMean), c => 0 - c);
        real[0] = imaginary[0] = VarianceAtZero;
        return new(mean, meanSquare, real, imaginary);
    }

    /// <summary>From ρ¹ on, the series of Cov(T(Im x, Re y), T(Re x, Im y)), the two terms of the imaginary part.</summary>
    protected abstract double[] CrossCovarianceCoefficients(double[] squaredMean);

    /// <summary>The moments as sums of squares over the cells: slower than the series, but nothing cancels.</summary>
    protected ProductMoments MomentsByCells(double rho)
    {
        double[,] cells = Surface.Cells(rho);
        int rows = cells.GetLength(0), columns = cells.GetLength(1);
        double mean = Mean(rho), real = 0;
        var totals = new double[rows];
        var values = new double[rows][];
        var given = new double[rows][];
        for (int i = 0; i < rows; i++)
        {
            (values[i], given[i]) = (new double[columns], new double[columns]);
            for (int j = 0; j < columns; j++)
            {
                values[i][j] = Surface.Value(i, j);
                totals[i] += cells[i, j];
            }

            for (int j = 0; j < columns && totals[i] > 0; j++)
            {
                given[i][j] = cells[i, j] / totals[i];
            }

            real += totals[i] * Sums.Variance(given[i], values[i], mean);
        }

        // With Re x in level a and Im x in level b, the two terms of the imaginary part are independent.
        double imaginary = 0;
        for (int a = 0; a < rows; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double first = Sums.Dot(given[a], values[b]), second = Sums.Dot(given[b], values[a]), apart = Sums.Difference(first, second);
                double spread = Sums.Variance(given[a], values[b], first) + Sums.Variance(given[b], values[a], second);
                imaginary += (a == b ? 0.5 : 1) * totals[a] * totals[b] * (spread + apart * apart);
            }
        }

        return new(mean, Surface.Signal(rho), real, imaginary);
    }
}
