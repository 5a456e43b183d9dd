using System.Numerics;

namespace CorrelationStats;

/// <summary>Turns the noise of a measurement into an estimate of ρ, with its errors and its intervals.</summary>
/// <remarks>
/// The interval of z standard deviations is the inverse of Υ at r̂ ± z·sd(r̂), so it follows the bend of Υ, and is
/// one-sided at a limit. A mean past the limit counts as one at it. <see cref="MeasuredRho{TSource}"/> says at which ρ
/// the noise is taken.
/// </remarks>
internal sealed class ErrorPropagation
{
    private readonly Complex _rho;
    private readonly MeasuredRho<CorrelatorNoise> _measured;
    private readonly NoiseEllipse _errors;

    /// <param name="noise">The noise of the estimator.</param>
    /// <param name="rho">The corrected value, in the unit disc.</param>
    /// <param name="products">The number of real products in each part: N for real samples, and 2N for complex.</param>
    public ErrorPropagation(CorrelatorNoise noise, Complex rho, double products)
    {
        _rho = rho;
        _measured = new(noise, rho, products);
        _errors = _measured.OfRho;
    }

    /// <summary>The estimate from real samples.</summary>
    public RealEstimate Real(InverseTable inverse) => Part(inverse, static value => value.Real);

    /// <summary>The estimate from complex samples.</summary>
    /// <param name="real">The correction of the real part.</param>
    /// <param name="imaginary">The correction of the imaginary part.</param>
    /// <param name="isSaturated">Whether the measurement reached or left the unit circle.</param>
    public ComplexEstimate Complex(InverseTable real, InverseTable imaginary, bool isSaturated) =>
        new(Real(real), Part(imaginary, static value => value.Imaginary), _errors.Correlation, isSaturated);

    private RealEstimate Part(InverseTable inverse, Func<Complex, double> partOf)
    {
        double rho = partOf(_rho), error = partOf(_errors.Deviations);
        return new(rho, error, isSaturated: Math.Abs(rho) == 1, IntervalOf);

        Interval IntervalOf(double z)
        {
            double mean = partOf(_measured.Mean);
            double margin = inverse.Exact.Direction * partOf(_measured.Margins(z));

            // Near the circle the side towards zero is at least z errors long, so that the two tell the same story.
            double inner = Math.Clamp(rho - Math.Sign(rho) * _measured.Allowance * z * error, -1, 1);
            return new(
                Math.Min(inverse.Invert(mean - margin), Math.Min(rho, inner)),
                Math.Max(inverse.Invert(mean + margin), Math.Max(rho, inner)));
        }
    }
}
