using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

public class LagEngineTests
{
    [Theory]
    [InlineData(1, 1, 16, false, true)]
    [InlineData(2, 1, 1024, false, true)]
    [InlineData(2, 8, 4, false, false)]
    [InlineData(4, 4, 130, false, true)]
    [InlineData(8, 1, 256, false, false)]
    [InlineData(1, 4, 4, true, true)]
    [InlineData(2, 1, 600, true, true)]
    [InlineData(4, 1, 256, true, false)]
    [InlineData(8, 64, 64, true, true)]
    public void RunsWithGapsInEitherSignalGiveThePlainSums(int bits, int streams, int channels, bool isComplex, bool isPair)
    {
        var random = new Random(bits + channels);
        var shape = new LagShape(channels, isComplex, isPair);
        int stride = streams * shape.Parts;
        double[] weights = [.. Enumerable.Range(0, 1 << bits).Select(code => 2.0 * code - (1 << bits) + 3)];
        var values = new CodeValues(weights);
        var engine = new LagEngine(shape);
        List<Complex?> x = [], y = [];
        while (x.Count < 40_000)
        {
            int gap = random.Next(4) == 0 ? random.Next(2 * shape.Reach) : 0;
            int samples = random.Next(random.Next(3) == 0 ? 5000 : 40);
            x.AddRange(new Complex?[gap]);
            y.AddRange(new Complex?[gap]);
            engine.Add(x.Count - 1_000_000_000_000, samples, Run(x, samples, true), values, Run(y, samples, isPair), values);
            if (random.Next(30) == 0)
            {
                // Reading the means must not disturb what follows.
                engine.Means();
            }
        }

        PlainLags.AssertMatch(engine.Means(), [.. x], isPair ? [.. y] : null, shape.Reach, isComplex);

        CodeRun Run(List<Complex?> signal, int samples, bool exists)
        {
            if (!exists || random.Next(5) == 0)
            {
                signal.AddRange(new Complex?[samples]);
                return default;
            }

            int first = random.Next(3 * streams) * shape.Parts;
            byte[] payload = PlainCodes.Random((first + samples * stride) * bits / 8 + 1, random.Next());
            double Value(int index) => weights[(payload[index * bits / 8] >> (index * bits % 8)) % weights.Length];
            for (int index = first; index < first + samples * stride; index += stride)
            {
                signal.Add(new Complex(Value(index), isComplex ? Value(index + 1) : 0));
            }

            return new(payload, first, stride);
        }
    }

    [Fact]
    public void EveryVectorWidthGivesTheSameBits()
    {
        byte[] x = PlainCodes.Random(3000, 1), y = PlainCodes.Random(3000, 2);
        var values = new CodeValues([-3, -1, 1, 3]);
        Assert.Equal(LagsAt(128), LagsAt(256));
        Assert.Equal(LagsAt(128), LagsAt(512));

        Complex[] LagsAt(int width)
        {
            var engine = new LagEngine(new(64, IsComplex: false, IsPair: true), width);
            engine.Add(0, 12_000, new(x, 0, 1), values, new(y, 0, 1), values);
            MeanLags lags = engine.Means();
            return [.. lags.X, .. lags.Y, .. lags.Cross];
        }
    }

    // Every block of a repeating signal rounds alike, so nothing averages out. Its lags follow from one period.
    [Theory]
    [InlineData(1024, 100.0, 0.0, 1)]
    [InlineData(1024, 100.0, 20.0, 37)]
    [InlineData(1024, 0.0, 127.0, 101)]
    [InlineData(16, 3.0, 120.0, 333)]
    public void AnOffsetOrAToneKeepsSixDigitsHoweverLong(int channels, double offset, double amplitude, int cycles)
    {
        const int Period = 1024;
        int repeats = LongStudy.IsOn ? 2_000_000 : 4000;
        int[] wave = [.. Enumerable.Range(0, Period).Select(t => (int)(offset + amplitude * double.CosPi(2.0 * cycles * t / Period + 0.3)))];
        byte[] codes = [.. wave.Select(value => (byte)(value + 128))];
        var values = new CodeValues([.. Enumerable.Range(-128, 256).Select(value => (double)value)]);
        var engine = new LagEngine(new(channels, IsComplex: false, IsPair: false));
        for (long i = 0; i < repeats; i++)
        {
            engine.Add(i * Period, Period, new(codes, 0, 1), values);
        }

        MeanLags lags = engine.Means();
        double power = wave.Average(value => value * value);
        for (int lag = 0; lag < channels; lag++)
        {
            long[] products = [.. wave.Select((value, t) => (long)value * wave[(t + lag) % Period])];
            double sum = repeats * products.Sum() - products[^lag..].Sum();
            Assert.Equal(sum / ((long)repeats * Period - lag), lags.X[lag].Real, 1e-6 * power);
        }
    }

    [Fact]
    public void AGapOfAnyLengthIsPassedAtOnceButTimeMayNotGoBack()
    {
        var values = new CodeValues([-1, 1]);
        var engine = new LagEngine(new(4, IsComplex: false, IsPair: false));
        engine.Add(long.MinValue + 1, 8, new([0xFF], 0, 1), values);
        engine.Add(long.MaxValue - 8, 8, new([0x00], 0, 1), values);
        Assert.Equal([16, 14, 12, 10], engine.Means().CountsX);
        Assert.Throws<ArgumentOutOfRangeException>(() => engine.Add(0, 8, new([0x00], 0, 1), values));
    }

    [Theory]
    [InlineData(16, false, false)]
    [InlineData(1024, false, true)]
    [InlineData(3000, true, true)]
    public void MemoryIsWhatWasStatedAndDoesNotGrow(int channels, bool isComplex, bool isPair)
    {
        var shape = new LagShape(channels, isComplex, isPair);
        var values = new CodeValues([-3, -1, 1, 3]);
        byte[] codes = PlainCodes.Random(4000, 1);

        // The first engine makes the tables that all share.
        Feed(new(shape));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Feed(new(shape));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.InRange(allocated, 0.7 * LagEngine.BytesNeeded(shape), LagEngine.BytesNeeded(shape));

        void Feed(LagEngine engine)
        {
            for (int frame = 0; frame < 50; frame++)
            {
                engine.Add(frame * 8000, 8000, new(codes, 0, shape.Parts), values, new(codes, 0, shape.Parts), values);
            }
        }
    }
}
