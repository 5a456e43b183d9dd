using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Turns samples, in pieces of any length, into the lags for a <see cref="Spectrometer"/>.</summary>
/// <remarks>
/// <para>
/// Each pair of present samples counts once, whether or not they came in the same piece. NaN marks a missing sample,
/// and <see cref="Skip"/> a gap in every signal. Give the quantizer's output values, such as ±1 and ±3.3359, in the
/// units of the spectrometer's curves. They are held in single precision: none may be larger than 10¹², and a signal
/// that stays below 10⁻¹⁵ loses digits.
/// </para>
/// <para>
/// The memory does not grow with the samples; see <see cref="BytesNeeded"/>. A piece that is refused changes nothing.
/// Use an accumulator from one thread at a time.
/// </para>
/// </remarks>
public sealed class LagAccumulator
{
    // The summed powers of the longest blocks then still fit a float.
    private const double LargestValue = 1e12;

    private readonly LagShape _shape;
    private readonly LagEngine _engine;

    // Those of the last packed piece, which the next will most likely share.
    private double[] _weights = [];
    private CodeValues? _codeValues;

    /// <summary>Starts with no samples.</summary>
    /// <param name="spectrometer">Gives the number of channels, and whether the samples are real.</param>
    /// <param name="signals">2 for a pair, or 1 for one signal alone.</param>
    public LagAccumulator(Spectrometer spectrometer, int signals)
    {
        _shape = ShapeOf(spectrometer, signals);
        _engine = new(_shape);
    }

    /// <summary>The most memory that an accumulator holds: 0.9 MB for a real pair at 1024 channels.</summary>
    /// <inheritdoc cref="LagAccumulator(Spectrometer, int)" path="/param"/>
    /// <remarks>
    /// It grows in proportion to the channels, rounded up to a power of two, to 41 MB at 65,536. One signal alone takes
    /// 40% as much. <see cref="Means"/> needs about as much again while it runs.
    /// </remarks>
    public static long BytesNeeded(Spectrometer spectrometer, int signals) =>
        LagEngine.BytesNeeded(ShapeOf(spectrometer, signals));

    /// <summary>Adds the next samples of one signal alone.</summary>
    /// <param name="x">The samples. In floats or doubles, a complex one is two values, the real part first.</param>
    /// <exception cref="ArgumentException">
    /// The accumulator is for a pair or for another kind of sample, or a value is infinite or too large.
    /// </exception>
    public void Add(ReadOnlySpan<float> x) => Add(x, []);

    /// <inheritdoc cref="Add(ReadOnlySpan{float})"/>
    public void Add(ReadOnlySpan<double> x) => Add(x, []);

    /// <inheritdoc cref="Add(ReadOnlySpan{float})"/>
    public void Add(ReadOnlySpan<Complex> x) => Add(x, []);

    /// <summary>Adds the next samples of a pair.</summary>
    /// <param name="x">The first signal. In floats or doubles, a complex sample is two values, the real first.</param>
    /// <param name="y">As many of the second signal, at the same times.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, the accumulator is for one signal or for another kind of sample, or a value is infinite or
    /// too large.
    /// </exception>
    public void Add(ReadOnlySpan<float> x, ReadOnlySpan<float> y) => AddValues(x, y);

    /// <inheritdoc cref="Add(ReadOnlySpan{float}, ReadOnlySpan{float})"/>
    public void Add(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => AddValues(x, y);

    /// <inheritdoc cref="Add(ReadOnlySpan{float}, ReadOnlySpan{float})"/>
    public void Add(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        if (!_shape.IsComplex)
        {
            throw Require.Invalid(nameof(x), $"x has complex samples, but the spectrometer is for real ones.");
        }

        RequireMatch(x.Length, y.Length);
        AddValues(MemoryMarshal.Cast<Complex, double>(x), MemoryMarshal.Cast<Complex, double>(y));
    }

    /// <summary>Adds the next samples from the codes of <see cref="PackedSamples"/>, which is fastest.</summary>
    /// <param name="x">The packed codes of the first signal.</param>
    /// <param name="y">As many of the second signal, at the same times; empty for one signal alone.</param>
    /// <param name="weights">The value of each code; 2, 4, 16 or 256 of them, which sets the bits in a code.</param>
    /// <param name="count">How many samples to take from the start; all of them if null.</param>
    /// <exception cref="ArgumentException">The lengths do not match, or a weight is NaN or too large.</exception>
    public void AddPacked(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<double> weights, long? count = null)
    {
        RequireMatch(x.Length, y.Length);
        CodeValues values = ValuesOf(weights);
        int parts = _shape.Parts;
        long samples = PackedSamples.CodesToRead(x, x, values.Bits, count, parts) / parts;
        for (long done = 0; done < samples; done += int.MaxValue)
        {
            _engine.Append(
                (int)Math.Min(samples - done, int.MaxValue),
                new CodedSamples(new(x, done * parts, parts), values),
                new CodedSamples(new(y, done * parts, parts), values));
        }
    }

    /// <summary>Passes over samples that are missing from every signal.</summary>
    /// <param name="samples">The length of the gap; 0 or more.</param>
    public void Skip(long samples) => _engine.Skip(Require.AtLeast(samples, 0));

    /// <summary>The mean lags of the samples so far. More may be added afterwards.</summary>
    public MeanLags Means() => _engine.Means();

    private static LagShape ShapeOf(Spectrometer spectrometer, int signals) =>
        new(Require.NotNull(spectrometer).Channels, !spectrometer.RealSamples, Require.InRange(signals, 1, 2) == 2);

    private static void RequireSmall<T>(ReadOnlySpan<T> values, string name)
        where T : struct, IFloatingPointIeee754<T>
    {
        T largest = T.CreateTruncating(LargestValue);
        for (int i = 0; i < values.Length; i++)
        {
            if (T.Abs(values[i]) > largest)
            {
                throw Require.Invalid(name, $"{name} has the value {values[i]}, but none may be larger than 1e12.");
            }
        }
    }

    private void RequireMatch(int x, int y)
    {
        if (_shape.IsPair && y != x)
        {
            throw Require.Invalid(nameof(y), $"y has length {y}, but for a pair must be as long as x, {x}.");
        }

        if (!_shape.IsPair && y != 0)
        {
            throw Require.Invalid(nameof(y), $"y must be empty, because the accumulator is for one signal.");
        }
    }

    private CodeValues ValuesOf(ReadOnlySpan<double> weights)
    {
        if (_codeValues is null || !weights.SequenceEqual(_weights))
        {
            PackedSamples.BitsPerCode(weights);
            RequireSmall(weights, nameof(weights));
            _weights = Require.AllFinite(weights);
            _codeValues = new(weights);
        }

        return _codeValues;
    }

    private void AddValues<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : struct, IFloatingPointIeee754<T>
    {
        RequireMatch(x.Length, y.Length);
        if (x.Length % _shape.Parts != 0)
        {
            throw Require.Invalid(
                nameof(x),
                $"x has {x.Length} values, but complex samples need two each. For real ones, set RealSamples.");
        }

        RequireSmall(x, nameof(x));
        RequireSmall(y, nameof(y));

        // The engine takes runs in which each signal is wholly present or wholly missing.
        PlainSamples<T> restOfX = new(x, _shape.Parts), restOfY = new(y, _shape.Parts);
        for (int left = x.Length / _shape.Parts, run; left > 0; left -= run)
        {
            run = 1;
            while (run < left && !restOfX.DiffersAt(run) && !restOfY.DiffersAt(run))
            {
                run++;
            }

            _engine.Append(run, restOfX, restOfY);
            restOfX = restOfX.Skip(run);
            restOfY = restOfY.Skip(run);
        }
    }
}
