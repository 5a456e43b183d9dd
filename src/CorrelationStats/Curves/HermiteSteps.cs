using System.Numerics;

namespace CorrelationStats;

/// <summary>The Hermite coefficients φ(h)·He_{n−1}(h)/√n! of a unit step at each threshold h, for n = 1, 2, … in turn.</summary>
/// <remarks>In this normalization no value exceeds 1, and the three-term recurrence is stable.</remarks>
internal sealed class HermiteSteps
{
    private readonly int _count;
    private readonly double[] _thresholds;
    private double[] _current;
    private double[] _before;
    private int _order = 1;

    public HermiteSteps(ReadOnlySpan<double> thresholds)
    {
        _count = thresholds.Length;
        int padded = (_count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_thresholds, _current, _before) = (new double[padded], new double[padded], new double[padded]);
        for (int i = 0; i < _count; i++)
        {
            _thresholds[i] = thresholds[i];
            _current[i] = StandardNormal.Density(thresholds[i]);
        }
    }

    public ReadOnlySpan<double> Current => _current.AsSpan(0, _count);

    /// <summary>The factors in c_{n+1} = first·h·c_n − second·c_{n−1}.</summary>
    public static (double First, double Second) Recurrence(int n) => (1 / Math.Sqrt(n + 1), (n - 1) / Math.Sqrt(n * (n + 1.0)));

    public void Advance()
    {
        (double first, double second) = Recurrence(_order++);
        for (int i = 0; i < _thresholds.Length; i += Vector<double>.Count)
        {
            Vector<double> next = first * new Vector<double>(_thresholds, i) * new Vector<double>(_current, i) - second * new Vector<double>(_before, i);
            next.CopyTo(_before, i);
        }

        (_current, _before) = (_before, _current);
    }
}
