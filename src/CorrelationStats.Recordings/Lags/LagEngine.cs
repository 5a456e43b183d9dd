using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>The mean products of one signal or a pair at every lag, from runs of samples with gaps between.</summary>
/// <param name="shape">Which lags are wanted.</param>
/// <param name="width">The bits in a vector. No result depends on it.</param>
internal sealed class LagEngine(LagShape shape, int width)
{
    // The objects themselves, and the padding of their buffers.
    private const int OverheadBytes = 8192;

    // Where the sums and counts of each product stand.
    private const int XX = 0, XY = 1, YX = 2, YY = 3;

    private readonly LagSums _sums = new(shape, width);
    private readonly LagCounts _counts = new(shape);

    public LagEngine(LagShape shape)
        : this(shape, VectorWidth.Best)
    {
    }

    /// <summary>The position after the last sample so far.</summary>
    public long End { get; private set; } = long.MinValue;

    /// <summary>The most memory that an engine holds, however many samples it is given.</summary>
    /// <remarks>Engines share their transforms' tables, which take at most 4 MB for one number of channels.</remarks>
    public static long BytesNeeded(LagShape shape) =>
        OverheadBytes + LagSums.BytesNeeded(shape) + LagCounts.BytesNeeded(shape);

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
        if (Require.AtLeast(position, End) > End && End != long.MinValue)
        {
            Skip(long.CreateSaturating((Int128)position - End));
        }

        Append(samples, new CodedSamples(x, xValues), new CodedSamples(y, yValues));
        End = position + samples;
    }

    /// <summary>Adds a run straight after the last, for callers that keep no positions.</summary>
    public void Append<TSamples>(int samples, TSamples x, TSamples y)
        where TSamples : ISamples, allows ref struct
    {
        if (samples > 0)
        {
            _sums.Add(samples, x, y);
            _counts.Add(samples, !x.IsMissing, !y.IsMissing);
        }
    }

    /// <summary>Appends a gap in every signal. No product spans K samples, so a longer gap is cut to that.</summary>
    public void Skip(long samples) => Append<CodedSamples>((int)Math.Min(samples, shape.Reach), default, default);

    /// <summary>The means so far. More samples may follow.</summary>
    public MeanLags Means()
    {
        long[][] counts = _counts.Totals();
        Complex[][] means = [.. _sums.Totals().Zip(counts, (sums, products) => sums.Zip(products, Mean).ToArray())];
        if (!shape.IsPair)
        {
            return new() { X = means[XX], CountsX = counts[XX] };
        }

        return new()
        {
            X = means[XX],
            Y = means[YY],
            Cross = [.. means[YX][1..].Reverse().Select(Complex.Conjugate), .. means[XY]],
            CountsX = counts[XX],
            CountsY = counts[YY],
            CountsCross = [.. counts[YX][1..].Reverse(), .. counts[XY]],
        };
    }

    private Complex Mean(Complex sum, long count) => count > 0 ? sum / ((double)count * shape.Parts) : double.NaN;
}
