using System.Numerics;

namespace CorrelationStats;

public sealed partial class ArrayCorrection
{
    /// <summary>
    /// The standard error of each baseline's ρ, from real samples. Times σ₁σ₂, it is that of the covariance.
    /// </summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each.</param>
    /// <param name="rhos">The corrected ρ of each, or a model of it: in [−1, 1], or NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the errors, NaN for NaN or a flagged input. At least as long as the values, and either the same memory
    /// or apart from it.
    /// </param>
    /// <remarks>
    /// The powers are taken as exact, as if measured over far more samples than the baseline. Where they come from the
    /// same samples, the error holds for weak correlation, but overstates that of a strong ρ and can understate that of
    /// a strong covariance. A baseline's weight is the inverse square of its error. Weights that come from each
    /// baseline's own noisy ρ can bias an average, so pass a model's ρ, or zeros, where that matters.
    /// </remarks>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<double> rhos,
        long samples,
        Span<double> errors)
    {
        RequireBaselines(firstInputs, secondInputs, rhos, errors, nameof(errors));
        Require.AtLeast(samples, 1);
        foreach (double rho in rhos)
        {
            Require.Correlation(double.IsNaN(rho) ? 0 : rho, nameof(rhos));
        }

        for (int i = 0; i < rhos.Length; i++)
        {
            errors[i] = !double.IsNaN(rhos[i]) && _table.BaselineOf(firstInputs[i], secondInputs[i]) is { } baseline
                ? BaselineNoise.Error(baseline, rhos[i], samples)
                : double.NaN;
        }
    }

    /// <summary>
    /// The standard errors of the two parts of each baseline's ρ, from complex samples. Times σ₁σ₂, they are those of
    /// the covariance.
    /// </summary>
    /// <param name="firstInputs">The first input of each baseline, from 0 to <see cref="Inputs"/> − 1.</param>
    /// <param name="secondInputs">The second input of each, the one that is conjugated.</param>
    /// <param name="rhos">The corrected ρ of each, or a model of it: of magnitude at most 1, or NaN.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <param name="errors">
    /// Receives the error of Re ρ as each real part and that of Im ρ as each imaginary part; NaN for NaN or a flagged
    /// input. At least as long as the values, and either the same memory or apart from it.
    /// </param>
    /// <remarks>
    /// Good to 1e-9 out to about |Re ρ| + |Im ρ| = 0.7. From there to |ρ| = 0.9, the two products within each part are
    /// taken to covary as unquantized ones do, which is good to 1%. That needs both inputs to have an efficiency of at
    /// least 0.8, and a mean output within a tenth of its root mean square. The same rule is exact at a real ρ and
    /// for two sign-only inputs. Any other baseline takes the exact noise ellipse of
    /// <see cref="VanVleckCorrection.EstimateComplex"/>, which is much slower.
    /// <inheritdoc cref="Errors(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double}, long, Span{double})" path="/remarks/node()"/>
    /// </remarks>
    public void Errors(
        ReadOnlySpan<int> firstInputs,
        ReadOnlySpan<int> secondInputs,
        ReadOnlySpan<Complex> rhos,
        long samples,
        Span<Complex> errors)
    {
        RequireBaselines(firstInputs, secondInputs, rhos, errors, nameof(errors));
        Require.AtLeast(samples, 1);
        foreach (Complex rho in rhos)
        {
            Require.Correlation(IsNaN(rho) ? 0 : rho, nameof(rhos));
        }

        for (int i = 0; i < rhos.Length; i++)
        {
            errors[i] = !IsNaN(rhos[i]) && _table.BaselineOf(firstInputs[i], secondInputs[i]) is { } baseline
                ? BaselineNoise.Errors(baseline, rhos[i], 2.0 * samples)
                : Complex.NaN;
        }

        static bool IsNaN(Complex rho) => double.IsNaN(rho.Real) || double.IsNaN(rho.Imaginary);
    }
}
