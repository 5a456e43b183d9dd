using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>The exact number of products at each lag, from the times at which signals start and stop.</summary>
/// <remarks>
/// Let p(t) be 1 where a signal is present, and its steps be d(t) = p(t) − p(t − 1). The count is
/// C(τ) = Σ pa(t + τ)·pb(t), and D(τ) = Σ da(t + τ)·db(t) = 2C(τ) − C(τ + 1) − C(τ − 1). Only steps less than K apart
/// add to D, so unbroken samples cost nothing. C follows from D, C(0), and C(1) − C(0) = Σ da(t)·pb(t − 1).
/// Everything about a with b stands at the index 2a + b.
/// </remarks>
internal sealed class LagCounts(LagShape shape)
{
    // Transforms cost about as much, for each of their points, as this many pairs of edges taken one by one.
    private const int PairsPerPoint = 64;

    // An edge, and room for the list to double, for each instant of two windows.
    private const int EdgeBytesPerInstant = 2 * 2 * 16;

    private readonly int _window = shape.EndLength;
    private readonly long[][] _stepLags = [.. Enumerable.Range(0, shape.Products).Select(_ => new long[shape.Reach])];
    private readonly long[] _atZero = new long[shape.Products], _slope = new long[shape.Products];

    // The first edges are in D already, and wait only for later ones. The rest lie within one window.
    private readonly List<Edge> _edges = [];
    private int _settled;
    private long _time;

    // The sum of the steps so far, and the presence at the last instant. They differ only after the totals are read.
    private Signs _level, _last;
    private long _levelSince;

    public static long BytesNeeded(LagShape shape) =>
        (long)shape.Products * shape.Reach * sizeof(long) + EdgeBytesPerInstant * shape.EndLength;

    /// <summary>Appends instants, at least one, at all of which the same signals are present.</summary>
    public void Add(int samples, bool hasX, bool hasY)
    {
        var present = new Signs(hasX ? 1 : 0, hasY ? 1 : 0);
        StepTo(present);
        _last = present;
        _time += samples;
    }

    /// <summary>C so far, for τ from 0 to K − 1. More samples may follow.</summary>
    public long[][] Totals()
    {
        StepTo(default);
        Settle();
        return [.. Enumerable.Range(0, shape.Products).Select(Total)];
    }

    private long[] Total(int index)
    {
        long[] counts = new long[shape.Reach];
        counts[0] = _atZero[index];
        long slope = _slope[index];
        for (int lag = 1; lag < counts.Length; lag++)
        {
            counts[lag] = counts[lag - 1] + slope;
            slope -= _stepLags[index][lag];
        }

        return counts;
    }

    private void StepTo(Signs level)
    {
        if (level != _level)
        {
            AddEdge(new(level.X - _level.X, level.Y - _level.Y));
            (_level, _levelSince) = (level, _time);
        }
    }

    private void AddEdge(Signs step)
    {
        if (_settled < _edges.Count && _time - _edges[_settled].Time >= _window)
        {
            Settle();
        }

        for (int index = 0; index < _slope.Length; index++)
        {
            _atZero[index] += (_time - _levelSince) * _level[index / 2] * _level[index % 2];
            _slope[index] += step[index / 2] * _last[index % 2];
        }

        _edges.Add(new(_time, step));
    }

    /// <summary>Adds to D the products of each new edge with those before it.</summary>
    private void Settle()
    {
        long pairs = (long)(_edges.Count - _settled) * _edges.Count;
        if (pairs > 2L * _window * PairsPerPoint)
        {
            SettleByTransforms();
        }
        else
        {
            SettleOneByOne();
        }

        int firstInReach = _edges.FindIndex(edge => _time - edge.Time < shape.Reach);
        _edges.RemoveRange(0, firstInReach < 0 ? _edges.Count : firstInReach);
        _settled = _edges.Count;
    }

    private void SettleOneByOne()
    {
        ReadOnlySpan<Edge> edges = CollectionsMarshal.AsSpan(_edges);
        for (int late = _settled; late < edges.Length; late++)
        {
            for (int early = late - 1; early >= 0 && edges[late].Time - edges[early].Time < shape.Reach; early--)
            {
                long lag = edges[late].Time - edges[early].Time;
                for (int index = 0; index < _stepLags.Length; index++)
                {
                    _stepLags[index][lag] += edges[late].Step[index / 2] * edges[early].Step[index % 2];
                }
            }
        }
    }

    // The sums are small integers, so rounding makes them exact.
    private void SettleByTransforms()
    {
        Complex[][] late = [.. Enumerable.Range(0, shape.Signals).Select(signal => StepSpectrum(signal, _settled))];
        Complex[][] early = [.. Enumerable.Range(0, shape.Signals).Select(signal => StepSpectrum(signal, 0))];
        for (int index = 0; index < _stepLags.Length; index++)
        {
            Complex[] lags = Transform.Inverse(
                [.. late[index / 2].Zip(early[index % 2], (a, b) => a * Complex.Conjugate(b))]);
            for (int lag = 1; lag < shape.Reach; lag++)
            {
                _stepLags[index][lag] += (long)Math.Round(lags[lag].Real);
            }
        }
    }

    // The new edges fall in the second of two windows, so no lag wraps round.
    private Complex[] StepSpectrum(int signal, int firstEdge)
    {
        long start = _edges[_settled].Time - _window;
        var steps = new Complex[2 * _window];
        foreach (Edge edge in _edges.Skip(firstEdge).Where(edge => edge.Time >= start))
        {
            steps[edge.Time - start] += edge.Step[signal];
        }

        return Transform.Forward(steps);
    }

    /// <summary>−1, 0 or 1 for each signal.</summary>
    private readonly record struct Signs(int X, int Y)
    {
        public int this[int signal] => signal == 0 ? X : Y;
    }

    /// <summary>An instant at which a signal starts or stops.</summary>
    private readonly record struct Edge(long Time, Signs Step);
}
