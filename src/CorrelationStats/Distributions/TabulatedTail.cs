namespace CorrelationStats;

/// <summary>A tail that is read from a list of the values that the mean can take.</summary>
internal sealed class TabulatedTail : ITail
{
    // The rounding of a threshold, relative to its size.
    private const double ThresholdRounding = 1e-15;

    private readonly double[] _points;
    private readonly double _tolerance;

    // Entry i is the probability of point i and all later ones. One more entry, 0, ends the list.
    private readonly double[] _tails;

    /// <summary>The tail of a listed distribution.</summary>
    /// <param name="points">The values of the mean, ascending.</param>
    /// <param name="masses">Their probabilities, times any common factor.</param>
    /// <param name="tolerance">How far below a point a threshold may lie, by rounding, and still count as it.</param>
    public TabulatedTail(double[] points, ReadOnlySpan<double> masses, double tolerance)
    {
        _points = points;
        _tolerance = tolerance;

        // Summing from the top keeps the relative accuracy of the smallest tails.
        _tails = new double[points.Length + 1];
        for (int i = points.Length - 1; i >= 0; i--)
        {
            _tails[i] = _tails[i + 1] + masses[i];
        }

        double total = _tails[0];
        for (int i = 0; i < points.Length; i++)
        {
            _tails[i] /= total;
        }
    }

    /// <summary>What gives the tails below <see cref="LeastListedTail"/>; null if the list is complete.</summary>
    public ITail? FarTail { get; init; }

    /// <summary>The smallest tail for which the list can be trusted; 0 if it is complete.</summary>
    public double LeastListedTail { get; init; }

    public bool IsExact => FarTail is null;

    public double Above(double threshold)
    {
        double tail = _tails[PointsAtOrBelow(threshold)];
        if (FarTail is not null && tail < LeastListedTail)
        {
            // The cap keeps the tail from rising where the two methods meet.
            return Math.Min(FarTail.Above(threshold), LeastListedTail);
        }

        return tail;
    }

    public double Threshold(double falseAlarm)
    {
        // The tail strictly above point i is entry i + 1.
        double listedRate = Math.Max(falseAlarm, LeastListedTail);
        double point = _points[Array.FindIndex(_tails, tail => tail <= listedRate) - 1];
        if (FarTail is not null && falseAlarm < LeastListedTail)
        {
            return Math.Max(point, FarTail.Threshold(falseAlarm));
        }

        return point;
    }

    // A threshold that falls short of a point only by rounding counts as that point, unless it is a point itself.
    private int PointsAtOrBelow(double threshold)
    {
        int count = Grid.CountUpTo(_points, threshold);
        bool isAPoint = count > 0 && _points[count - 1] == threshold;
        if (count == _points.Length || isAPoint)
        {
            return count;
        }

        bool roundsToNext = _points[count] - threshold <= _tolerance + ThresholdRounding * Math.Abs(threshold);
        return roundsToNext ? count + 1 : count;
    }
}
