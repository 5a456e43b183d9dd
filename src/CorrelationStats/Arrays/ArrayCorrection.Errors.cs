using System.Numerics;

namespace CorrelationStats;

public sealed partial class ArrayCorrection
{
    /// <summary>The standard error of each baseline's ρ, from real samples, with the powers taken as exact.</summary>
    /// <remarks>
    /// This is <see cref="PowerSource.Known">PowerSource.Known</see>. If the powers are the autocorrelations of the
    /// same samples, as a correlator delivers them, pass
    /// <see cref="PowerSource.SameSamples">PowerSource.SameSamples</see>: a strong ρ is then several times more exact.
    /// </remarks>
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, long, Span{double}, PowerSource)"/>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> rhos,
        long samples,
        Span<double> errors) => Errors(firstInputs, secondInputs, rhos, samples, errors, PowerSource.Known);

    /// <summary>
    /// The standard errors of the two parts of each baseline's ρ, from complex samples, with the powers taken as exact.
    /// </summary>
    /// <remarks>
    /// This is <see cref="PowerSource.Known">PowerSource.Known</see>. If the powers are the autocorrelations of the
    /// same samples, as a correlator delivers them, pass
    /// <see cref="PowerSource.SameSamples">PowerSource.SameSamples</see>: a strong ρ is then several times more exact.
    /// </remarks>
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{Complex}, long, Span{Complex}, PowerSource)"/>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> rhos,
        long samples,
        Span<Complex> errors) => Errors(firstInputs, secondInputs, rhos, samples, errors, PowerSource.Known);

    /// <summary>The standard error of each baseline's ρ, from real samples.</summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each.</param>
    /// <param name="rhos">The corrected ρ of each: in [−1, 1], or NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the errors, none above 1; NaN for NaN or a flagged input. At least as long as the values, and either
    /// the same memory or apart from it.
    /// </param>
    /// <param name="powers">Where the powers came from.</param>
    /// <remarks>
    /// <para>
    /// Each ρ is taken as measured. Once its error passes a tenth of 1 − |ρ|, the result allows for not knowing where
    /// the true ρ is, and no longer falls as 1/√N. For the noise of a model that near the unit circle, use
    /// <see cref="Correlator.Statistics(Complex, long)"/>.
    /// </para>
    /// <para>
    /// A baseline's weight is the inverse square of its error. Weights that come from each baseline's own noisy ρ can
    /// bias an average, so pass a weak model's ρ, or zeros, where that matters.
    /// </para>
    /// <para>
    /// A strong baseline takes up to a millisecond at 256 levels, so a thousand of those can take a second.
    /// </para>
    /// </remarks>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> rhos,
        long samples,
        Span<double> errors,
        PowerSource powers) =>
        FillErrors(firstInputs, secondInputs, rhos, samples, errors, powers, ofCovariance: false);

    /// <summary>The standard errors of the two parts of each baseline's ρ, from complex samples.</summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each, the one that is conjugated.</param>
    /// <param name="rhos">The corrected ρ of each: of magnitude at most 1, or NaN.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the error of Re ρ as each real part and that of Im ρ as each imaginary part, none above 1; NaN for NaN
    /// or a flagged input. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <param name="powers">Where the powers came from.</param>
    /// <remarks>
    /// <para>
    /// The first-order errors are good to 1%. With known powers they are good to 1e-9 out to about
    /// |Re ρ| + |Im ρ| = 0.7.
    /// </para>
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, long, Span{double}, PowerSource)" path="/remarks/node()"/>
    /// </remarks>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> rhos,
        long samples,
        Span<Complex> errors,
        PowerSource powers) =>
        FillErrors(firstInputs, secondInputs, rhos, samples, errors, powers, ofCovariance: false);

    /// <summary>The standard error of each baseline's covariance ρσ₁σ₂, from real samples.</summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each.</param>
    /// <param name="rhos">The corrected ρ of each, not its covariance: in [−1, 1], or NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the errors in the units of the thresholds squared, none above σ₁σ₂; NaN for NaN or a flagged input. At
    /// least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <param name="powers">
    /// Where the powers came from. Only if they are known is the result σ₁σ₂ times the error of ρ.
    /// </param>
    /// <remarks>
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, long, Span{double}, PowerSource)" path="/remarks/node()"/>
    /// </remarks>
    /// <exception cref="InvalidOperationException">An input keeps only its sign, so that its σ is unknown.</exception>
    public void CovarianceErrors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> rhos,
        long samples,
        Span<double> errors,
        PowerSource powers) =>
        FillErrors(firstInputs, secondInputs, rhos, samples, errors, powers, ofCovariance: true);

    /// <summary>
    /// The standard errors of the two parts of each baseline's covariance ρσ₁σ₂, from complex samples.
    /// </summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each, the one that is conjugated.</param>
    /// <param name="rhos">The corrected ρ of each, not its covariance: of magnitude at most 1, or NaN.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the error of each real and imaginary part in the units of the thresholds squared, none above σ₁σ₂; NaN
    /// for NaN or a flagged input. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <param name="powers">
    /// Where the powers came from. Only if they are known is the result σ₁σ₂ times the error of ρ.
    /// </param>
    /// <remarks>
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{Complex}, long, Span{Complex}, PowerSource)" path="/remarks/node()"/>
    /// </remarks>
    /// <exception cref="InvalidOperationException">An input keeps only its sign, so that its σ is unknown.</exception>
    public void CovarianceErrors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> rhos,
        long samples,
        Span<Complex> errors,
        PowerSource powers) =>
        FillErrors(firstInputs, secondInputs, rhos, samples, errors, powers, ofCovariance: true);

    private static bool IsNaN(Complex rho) => double.IsNaN(rho.Real) || double.IsNaN(rho.Imaginary);

    private void FillErrors(
        ReadOnlySpan<int> first,
        ReadOnlySpan<int> second,
        ReadOnlySpan<double> rhos,
        long samples,
        Span<double> errors,
        PowerSource powers,
        bool ofCovariance)
    {
        RequireBaselines(first, second, rhos, errors, nameof(errors));
        InputTable table = TableForErrors(samples, powers, ofCovariance);
        foreach (double rho in rhos)
        {
            Require.Correlation(double.IsNaN(rho) ? 0 : rho, nameof(rhos));
        }

        for (int i = 0; i < rhos.Length; i++)
        {
            double scale = ofCovariance ? table.Sigmas[first[i]] * table.Sigmas[second[i]] : 1;
            errors[i] = !double.IsNaN(rhos[i]) && table.BaselineOf(first[i], second[i]) is { } baseline
                ? scale * BaselineNoise.Error(baseline, rhos[i], samples, powers, ofCovariance)
                : double.NaN;
        }
    }

    private void FillErrors(
        ReadOnlySpan<int> first,
        ReadOnlySpan<int> second,
        ReadOnlySpan<Complex> rhos,
        long samples,
        Span<Complex> errors,
        PowerSource powers,
        bool ofCovariance)
    {
        RequireBaselines(first, second, rhos, errors, nameof(errors));
        InputTable table = TableForErrors(samples, powers, ofCovariance);
        foreach (Complex rho in rhos)
        {
            Require.Correlation(IsNaN(rho) ? 0 : rho, nameof(rhos));
        }

        for (int i = 0; i < rhos.Length; i++)
        {
            double scale = ofCovariance ? table.Sigmas[first[i]] * table.Sigmas[second[i]] : 1;
            errors[i] = !IsNaN(rhos[i]) && table.BaselineOf(first[i], second[i]) is { } baseline
                ? scale * BaselineNoise.Errors(baseline, rhos[i], samples, powers, ofCovariance)
                : Complex.NaN;
        }
    }

    private InputTable TableForErrors(long samples, PowerSource powers, bool ofCovariance)
    {
        Require.AtLeast(samples, 1);
        if (!Enum.IsDefined(powers))
        {
            throw Require.OutOfRange(nameof(powers), powers, "Known or SameSamples");
        }

        return ofCovariance ? TableWithSigmas() : _table;
    }
}
