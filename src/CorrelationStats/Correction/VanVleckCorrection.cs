using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>Turns measured mean products back into ρ, for any correlator whose mean product is monotone in ρ.</summary>
/// <remarks>
/// The error in ρ is at most 1e-12·max(1, Υ′(0)/Υ′(ρ)) plus what four ulps of Υ do to it, and relative for tiny ρ where Υ(0) = 0.
/// NaN gives NaN, and a value past the attainable range gives ±1. The constructor does the preparation; correcting allocates nothing.
/// Immutable and safe to share between threads.
/// </remarks>
public sealed partial class VanVleckCorrection
{
    // Floats and complex values pass through the stack this many at a time.
    private const int Chunk = 256;
    private const double FloatRounding = 1.2e-7;
    private const double WellInside = 0.999;

    private readonly InverseTable _real;
    private readonly InverseTable _imaginary;
    private readonly double? _power;

    /// <summary>Prepares the correction.</summary>
    /// <param name="correlator">The correlator that made the measurements, with its thresholds in units of each input's σ.</param>
    /// <exception cref="ArgumentException">The mean product does not determine ρ; the message says why.</exception>
    public VanVleckCorrection(Correlator correlator)
    {
        var response = ExactInverse.Invertible(correlator, nameof(correlator));
        Correlator = correlator;
        _real = new(response);
        _imaginary = response.IsOdd && response.Zero == 0 ? _real : new(new ExactInverse(correlator.Model, oddPart: true));
        _power = PowerOf(correlator);
    }

    /// <summary>The correlator that is corrected for.</summary>
    public Correlator Correlator { get; }

    /// <summary>The geometric mean of the two inputs' quantized powers, in units of the product: a normalized correlation times this is the mean product.</summary>
    /// <remarks>For a product table, the power is what the table gives when both of its inputs are the same signal.</remarks>
    /// <exception cref="InvalidOperationException">The correlator is a product table whose two inputs have different thresholds.</exception>
    public double Power => _power ?? throw new InvalidOperationException("A product table with different thresholds on its two inputs has no power to normalize by.");

    /// <summary>The ρ, in [−1, 1], that gives a mean product.</summary>
    /// <param name="meanProduct">r̂, in the units of the correlator's product; NaN gives NaN, and past the attainable range |ρ| is 1.</param>
    public double Correct(double meanProduct) => _real.Invert(meanProduct);

    /// <summary>The ρ, in the unit disc, that gives a complex mean product.</summary>
    /// <param name="meanProduct">r̂ = (1/2N)·Σ x̂·ŷ*, in the units of the correlator's product; NaN gives NaN, and past the attainable range |ρ| is 1.</param>
    public Complex Correct(Complex meanProduct) => Join(Correct(meanProduct.Real), _imaginary.Invert(meanProduct.Imaginary));

    /// <summary>The ρ for each mean product.</summary>
    /// <param name="meanProducts">Values of r̂, in the units of the correlator's product; NaN gives NaN, and past the attainable range |ρ| is 1.</param>
    /// <param name="rhos">Receives ρ. At least as long as the values, and either the same memory or apart from it.</param>
    /// <returns>How many values were NaN, and how many were past the attainable range.</returns>
    public CorrectionSummary Correct(ReadOnlySpan<double> meanProducts, Span<double> rhos) => Invert(meanProducts, rhos, 1);

    /// <inheritdoc cref="Correct(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(ReadOnlySpan<float> meanProducts, Span<float> rhos) => Invert(meanProducts, rhos, 1);

    /// <inheritdoc cref="Correct(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(ReadOnlySpan<Complex> meanProducts, Span<Complex> rhos) => Invert(meanProducts, rhos, 1);

    /// <summary>The ρ, of magnitude at most 1, that gives a correlation normalized by the two powers.</summary>
    /// <param name="correlation">The mean product over <see cref="Power"/>: 1 for two equal signals.</param>
    public double CorrectNormalized(double correlation) => Correct(Power * correlation);

    /// <inheritdoc cref="CorrectNormalized(double)"/>
    public Complex CorrectNormalized(Complex correlation) => Correct(new Complex(Power * correlation.Real, Power * correlation.Imaginary));

    /// <summary>The ρ for each correlation normalized by the two powers.</summary>
    /// <param name="correlations">Mean products over <see cref="Power"/>: 1 for two equal signals.</param>
    /// <param name="rhos">Receives ρ. At least as long as the values, and either the same memory or apart from it.</param>
    /// <returns>How many values were NaN, and how many were past the attainable range.</returns>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<double> correlations, Span<double> rhos) => Invert(correlations, rhos, Power);

    /// <inheritdoc cref="CorrectNormalized(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<float> correlations, Span<float> rhos) => Invert(correlations, rhos, Power);

    /// <inheritdoc cref="CorrectNormalized(ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectNormalized(ReadOnlySpan<Complex> correlations, Span<Complex> rhos) => Invert(correlations, rhos, Power);

    private static double? PowerOf(Correlator correlator) =>
        !correlator.IsQuantized || correlator.X.Equals(correlator.Y) ? correlator.MeanProduct(1)
        : correlator.HasProductTable ? null
        : Math.Sqrt(correlator.X.Moments.A) * Math.Sqrt(correlator.Y.Moments.A);

    private static Complex Join(double real, double imaginary) =>
        double.IsNaN(real + imaginary) ? Complex.NaN : UnitDisc.Nearest(new(real, imaginary));

    private bool IsPast(Complex mean, double real, double imaginary) =>
        real * real + imaginary * imaginary > 1 + 2 * UnitDisc.Rounding || _real.ExactInverse.IsPast(mean.Real) || _imaginary.ExactInverse.IsPast(mean.Imaginary);

    private CorrectionSummary Invert(ReadOnlySpan<double> values, Span<double> rhos, double scale)
    {
        Require.Destination(values, rhos);
        return _real.Invert(values, rhos, scale, ExactInverse.Rounding);
    }

    private CorrectionSummary Invert(ReadOnlySpan<float> values, Span<float> rhos, double scale)
    {
        Require.Destination(values, rhos);
        CorrectionSummary summary = default;
        Span<double> buffer = stackalloc double[Chunk];
        for (; !values.IsEmpty; values = values[buffer.Length..], rhos = rhos[buffer.Length..])
        {
            buffer = buffer[..Math.Min(Chunk, values.Length)];
            Precision.Widen(values[..buffer.Length], buffer);
            summary = summary.Plus(_real.Invert(buffer, buffer, scale, FloatRounding));
            Precision.Narrow(buffer, rhos);
        }

        return summary;
    }

    private CorrectionSummary Invert(ReadOnlySpan<Complex> values, Span<Complex> rhos, double scale)
    {
        Require.Destination(values, rhos);
        int notANumber = 0, saturated = 0;
        Span<Complex> byReal = stackalloc Complex[Chunk], byImaginary = _imaginary == _real ? byReal : stackalloc Complex[Chunk];
        for (int count; (count = Math.Min(Chunk, values.Length)) > 0; values = values[count..], rhos = rhos[count..])
        {
            // A table takes both parts of every value, which costs no more than separating them would.
            ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(values[..count]);
            _real.Invert(parts, MemoryMarshal.Cast<Complex, double>(byReal), scale, ExactInverse.Rounding);
            if (_imaginary != _real)
            {
                _imaginary.Invert(parts, MemoryMarshal.Cast<Complex, double>(byImaginary), scale, ExactInverse.Rounding);
            }

            for (int i = 0; i < count; i++)
            {
                double real = byReal[i].Real, imaginary = byImaginary[i].Imaginary;
                if (real * real + imaginary * imaginary < WellInside)
                {
                    rhos[i] = new(real, imaginary);
                    continue;
                }

                bool isNumber = !double.IsNaN(real + imaginary);
                notANumber += isNumber ? 0 : 1;
                saturated += isNumber && IsPast(new(scale * values[i].Real, scale * values[i].Imaginary), real, imaginary) ? 1 : 0;
                rhos[i] = Join(real, imaginary);
            }
        }

        return new(notANumber, saturated);
    }
}
