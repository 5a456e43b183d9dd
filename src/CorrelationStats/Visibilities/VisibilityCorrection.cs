using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>
/// Corrects visibilities as a correlator delivers them: single-precision complex sums for many times and channels, with
/// the autocorrelations among them.
/// </summary>
/// <remarks>
/// <para>
/// A slice is all the values of one time and channel, in any order. In each slice every input's σ comes from the real
/// part of its autocorrelation, and each value is replaced by its covariance ρσ₁σ₂, in the units that it came in. An
/// autocorrelation becomes σ². To flag an input in a slice, set its autocorrelation to zero or NaN.
/// </para>
/// <para>
/// Each part of a result is within 4e-7 of itself from what <see cref="ArrayCorrection"/> gives. Where the curve has a
/// mean output, the real part may also be off by that share of the product of the two means.
/// </para>
/// <para>
/// Values whose parts of ρ are below about 0.3 take a few nanoseconds each. Stronger ones take up to a microsecond, and
/// past about 0.9 up to 0.2 ms at 256 levels, so five thousand of those can take a second.
/// </para>
/// <para>
/// Immutable and safe to share between threads. It keeps about 3 kB an input for each thread that calls it at once, and
/// allocates nothing for a slice. Every argument is checked before anything is written.
/// </para>
/// </remarks>
public sealed class VisibilityCorrection
{
    private readonly CharacteristicCurve _curve;
    private readonly SliceLayout _layout;
    private readonly RowInterpolation _rows;
    private readonly Stack<SliceCorrector> _idleCorrectors = new();

    /// <summary>Prepares for slices of one layout.</summary>
    /// <param name="curve">The quantizer of every input; monotone. Its thresholds set the units of σ.</param>
    /// <param name="firstInputs">
    /// The first input of each value in a slice, from 0 to 16,777,215. Numbers may be left out.
    /// </param>
    /// <param name="secondInputs">
    /// The second input of each, the one that is conjugated. Every input must be paired with itself; if it is more than
    /// once, the first gives its σ.
    /// </param>
    /// <exception cref="ArgumentException">
    /// An input has no autocorrelation, the curve is not monotone, or its power does not determine σ.
    /// </exception>
    public VisibilityCorrection(CharacteristicCurve curve, ReadOnlySpan<int> firstInputs, ReadOnlySpan<int> secondInputs)
    {
        ArrayCorrection.RequireCorrectable(Require.NotNull(curve), nameof(curve), index: null);
        if (curve.Folded.IsSignOnly)
        {
            throw Require.Invalid(
                nameof(curve),
                $"curve keeps only the sign, so its power gives no sigma and no covariance. ArrayCorrection gives its rho.");
        }

        _curve = curve;
        _layout = new(firstInputs, secondInputs);
        _rows = new(curve);
        _idleCorrectors.Push(new(_curve, _layout, _rows));
        Inputs = _layout.Numbers.Max() + 1;
    }

    /// <summary>The highest input's number plus one, which is how many σ a slice gives.</summary>
    public int Inputs { get; }

    /// <summary>The number of values in a slice, at least 1.</summary>
    public int SliceLength => _layout.Length;

    /// <summary>Replaces each value by its covariance.</summary>
    /// <param name="visibilities">
    /// Whole slices, one after another. NaN, and the values of an input that has no σ, are left as they came. A value
    /// past the attainable range gets |ρ| = 1.
    /// </param>
    /// <param name="scale">
    /// A value times this is the mean product (1/2N)·Σ x̂·ŷ*, in units of the weights squared. For plain sums of N
    /// complex samples it is 1/2N. Finite and above 0.
    /// </param>
    /// <returns>How many values were skipped or saturated, and how many powers were unattainable.</returns>
    public VisibilitySummary Correct(Span<Complex32> visibilities, double scale) =>
        CorrectSlices(visibilities, scale, samples: null, errors: [], sigmas: []);

    /// <summary>Replaces each value by its covariance, and gives each σ.</summary>
    /// <inheritdoc cref="Correct(Span{Complex32}, double, long, Span{Complex32}, Span{double})"/>
    public VisibilitySummary Correct(Span<Complex32> visibilities, double scale, Span<double> sigmas)
    {
        RequireSigmas(visibilities, sigmas);
        return CorrectSlices(visibilities, scale, samples: null, errors: [], sigmas);
    }

    /// <summary>Replaces each value by its covariance, and gives its errors.</summary>
    /// <inheritdoc cref="Correct(Span{Complex32}, double, long, Span{Complex32}, Span{double})"/>
    public VisibilitySummary Correct(Span<Complex32> visibilities, double scale, long samples, Span<Complex32> errors)
    {
        RequireErrors(visibilities, samples, errors);
        return CorrectSlices(visibilities, scale, samples, errors, sigmas: []);
    }

    /// <summary>Replaces each value by its covariance, and gives its errors and each σ.</summary>
    /// <param name="visibilities">
    /// <inheritdoc cref="Correct(Span{Complex32}, double)" path="/param[@name='visibilities']/node()"/>
    /// </param>
    /// <param name="scale">
    /// <inheritdoc cref="Correct(Span{Complex32}, double)" path="/param[@name='scale']/node()"/>
    /// </param>
    /// <param name="samples">N, the number of independent complex samples in each value; at least 1.</param>
    /// <param name="errors">
    /// Receives the standard errors of each value's real and imaginary part, in its units, for
    /// <see cref="PowerSource.SameSamples"/>. They are infinite for a skipped value, and 0 for the imaginary part of an
    /// autocorrelation. At least as long as the visibilities, and apart from them. An error takes some nanoseconds if
    /// |ρ| is below about 0.1, N is above a few hundred and the curve is antisymmetric. Otherwise it takes from
    /// microseconds to half a millisecond, so a slice can take over a second.
    /// </param>
    /// <param name="sigmas">
    /// Receives <see cref="Inputs"/> values for each slice: each input's σ in the units of the thresholds, or NaN.
    /// </param>
    /// <returns>How many values were skipped or saturated, and how many powers were unattainable.</returns>
    public VisibilitySummary Correct(
        Span<Complex32> visibilities, double scale, long samples, Span<Complex32> errors, Span<double> sigmas)
    {
        RequireErrors(visibilities, samples, errors);
        RequireSigmas(visibilities, sigmas);
        return CorrectSlices(visibilities, scale, samples, errors, sigmas);
    }

    private static void RequireErrors(ReadOnlySpan<Complex32> visibilities, long samples, Span<Complex32> errors)
    {
        Require.AtLeast(samples, 1);
        if (visibilities.Overlaps(errors))
        {
            throw Require.Invalid(nameof(errors), $"errors overlaps the visibilities, but must lie apart from them.");
        }

        Require.Destination(visibilities, errors);
    }

    private void RequireSigmas(ReadOnlySpan<Complex32> visibilities, Span<double> sigmas)
    {
        long needed = (long)Inputs * (visibilities.Length / SliceLength);
        if (sigmas.Length < needed)
        {
            throw Require.Invalid(
                nameof(sigmas),
                $"sigmas has room for {sigmas.Length} values, but must have room for {needed}: {Inputs} for each slice.");
        }
    }

    // Errors are given if there are samples, and σ if there is room for them.
    private VisibilitySummary CorrectSlices(
        Span<Complex32> visibilities, double scale, long? samples, Span<Complex32> errors, Span<double> sigmas)
    {
        Require.Positive(scale);
        if (visibilities.Length % SliceLength != 0)
        {
            throw Require.Invalid(
                nameof(visibilities),
                $"visibilities has {visibilities.Length} values, but must hold whole slices of {SliceLength}.");
        }

        // All the memory is taken before the first value is written.
        SliceCorrector corrector = TakeCorrector();
        SliceNoise? noise = samples is null ? null : corrector.Noise;
        VisibilitySummary summary = default;
        for (int slice = 0; slice < visibilities.Length / SliceLength; slice++)
        {
            Span<Complex32> values = visibilities.Slice(slice * SliceLength, SliceLength);
            summary = summary.Plus(corrector.Correct(values, scale));
            noise?.Fill(values, corrector.Sigmas, scale, samples.GetValueOrDefault(), errors[(slice * SliceLength)..]);
            if (!sigmas.IsEmpty)
            {
                CopyByNumber(corrector.Sigmas, sigmas.Slice(slice * Inputs, Inputs));
            }
        }

        lock (_idleCorrectors)
        {
            _idleCorrectors.Push(corrector);
        }

        return summary;
    }

    private SliceCorrector TakeCorrector()
    {
        lock (_idleCorrectors)
        {
            if (_idleCorrectors.TryPop(out SliceCorrector? idle))
            {
                return idle;
            }
        }

        return new(_curve, _layout, _rows);
    }

    private void CopyByNumber(ReadOnlySpan<double> found, Span<double> sigmas)
    {
        sigmas.Fill(double.NaN);
        for (int input = 0; input < found.Length; input++)
        {
            sigmas[_layout.Numbers[input]] = found[input];
        }
    }
}
