namespace CorrelationStats;

// Υ at and near ρ = ±1, where the series converges too slowly. There the samples lie on or close to the diagonal
// y = ±x, within a distance of the order of t = √((1 − |ρ|)/(1 + |ρ|)).
internal abstract partial class StepSurface
{
    // A corner with |h − k| above this many t adds less than e⁻⁴⁵ of what it would on the diagonal.
    private const double DiagonalHalfWidth = 19;

    // The mean at ±1 is summed directly, unless its terms are this many times larger than those of Υ(0) + signal.
    private const double DirectSumPreference = 4;

    private DiagonalSum? _atMinusOne;
    private DiagonalSum? _atPlusOne;

    /// <summary>The moments of T at the nearer of ρ = ±1.</summary>
    public DiagonalSum Limit(double rho) =>
        rho < 0 ? (_atMinusOne ??= SumAlongDiagonal(-1)) : (_atPlusOne ??= SumAlongDiagonal(1));

    /// <summary>Υ at the nearer of ρ = ±1, less Υ(ρ).</summary>
    public double DistanceToLimit(double rho) => DistanceToLimit(rho < 0 ? -1 : 1, CornerIntegral.HalfTangent(rho));

    /// <summary>The same, from the sign of ρ and its <see cref="CornerIntegral.HalfTangent"/>.</summary>
    /// <remarks>It is Σ J·∫ P₂(h, k; r) dr from ρ to ±1. A negative ρ is made positive by mirroring x.</remarks>
    public double DistanceToLimit(int sign, double t)
    {
        if (t == 0 || Powers == Powers.None)
        {
            return 0;
        }

        CompensatedSum sum = default;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = sign * XThresholds[i];
            (int first, int end) = CornersNearDiagonal(h, t);
            for (int j = first; j < end; j++)
            {
                sum.Add(Jump(i, j) * CornerIntegral.ToOneNearDiagonal(h, YThresholds[j], t));
            }
        }

        return sign * sum.Value;
    }

    /// <summary>The derivative of that distance by ln t, at sixteen values of t up to the largest.</summary>
    /// <remarks>It is t times the integrand of <see cref="CornerIntegral"/>, summed over the corners.</remarks>
    public SixteenDoubles RatesOfDistance(int sign, SixteenDoubles t, double largest)
    {
        SixteenDoubles ofSum = -0.125 * (1 + t * t), ofDifference = ofSum / (t * t), total = 0;
        for (int i = 0; i < XThresholds.Length; i++)
        {
            double h = sign * XThresholds[i];
            (int first, int end) = CornersNearDiagonal(h, largest);
            SixteenDoubles ofRow = 0;
            for (int j = first; j < end; j++)
            {
                double difference = h - YThresholds[j], sum = h + YThresholds[j];
                ofRow += Jump(i, j) * SixteenDoubles.Exp(difference * difference * ofDifference + sum * sum * ofSum);
            }

            total += ofRow;
        }

        return sign / Math.PI * total * t / (1 + t * t);
    }

    // The range of the thresholds of y that lie close enough to h to matter.
    private (int First, int End) CornersNearDiagonal(double h, double t)
    {
        int first = Grid.CountUpTo(YThresholds, Math.BitDecrement(h - DiagonalHalfWidth * t));
        int end = Grid.CountUpTo(YThresholds, h + DiagonalHalfWidth * t);
        return (first, end);
    }

    // Υ(±1) = Σ probability·T over the cells on the diagonal.
    private DiagonalSum SumAlongDiagonal(int sign)
    {
        DiagonalCell[] cells = Grid.Diagonal(XThresholds, YThresholds, sign);
        double[] probabilities = Array.ConvertAll(cells, cell => cell.Probability);
        double[] values = Array.ConvertAll(cells, cell => Value(cell.X, cell.Y));
        double[] interactions = Array.ConvertAll(cells, cell => Interaction(cell.X, cell.Y));

        double directMean = Sums.Expectation(probabilities, values);
        double signal = Sums.Expectation(probabilities, interactions);
        double variance = Sums.Variance(probabilities, values, directMean);

        // The direct sum cancels when one input is nearly constant and the other has zero mean.
        bool cancels = SizeOfTerms(values) > DirectSumPreference * (Math.Abs(MeanAtZero) + SizeOfTerms(interactions));
        return new(cells, cancels ? MeanAtZero + signal : directMean, signal, variance);

        double SizeOfTerms(double[] terms) => Sums.Dot(probabilities, Array.ConvertAll(terms, Math.Abs));
    }
}
