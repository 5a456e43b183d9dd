namespace CorrelationStats;

/// <summary>A running sum that carries its own rounding error (Knuth's two-sum).</summary>
internal struct CompensatedSum
{
    private double _sum;
    private double _error;

    public readonly double Value => _sum + _error;

    public void Add(double term)
    {
        double next = _sum + term;

        // The part of the term that got into the sum. What the addition lost of each operand follows exactly.
        double absorbed = next - _sum;
        _error += _sum - (next - absorbed) + (term - absorbed);
        _sum = next;
    }
}
