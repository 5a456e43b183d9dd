namespace CorrelationStats;

/// <summary>The levels that one real part can take when it is normal about a given centre. Reused from node to node.</summary>
/// <param name="thresholds">Finite and distinct.</param>
/// <param name="values">The output of each level, or null for one input of a product table.</param>
internal sealed class LevelSpread(double[] thresholds, double[]? values)
{
    private double[] _probabilities = [];
    private int _count;

    /// <summary>The lowest level within reach.</summary>
    public int First { get; private set; }

    /// <summary>The probabilities of the levels from <see cref="First"/> on.</summary>
    public ReadOnlySpan<double> Probabilities => _probabilities.AsSpan(0, _count);

    /// <summary>The cumulants of the output, where levels have outputs.</summary>
    public Cumulants Output { get; private set; }

    /// <summary>Moves the centre. Thresholds more than <paramref name="reach"/> times σ from it are never crossed.</summary>
    public LevelSpread Set(double centre, double sigma, double reach)
    {
        First = Grid.CountUpTo(thresholds, centre - reach * sigma);
        _count = Grid.CountUpTo(thresholds.AsSpan(First), centre + reach * sigma) + 1;
        if (_probabilities.Length < _count)
        {
            _probabilities = new double[_count + _count / 2];
        }

        // Each edge keeps its smaller tail, negative below the centre, so that rare levels keep their digits on both sides.
        double before = -0.0;
        for (int i = 0; i < _count; i++)
        {
            double z = i < _count - 1 ? (thresholds[First + i] - centre) / sigma : double.PositiveInfinity;
            double tail = i < _count - 1 ? Math.CopySign(StandardNormal.UpperTail(Math.Abs(z)), z) : 0;
            _probabilities[i] = before - tail + (double.IsNegative(before) && !double.IsNegative(tail) ? 1 : 0);
            before = tail;
        }

        if (values is not null)
        {
            Output = _count == 1 ? new(values[First], 0, 0, 0) : Cumulants.Of(Probabilities, values.AsSpan(First, _count));
        }

        return this;
    }
}
