using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Sums the products of one signal or a pair at every lag, from runs of samples with gaps between.</summary>
internal sealed class LagEngine(LagShape shape)
{
    private readonly Complex?[] _x = new Complex?[shape.Reach], _y = new Complex?[shape.Reach];
    private readonly Complex[][] _sums = [.. Enumerable.Range(0, 4).Select(_ => new Complex[shape.Reach])];
    private readonly long[][] _counts = [.. Enumerable.Range(0, 4).Select(_ => new long[shape.Reach])];
    private int _newest;

    /// <summary>The position after the last sample so far.</summary>
    public long End { get; private set; } = long.MinValue;

    /// <summary>The most memory that an engine holds, however many samples it is given.</summary>
    public static long BytesNeeded(LagShape shape) => 4096 + 512L * shape.Channels;

    /// <summary>Adds a run of packed samples.</summary>
    /// <param name="position">The time of the first, in samples: <see cref="End"/>, or later after a gap.</param>
    /// <param name="samples">How many there are of each signal.</param>
    /// <param name="x">The first signal, or the default if it is missing throughout the run.</param>
    /// <param name="xValues">What its codes stand for.</param>
    /// <param name="y">The second signal likewise. It may have another depth.</param>
    /// <param name="yValues">What its codes stand for.</param>
    public void Add(
        long position, int samples, CodeRun x, CodeValues xValues, CodeRun y = default, CodeValues? yValues = null)
    {
        Require.AtLeast(position, End);
        for (Int128 gap = Int128.Min((Int128)position - End, shape.Reach); gap > 0; gap--)
        {
            Push(null, null);
        }

        for (int n = 0; n < samples; n++)
        {
            Push(First(x.Skip(n), xValues), First(y.Skip(n), yValues));
        }

        End = position + samples;
    }

    /// <summary>The means so far. More samples may follow.</summary>
    public MeanLags Means() => new()
    {
        X = Mean(0),
        Y = shape.IsPair ? Mean(1) : [],
        Cross = shape.IsPair ? [.. Mean(3)[1..].Reverse().Select(Complex.Conjugate), .. Mean(2)] : [],
        CountsX = [.. _counts[0]],
        CountsY = shape.IsPair ? [.. _counts[1]] : [],
        CountsCross = shape.IsPair ? [.. _counts[3][1..].Reverse(), .. _counts[2]] : [],
    };

    private Complex[] Mean(int set) => [.. _sums[set].Zip(_counts[set], (sum, count) => sum / (count * shape.Parts))];

    private Complex? First(CodeRun run, CodeValues? values) => run.IsMissing
        ? null
        : new Complex(values!.At(run.Packed, run.First), shape.IsComplex ? values.At(run.Packed, run.First + 1) : 0);

    private void Push(Complex? x, Complex? y)
    {
        _newest = (_newest + shape.Reach - 1) % shape.Reach;
        (_x[_newest], _y[_newest]) = (x, y);
        Multiply(0, x, _x);
        Multiply(1, y, _y);
        Multiply(2, x, _y);
        Multiply(3, y, _x);
    }

    private void Multiply(int set, Complex? newest, Complex?[] past)
    {
        for (int lag = 0; newest is { } late && lag < past.Length; lag++)
        {
            if (past[(_newest + lag) % past.Length] is { } early)
            {
                _sums[set][lag] += late * Complex.Conjugate(early);
                _counts[set][lag]++;
            }
        }
    }
}
