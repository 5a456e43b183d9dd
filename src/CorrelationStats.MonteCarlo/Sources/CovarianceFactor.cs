using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>A matrix F such that F·Fᵀ is the covariance of all the normals of one short realization.</summary>
/// <remarks>
/// F times independent normals is then a realization with exactly the lags asked for, however long they last. It is
/// Cholesky's factor, taking the largest remaining variance first, so that a singular covariance just has fewer
/// columns. Math.NET's refuses such a matrix, and may round differently from one machine to the next.
/// </remarks>
internal sealed class CovarianceFactor
{
    /// <summary>
    /// The longest realization, in real numbers of x. The cost grows as its square, and here reaches that of the
    /// shortest filter. Changing it changes the results of seeds.
    /// </summary>
    public const int MostProducts = 256;

    // What is left of a variance below this would not show in a float.
    private const double NegligibleVariance = 1e-12;

    public CovarianceFactor(SignalPair signals, bool realSamples, int products)
    {
        List<double[]> columns = Factor(2 * products, Covariance(signals, realSamples, products));
        Columns = columns.Count;
        int steps = (products + 2 * StreamLayout.Lanes - 1) / (2 * StreamLayout.Lanes);
        ColumnLength = steps * StreamLayout.StepLength;
        Values = new(Columns * ColumnLength);
        for (int column = 0; column < Columns; column++)
        {
            for (int normal = 0; normal < 2 * products; normal++)
            {
                // Each complex sample has four normals in turn, and they lie in the four rows of its step.
                int offset = StreamLayout.OffsetOfSample(normal / 4) + normal % 4 * StreamLayout.Lanes;
                Values.Floats[column * ColumnLength + offset] = (float)columns[column][normal];
            }
        }
    }

    /// <summary>The rank of the covariance: how many independent normals a realization needs.</summary>
    public int Columns { get; }

    public int ColumnLength { get; }

    /// <summary>The columns in turn, each laid out as the steps of a block.</summary>
    public AlignedBuffer Values { get; }

    /// <summary>The covariance of two normals. Number 2p is u, and 2p + 1 is v, for real number p of x.</summary>
    private static Func<int, int, double> Covariance(SignalPair signals, bool realSamples, int products)
    {
        int reach = (realSamples ? products : products / 2) - 1;
        Complex[] cross = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => signals.Cross(lag))];
        (double X, Complex Y)[] axes = EllipseAxes.Weights(signals.Rho);
        Complex[][] lags = [LagsOf(0, 0), LagsOf(0, 1), LagsOf(1, 0), LagsOf(1, 1)];
        return (first, second) =>
        {
            Complex[] ofAxes = lags[2 * (first % 2) + second % 2];
            if (realSamples)
            {
                return ofAxes[reach + first / 2 - second / 2].Real;
            }

            // ⟨Re·Re⟩ = ⟨Im·Im⟩ is the real part of the lag, and ⟨Im·Re⟩ = −⟨Re·Im⟩ its imaginary part.
            Complex lag = ofAxes[reach + first / 4 - second / 4];
            int partDifference = first / 2 % 2 - second / 2 % 2;
            return partDifference == 0 ? lag.Real : partDifference * lag.Imaginary;
        };

        Complex[] LagsOf(int first, int second)
        {
            (double firstX, Complex firstY) = axes[first];
            (double secondX, Complex secondY) = (axes[second].X, Complex.Conjugate(axes[second].Y));
            return
            [
                .. Enumerable.Range(-reach, 2 * reach + 1).Select(lag =>
                    firstX * secondX * signals.AutoX(lag)
                    + firstY * secondY * signals.AutoY(lag)
                    + firstX * secondY * cross[reach + lag]
                    + firstY * secondX * Complex.Conjugate(cross[reach - lag])),
            ];
        }
    }

    private static List<double[]> Factor(int size, Func<int, int, double> covariance)
    {
        double[] varianceLeft = [.. Enumerable.Range(0, size).Select(i => covariance(i, i))];
        List<double[]> columns = [];
        while (columns.Count < size && varianceLeft.Max() is > NegligibleVariance and double largest)
        {
            int pivot = Array.IndexOf(varianceLeft, largest);
            double[] column = [.. Enumerable.Range(0, size).Select(i => covariance(i, pivot))];
            foreach (double[] earlier in columns)
            {
                double weight = earlier[pivot];
                for (int i = 0; i < size; i++)
                {
                    column[i] -= weight * earlier[i];
                }
            }

            for (int i = 0; i < size; i++)
            {
                // Lags that are just short of possible could ask for more than the variance that is left.
                double limit = Math.Sqrt(Math.Max(varianceLeft[i], 0));
                column[i] = Math.Clamp(column[i] / Math.Sqrt(largest), -limit, limit);
                varianceLeft[i] -= column[i] * column[i];
            }

            varianceLeft[pivot] = 0;
            columns.Add(column);
        }

        return columns;
    }
}
