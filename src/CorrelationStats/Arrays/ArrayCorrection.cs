using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>
/// Corrects the baselines of an array whose inputs each have their own level, known from their quantized powers.
/// </summary>
/// <remarks>
/// <para>
/// Each baseline is corrected with its own two σ. An input whose power does not give one σ (zero, NaN, out of range) is
/// flagged, and its baselines are NaN. For complex samples a power is ⟨|x̂|²⟩/2 and a mean product ⟨x̂·ŷ*⟩/2. A
/// correlation normalized by the two powers, times their geometric mean, is the mean product.
/// </para>
/// <para>
/// For the two σ that were found, ρ has the accuracy of <see cref="VanVleckCorrection"/>. The exception is an
/// asymmetric curve, whose mean is good to about 5e-16 of its root mean square: where the other input has a mean too,
/// and seldom reaches a threshold, that rounding can exceed the bound.
/// </para>
/// <para>
/// Preparation and memory grow with the inputs, not with the baselines. Up to about |ρ| = 0.2 an input takes 120 bytes,
/// and up to 0.993 at most 16 kB, or twice that for an asymmetric curve. Beyond, a baseline takes a quadrature: some
/// microseconds at four levels and up to 0.2 ms at 256, where five thousand can take a second. Strong baselines of inputs
/// that seldom reach a threshold take the exact integrals, which can cost milliseconds. Immutable and safe to share
/// between threads.
/// </para>
/// <para>
/// For single-precision visibilities of many times and channels, <see cref="VisibilityCorrection"/> is simpler and
/// quicker.
/// </para>
/// </remarks>
public sealed partial class ArrayCorrection
{
    private const int MaxInputs = InputTable.MaxInputs;

    private readonly InputTable _table;
    private readonly bool _hasSignOnly;

    /// <summary>Prepares an array whose inputs all have the same quantizer.</summary>
    /// <param name="curve">The quantizer; monotone. Its thresholds set the units of σ.</param>
    /// <param name="powers">
    /// The mean square of one quantized part of each input, in units of the weights squared. Any values, for at most
    /// 16,777,216 inputs.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The curve is not monotone, or it needs a σ that its power does not determine.
    /// </exception>
    public ArrayCorrection(CharacteristicCurve curve, ReadOnlySpan<double> powers)
    {
        RequireCorrectable(Require.NotNull(curve), nameof(curve), index: null);
        Require.InRange(powers.Length, 0, MaxInputs);
        _table = new([curve], powers, areSigmas: false);
        _hasSignOnly = curve.Folded.IsSignOnly;
    }

    /// <summary>Prepares an array with one quantizer an input.</summary>
    /// <param name="curves">
    /// The quantizer of each input; monotone, and as many as the powers. Their thresholds set the units of σ.
    /// </param>
    /// <param name="powers">
    /// The mean square of one quantized part of each input, in units of the weights squared. Any values, for at most
    /// 16,777,216 inputs.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A curve is not monotone, or it needs a σ that its power does not determine.
    /// </exception>
    public ArrayCorrection(ReadOnlySpan<CharacteristicCurve> curves, ReadOnlySpan<double> powers)
    {
        RequireOneCurveEach(curves, Require.InRange(powers.Length, 0, MaxInputs), nameof(powers));
        for (int i = 0; i < curves.Length; i++)
        {
            RequireCorrectable(Require.NotNull(curves[i], nameof(curves)), nameof(curves), i);
            _hasSignOnly |= curves[i].Folded.IsSignOnly;
        }

        _table = new(curves.ToArray(), powers, areSigmas: false);
    }

    private ArrayCorrection(InputTable table) => _table = table;

    /// <summary>The number of inputs, from 0 to 16,777,216. They are numbered from 0.</summary>
    public int Inputs => _table.Sigmas.Length;

    /// <summary>
    /// Each input's σ in the units of its thresholds. NaN if it is flagged, or if it keeps only its sign and its σ was
    /// not given; ρ then needs no σ.
    /// </summary>
    public ImmutableArray<double> Sigmas => ImmutableCollectionsMarshal.AsImmutableArray(_table.Sigmas);

    /// <summary>How many inputs are flagged, from 0 to <see cref="Inputs"/>.</summary>
    public int FlaggedInputs => _table.Flagged;

    /// <summary>Prepares an array whose levels are known, with one quantizer an input.</summary>
    /// <param name="curves">
    /// The quantizer of each input; monotone, and as many as the σ. Its power need not determine σ: a one-bit input
    /// with a DC offset d is <c>CharacteristicCurve.TwoLevel.ForInput(1, d)</c>.
    /// </param>
    /// <param name="sigmas">
    /// The standard deviation of one part of each input before it is quantized, in the units of its thresholds, for at
    /// most 16,777,216 inputs. An input is flagged unless its σ is finite, above 0, and able to reach a threshold.
    /// </param>
    /// <remarks>The errors that suit known levels are those of <see cref="PowerSource.Known"/>.</remarks>
    /// <exception cref="ArgumentException">A curve is not monotone, or is constant.</exception>
    public static ArrayCorrection FromSigmas(ReadOnlySpan<CharacteristicCurve> curves, ReadOnlySpan<double> sigmas)
    {
        RequireOneCurveEach(curves, Require.InRange(sigmas.Length, 0, MaxInputs), nameof(sigmas));
        for (int i = 0; i < curves.Length; i++)
        {
            RequireCorrectable(Require.NotNull(curves[i], nameof(curves)), nameof(curves), i, isSigmaKnown: true);
        }

        return new(new InputTable(curves.ToArray(), sigmas, areSigmas: true));
    }

    /// <summary>Prepares an array whose levels are known, and whose inputs all have the same quantizer.</summary>
    /// <param name="curve">The quantizer; monotone.</param>
    /// <param name="sigmas">
    /// <inheritdoc cref="FromSigmas(ReadOnlySpan{CharacteristicCurve}, ReadOnlySpan{double})" path="/param[@name='sigmas']/node()"/>
    /// </param>
    /// <exception cref="ArgumentException">The curve is not monotone, or is constant.</exception>
    public static ArrayCorrection FromSigmas(CharacteristicCurve curve, ReadOnlySpan<double> sigmas)
    {
        RequireCorrectable(Require.NotNull(curve), nameof(curve), index: null, isSigmaKnown: true);
        Require.InRange(sigmas.Length, 0, MaxInputs);
        return new(new InputTable([curve], sigmas, areSigmas: true));
    }

    /// <summary>
    /// Whether an input has no usable level, so that its baselines are NaN: its power was zero, NaN, unattainable or
    /// given by several σ, or the σ that it was given is of no use.
    /// </summary>
    /// <param name="input">From 0 to <see cref="Inputs"/> − 1.</param>
    public bool IsFlagged(int input) => _table.IsFlagged(RequireInput(input));

    /// <summary>
    /// The ρ of one baseline of real samples: NaN for NaN or a flagged input, and ±1 past the attainable range.
    /// </summary>
    /// <param name="firstInput">From 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInput">From 0 to <see cref="Inputs"/> − 1; it may be the same as the first.</param>
    /// <param name="meanProduct">r̂ = (1/N)·Σ x̂·ŷ, in units of the weights' product.</param>
    /// <remarks>The result is the same as in a span, which is many times quicker for many baselines.</remarks>
    public double Correct(int firstInput, int secondInput, double meanProduct)
    {
        double rho = 0;
        Correct([RequireInput(firstInput)], [RequireInput(secondInput)], [meanProduct], new Span<double>(ref rho));
        return rho;
    }

    /// <summary>
    /// The ρ of one baseline of complex samples: NaN for NaN or a flagged input, and otherwise in the unit disc.
    /// </summary>
    /// <param name="firstInput">From 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInput">
    /// The input that is conjugated, so that swapping the two conjugates the mean product and ρ.
    /// </param>
    /// <param name="meanProduct">r̂ = (1/2N)·Σ x̂·ŷ*, in units of the weights' product.</param>
    /// <remarks>The result is the same as in a span, which is many times quicker for many baselines.</remarks>
    public Complex Correct(int firstInput, int secondInput, Complex meanProduct)
    {
        Complex rho = 0;
        Correct([RequireInput(firstInput)], [RequireInput(secondInput)], [meanProduct], new Span<Complex>(ref rho));
        return rho;
    }

    /// <summary>
    /// The ρ of each baseline: NaN for NaN or a flagged input, and of magnitude 1 past the attainable range.
    /// </summary>
    /// <param name="firstInputs">
    /// The first input of each baseline, from 0 to <see cref="Inputs"/> − 1; in any order.
    /// </param>
    /// <param name="secondInputs">
    /// The second input of each, the one that is conjugated; it may be the same as the first.
    /// </param>
    /// <param name="meanProducts">
    /// r̂ for each: (1/N)·Σ x̂·ŷ of real samples or (1/2N)·Σ x̂·ŷ* of complex ones, in units of the weights' product.
    /// </param>
    /// <param name="rhos">
    /// Receives ρ. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <returns>
    /// How many results are NaN, and how many values were past the attainable range or the unit disc.
    /// </returns>
    public CorrectionSummary Correct(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> meanProducts,
        Span<double> rhos)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, rhos, nameof(rhos));
        return BaselineCorrector.Correct(_table, firstInputs, secondInputs, meanProducts, rhos, toCovariance: false);
    }

    /// <inheritdoc cref="Correct(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<float> meanProducts,
        Span<float> rhos)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, rhos, nameof(rhos));
        return BaselineCorrector.Correct(_table, firstInputs, secondInputs, meanProducts, rhos, toCovariance: false);
    }

    /// <inheritdoc cref="Correct(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary Correct(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> meanProducts,
        Span<Complex> rhos)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, rhos, nameof(rhos));
        return BaselineCorrector.Correct(_table, firstInputs, secondInputs, meanProducts, rhos, toCovariance: false);
    }

    /// <summary>
    /// The covariance ρσ₁σ₂ of each baseline, in the units of the thresholds squared: the mean product that unquantized
    /// inputs would give.
    /// </summary>
    /// <param name="firstInputs">
    /// The first input of each baseline, from 0 to <see cref="Inputs"/> − 1; in any order.
    /// </param>
    /// <param name="secondInputs">
    /// The second input of each, the one that is conjugated; it may be the same as the first.
    /// </param>
    /// <param name="meanProducts">
    /// r̂ for each: (1/N)·Σ x̂·ŷ of real samples or (1/2N)·Σ x̂·ŷ* of complex ones, in units of the weights' product.
    /// </param>
    /// <param name="covariances">
    /// Receives ρσ₁σ₂. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <returns>
    /// How many results are NaN, and how many values were past the attainable range or the unit disc.
    /// </returns>
    /// <exception cref="InvalidOperationException">An input keeps only its sign, so that its σ is unknown.</exception>
    public CorrectionSummary CorrectToCovariance(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> meanProducts,
        Span<double> covariances)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, covariances, nameof(covariances));
        return BaselineCorrector.Correct(
            TableWithSigmas(), firstInputs, secondInputs, meanProducts, covariances, toCovariance: true);
    }

    /// <inheritdoc cref="CorrectToCovariance(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectToCovariance(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<float> meanProducts,
        Span<float> covariances)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, covariances, nameof(covariances));
        return BaselineCorrector.Correct(
            TableWithSigmas(), firstInputs, secondInputs, meanProducts, covariances, toCovariance: true);
    }

    /// <inheritdoc cref="CorrectToCovariance(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, Span{double})"/>
    public CorrectionSummary CorrectToCovariance(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> meanProducts,
        Span<Complex> covariances)
    {
        RequireBaselines(firstInputs, secondInputs, meanProducts, covariances, nameof(covariances));
        return BaselineCorrector.Correct(
            TableWithSigmas(), firstInputs, secondInputs, meanProducts, covariances, toCovariance: true);
    }

    internal static void RequireCorrectable(
        CharacteristicCurve curve, string name, int? index, bool isSigmaKnown = false)
    {
        if (WhyNotCorrectable(curve, isSigmaKnown) is { } reason)
        {
            string which = index is null ? name : FormattableString.Invariant($"{name}[{index}]");
            throw Require.Invalid(name, $"{which} cannot be corrected for: {reason}.");
        }
    }

    private static void RequireOneCurveEach(ReadOnlySpan<CharacteristicCurve> curves, int count, string levels)
    {
        if (curves.Length != count)
        {
            throw Require.Invalid(
                nameof(curves), $"curves has {curves.Length} values, but {count} {levels} need one each.");
        }
    }

    private static string? WhyNotCorrectable(CharacteristicCurve curve, bool isSigmaKnown) => curve.Folded switch
    {
        { Rises: true, Falls: true } =>
            "its weights both rise and fall, and only a monotone curve is sure to give one mean product for each rho",
        { Rises: false, Falls: false } => "its output never changes",
        { IsSignOnly: false } when !isSigmaKnown && curve.SigmaSolver.Power.IsConstant =>
            "its power is the same at every input level, so it does not determine sigma; "
            + "if sigma is known, use ArrayCorrection.FromSigmas",
        _ => null,
    };

    private int RequireInput(int input, [CallerArgumentExpression(nameof(input))] string name = "") =>
        Require.InRange(input, 0, Inputs - 1, name);

    private InputTable TableWithSigmas() => !_hasSignOnly
        ? _table
        : throw new InvalidOperationException(
            "The power of a two-level input does not determine sigma, so it has a rho but no covariance.");

    // Everything is checked before anything is written, so that a refused call in place loses nothing.
    private void RequireBaselines<T>(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<T> values,
        Span<T> results,
        string resultsName)
    {
        RequireInputs(firstInputs, values.Length, nameof(firstInputs));
        RequireInputs(secondInputs, values.Length, nameof(secondInputs));
        Require.Destination(values, results, resultsName);
    }

    private void RequireInputs(ReadOnlySpan<int> inputs, int count, string name)
    {
        if (inputs.Length != count)
        {
            throw Require.Invalid(name, $"{name} has {inputs.Length} values, but {count} baselines need one each.");
        }

        // With no inputs the range is empty, and the first baseline is already wrong.
        int wrong = Inputs == 0 ? 0 : inputs.IndexOfAnyExceptInRange(0, Inputs - 1);
        if (wrong >= 0 && count > 0)
        {
            throw new ArgumentOutOfRangeException(
                name, FormattableString.Invariant($"{name}[{wrong}] is {inputs[wrong]}, but must be in [0, {Inputs - 1}]."));
        }
    }
}
