namespace CorrelationStats.Recordings;

/// <summary>Sums over one stretch of time: of the products, and of each stream's states by stored code.</summary>
internal sealed class TimeBlock(int codes)
{
    public long[] XCounts { get; } = new long[codes];

    public long[] YCounts { get; } = new long[codes];

    /// <summary>The second in which the block starts, and the number of its first sample in that second.</summary>
    public (long Second, long Sample) Start { get; set; }

    public long Samples { get; set; }

    /// <summary>The real part of Σ x·y*.</summary>
    public double RealSum { get; private set; }

    /// <summary>The imaginary part of Σ x·y*.</summary>
    public double ImaginarySum { get; private set; }

    public void AddProducts(PairedParts parts, double sum)
    {
        if (parts == PairedParts.Like)
        {
            RealSum += sum;
        }
        else
        {
            ImaginarySum += parts == PairedParts.ImaginaryWithReal ? sum : -sum;
        }
    }

    /// <summary>Takes over the sums of another block, and leaves that empty.</summary>
    public void Absorb(TimeBlock other)
    {
        Samples += other.Samples;
        RealSum += other.RealSum;
        ImaginarySum += other.ImaginarySum;
        for (int code = 0; code < XCounts.Length; code++)
        {
            XCounts[code] += other.XCounts[code];
            YCounts[code] += other.YCounts[code];
        }

        other.Clear();
    }

    private void Clear()
    {
        Samples = 0;
        RealSum = 0;
        ImaginarySum = 0;
        Array.Clear(XCounts);
        Array.Clear(YCounts);
    }
}
