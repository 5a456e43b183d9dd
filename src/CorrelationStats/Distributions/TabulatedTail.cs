namespace CorrelationStats;

/// <summary>A tail read from the list of every value that the mean can take.</summary>
internal sealed class TabulatedTail : ITail
{
    private readonly double[] _points;
    private readonly double[] _above;
    private readonly double _slack;

    public TabulatedTail(double[] points, ReadOnlySpan<double> masses, double slack)
    {
        (_points, _above, _slack) = (points, new double[points.Length + 1], slack);
        for (int i = points.Length - 1; i >= 0; i--)
        {
            _above[i] = _above[i + 1] + masses[i];
        }

        double total = _above[0];
        for (int i = 0; i < points.Length; i++)
        {
            _above[i] /= total;
        }
    }

    /// <summary>What answers for tails below <see cref="Floor"/>, where the list is not complete.</summary>
    public ITail? Deep { get; init; }

    public double Floor { get; init; }

    public bool IsExact => Deep is null;

    public double Above(double threshold)
    {
        int passed = Grid.CountUpTo(_points, threshold);
        if (passed < _points.Length && (passed == 0 || _points[passed - 1] < threshold) && _points[passed] - threshold <= _slack + 1e-15 * Math.Abs(threshold))
        {
            passed++;
        }

        return Deep is not null && _above[passed] < Floor ? Math.Min(Deep.Above(threshold), Floor) : _above[passed];
    }

    public double Threshold(double falseAlarm)
    {
        double point = _points[Array.FindIndex(_above, tail => tail <= Math.Max(falseAlarm, Floor)) - 1];
        return Deep is not null && falseAlarm < Floor ? Math.Max(point, Deep.Threshold(falseAlarm)) : point;
    }
}
