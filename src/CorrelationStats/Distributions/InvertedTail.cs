namespace CorrelationStats;

/// <summary>The tail of a quantized correlation whose values are too many to list.</summary>
internal sealed class InvertedTail(DiscreteLaw law, double count, double mean) : ITail
{
    private readonly Lattice? _lattice = Lattice.Of(law, count);

    public bool IsExact => false;

    public double Above(double threshold) =>
        threshold < law.Values[0] ? 1
        : threshold >= law.Values[^1] ? 0
        : _lattice is { } lattice ? AboveIndex(lattice, lattice.IndexAt(threshold))
        : law.Invert(count, count * (threshold - mean), span: 0, smooth: false);

    public double Threshold(double falseAlarm)
    {
        double spread = law.Deviation / Math.Sqrt(count), guess = mean + spread * StandardNormal.InverseUpperTail(falseAlarm);
        return _lattice is { } lattice
            ? lattice.Point(Crossing.Whole(index => Above(lattice.Point(index)) <= falseAlarm, lattice.IndexAt(guess), spread * count / lattice.Span))
            : Crossing.Real(threshold => Above(threshold) <= falseAlarm, guess, spread);
    }

    private double AboveIndex(Lattice lattice, double index) =>
        law.Invert(count, (index + 0.5) * lattice.Span - count * (mean - lattice.Origin), lattice.Span, smooth: false);
}
