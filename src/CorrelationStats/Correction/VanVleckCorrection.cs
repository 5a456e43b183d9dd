using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>Turns measured mean products back into ρ, for any correlator whose mean product is monotone in ρ.</summary>
/// <remarks>
/// <para>
/// This is the Van Vleck correction: the inverse of ⟨r̂⟩ = Υ_XY(ρ), Gwinn (2004), eq. 25. NaN gives NaN, and a value
/// past the attainable range gives |ρ| = 1. The constructor does the preparation, and correcting allocates nothing.
/// </para>
/// <para>
/// The error in ρ is at most 1e-12·max(1, Υ′(0)/Υ′(ρ)), plus what four ulps of Υ do to it. For a tiny ρ it is relative,
/// where Υ(0) = 0. Immutable and safe to share between threads.
/// </para>
/// </remarks>
public sealed partial class VanVleckCorrection
{
    // Floats and complex values pass through a buffer on the stack, this many at a time.
    private const int BufferLength = 256;

    // The same table twice, unless a curve has an offset.
    private readonly InverseTable _real;
    private readonly InverseTable _imaginary;
    private readonly double? _power;

    /// <summary>Prepares the correction.</summary>
    /// <param name="correlator">
    /// The correlator that made the measurements, with its thresholds in units of each input's σ.
    /// </param>
    /// <remarks>A product table of 256 levels a side takes up to about a second.</remarks>
    /// <exception cref="ArgumentException">The mean product does not determine ρ; the message says why.</exception>
    public VanVleckCorrection(Correlator correlator)
    {
        var exact = ExactInverse.Of(correlator, nameof(correlator));
        Correlator = correlator;
        _real = new(exact);
        _imaginary =
            exact.IsOdd && exact.MeanAtZero == 0 ? _real : new(new ExactInverse(correlator.Model, oddPart: true));
        _power = PowerOf(correlator);
        _noise = new(correlator, _real.Exact, _imaginary.Exact, isNormalized: false);
        _normalizedNoise = new(correlator, _real.Exact, _imaginary.Exact, isNormalized: true);
    }

    /// <summary>The correlator that is corrected for.</summary>
    public Correlator Correlator { get; }

    /// <summary>The geometric mean of the two inputs' quantized powers, in units of the product.</summary>
    /// <remarks>
    /// A normalized correlation times this is the mean product. For a product table, the power is what the table gives
    /// when both of its inputs are the same signal.
    /// </remarks>
    /// <exception cref="InvalidOperationException">
    /// The correlator is a product table whose two inputs have different thresholds.
    /// </exception>
    public double Power => _power ?? throw new InvalidOperationException(
        "A product table with different thresholds on its two inputs has no power to normalize by.");

    /// <summary>The ρ, in [−1, 1], that gives a mean product.</summary>
    /// <param name="meanProduct">
    /// r̂ = (1/N)·Σ x̂·ŷ of real samples, in the units of the correlator's product. If it was divided by the powers,
    /// call <see cref="CorrectNormalized(double)"/>.
    /// </param>
    public double Correct(double meanProduct) => _real.Invert(meanProduct);

    /// <summary>The ρ, in the unit disc, that gives a complex mean product.</summary>
    /// <param name="meanProduct">
    /// r̂ = (1/2N)·Σ x̂·ŷ* of complex samples, in the units of the correlator's product.
    /// </param>
    /// <remarks>Mind the 2: each part of a sample has unit variance, so the plain mean of x̂·ŷ* is twice r̂.</remarks>
    public Complex Correct(Complex meanProduct) =>
        Saturation.Join(_real.Invert(meanProduct.Real), _imaginary.Invert(meanProduct.Imaginary));

    /// <summary>The ρ for each mean product.</summary>
    /// <param name="meanProducts">
    /// Values of r̂: (1/N)·Σ x̂·ŷ of real samples or (1/2N)·Σ x̂·ŷ* of complex ones, in the units of the correlator's
    /// product.
    /// </param>
    /// <param name="rhos">
    /// Receives ρ. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <returns>How many values were NaN, and how many were past the attainable range.</returns>
    public CorrectionSummary Correct(ReadOnlySpan<double> meanProducts, Span<double> rhos) =>
        Invert(meanProducts, rhos, 1);

    /// <inheritdoc cref="Correct(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(ReadOnlySpan<float> meanProducts, Span<float> rhos) =>
        Invert(meanProducts, rhos, 1);

    /// <inheritdoc cref="Correct(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(ReadOnlySpan<Complex> meanProducts, Span<Complex> rhos) =>
        Invert(meanProducts, rhos, 1);

    /// <summary>The ρ, of magnitude at most 1, that gives a correlation normalized by the two powers.</summary>
    /// <param name="correlation">The mean product over <see cref="Power"/>: 1 for two equal signals.</param>
    public double CorrectNormalized(double correlation) => Correct(Power * correlation);

    /// <inheritdoc cref="CorrectNormalized(double)"/>
    public Complex CorrectNormalized(Complex correlation) =>
        Correct(new Complex(Power * correlation.Real, Power * correlation.Imaginary));

    /// <summary>The ρ for each correlation normalized by the two powers.</summary>
    /// <param name="correlations">Mean products over <see cref="Power"/>: 1 for two equal signals.</param>
    /// <param name="rhos">
    /// Receives ρ. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <returns>How many values were NaN, and how many were past the attainable range.</returns>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<double> correlations, Span<double> rhos) =>
        Invert(correlations, rhos, Power);

    /// <inheritdoc cref="CorrectNormalized(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<float> correlations, Span<float> rhos) =>
        Invert(correlations, rhos, Power);

    /// <inheritdoc cref="CorrectNormalized(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<Complex> correlations, Span<Complex> rhos) =>
        Invert(correlations, rhos, Power);

    private static double? PowerOf(Correlator correlator)
    {
        if (!correlator.IsQuantized || correlator.X.Equals(correlator.Y))
        {
            return correlator.MeanProduct(1);
        }

        return correlator.HasProductTable
            ? null
            : Math.Sqrt(correlator.X.Moments.A) * Math.Sqrt(correlator.Y.Moments.A);
    }

    private CorrectionSummary Invert(ReadOnlySpan<double> values, Span<double> rhos, double scale)
    {
        Require.Destination(values, rhos);
        return _real.Invert(values, rhos, scale, Saturation.DoubleRounding);
    }

    private CorrectionSummary Invert(ReadOnlySpan<float> values, Span<float> rhos, double scale)
    {
        Require.Destination(values, rhos);
        CorrectionSummary summary = default;
        Span<double> buffer = stackalloc double[BufferLength];
        while (!values.IsEmpty)
        {
            int count = Math.Min(BufferLength, values.Length);
            Span<double> doubles = buffer[..count];
            Precision.Widen(values[..count], doubles);
            summary = summary.Plus(_real.Invert(doubles, doubles, scale, Saturation.FloatRounding));
            Precision.Narrow(doubles, rhos);
            values = values[count..];
            rhos = rhos[count..];
        }

        return summary;
    }

    private CorrectionSummary Invert(ReadOnlySpan<Complex> values, Span<Complex> rhos, double scale)
    {
        Require.Destination(values, rhos);
        CorrectionSummary summary = default;
        bool sharesTable = _imaginary == _real;
        Span<Complex> byRealTable = stackalloc Complex[BufferLength];
        Span<Complex> byImaginaryTable = sharesTable ? byRealTable : stackalloc Complex[BufferLength];
        while (!values.IsEmpty)
        {
            // Each table inverts both parts of every value, which costs no more than separating them would.
            int count = Math.Min(BufferLength, values.Length);
            ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(values[..count]);
            _real.Invert(parts, MemoryMarshal.Cast<Complex, double>(byRealTable), scale, Saturation.DoubleRounding);
            if (!sharesTable)
            {
                _imaginary.Invert(
                    parts, MemoryMarshal.Cast<Complex, double>(byImaginaryTable), scale, Saturation.DoubleRounding);
            }

            for (int i = 0; i < count; i++)
            {
                double real = byRealTable[i].Real, imaginary = byImaginaryTable[i].Imaginary;
                if (Saturation.IsWellInside(real, imaginary))
                {
                    rhos[i] = new(real, imaginary);
                    continue;
                }

                bool isSaturated = Saturation.IsOutsideDisc(real, imaginary)
                    || _real.Exact.IsPast(scale * values[i].Real)
                    || _imaginary.Exact.IsPast(scale * values[i].Imaginary);
                rhos[i] = Saturation.Join(real, imaginary);
                summary = summary.Counting(rhos[i].Real, isSaturated);
            }

            values = values[count..];
            rhos = rhos[count..];
        }

        return summary;
    }
}
