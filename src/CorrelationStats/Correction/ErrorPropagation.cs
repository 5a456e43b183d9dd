using System.Numerics;

namespace CorrelationStats;

/// <summary>Turns the noise of a measured mean product into the error and the interval of the corrected ρ.</summary>
/// <remarks>
/// To first order the error is sd(r̂)/Υ′(ρ), with sd(r̂) from Gwinn (2004), eq. 35. The interval of z standard
/// deviations is the inverse of Υ at r̂ ± z·sd(r̂), so it follows the bend of Υ, and is one-sided at a limit.
/// </remarks>
internal static class ErrorPropagation
{
    /// <summary>
    /// The estimate for one part of ρ that is already corrected. A mean past the limit counts as one at it.
    /// </summary>
    /// <param name="inverse">The correction of that part.</param>
    /// <param name="rho">The corrected value.</param>
    /// <param name="varianceAt">The variance of the measured mean, as a function of the true value.</param>
    public static RealEstimate Estimate(ExactInverse inverse, double rho, Func<double, double> varianceAt)
    {
        double deviation = Math.Sqrt(varianceAt(rho));
        bool isSaturated = Math.Abs(rho) == 1;

        // At a limit, or where Υ is flat, the slope gives no error.
        double error = isSaturated ? double.NaN : deviation / Math.Abs(inverse.Slope(rho));
        if (!double.IsFinite(error))
        {
            error = RealEstimate.ErrorFromInterval(rho, IntervalOf(1));
        }

        return new(rho, error, isSaturated, IntervalOf);

        Interval IntervalOf(double z) => isSaturated && deviation == 0
            ? IntervalAtNoiselessLimit(inverse, (int)rho, z, varianceAt)
            : InvertedInterval(inverse, rho, z * deviation);
    }

    /// <summary>The estimate for a complex ρ that is already corrected, from the noise ellipse at that ρ.</summary>
    /// <param name="model">The correlator.</param>
    /// <param name="real">The correction of the real part.</param>
    /// <param name="imaginary">The correction of the imaginary part.</param>
    /// <param name="rho">The corrected value, in the unit disc.</param>
    /// <param name="products">2N, the number of real products in each part of the mean.</param>
    /// <param name="isSaturated">Whether the measurement reached or left the unit circle.</param>
    public static ComplexEstimate Estimate(
        ProductModel model, ExactInverse real, ExactInverse imaginary, Complex rho, double products, bool isSaturated)
    {
        NoiseEllipse noise = model.NoiseOrApproximation(rho);
        return new(
            Estimate(real, rho.Real, a => NoiseWithRealPart(a).Real / products),
            Estimate(imaginary, rho.Imaginary, b => NoiseWithImaginaryPart(b).Imaginary / products),
            noise.Correlation,
            isSaturated);

        NoiseEllipse NoiseWithRealPart(double a) =>
            a == rho.Real ? noise : model.NoiseOrApproximation(new Complex(a, UnitDisc.ClampPart(rho.Imaginary, a)));

        NoiseEllipse NoiseWithImaginaryPart(double b) =>
            b == rho.Imaginary ? noise : model.NoiseOrApproximation(new Complex(UnitDisc.ClampPart(rho.Real, b), b));
    }

    private static Interval InvertedInterval(ExactInverse inverse, double rho, double margin)
    {
        double mean = inverse.Mean(rho);
        double low = inverse.Solve(mean - inverse.Direction * margin);
        double high = inverse.Solve(mean + inverse.Direction * margin);
        return new(Math.Min(low, rho), Math.Max(high, rho));
    }

    // With no noise at the limit, as for two levels, that noise would give an interval of no width. So the interval
    // holds each ρ whose own noise reaches the limit, as Wilson's interval for a proportion does.
    private static Interval IntervalAtNoiselessLimit(
        ExactInverse inverse, int sign, double z, Func<double, double> varianceAt)
    {
        double end = FarEnd();
        return sign > 0 ? new(end, 1) : new(-1, end);

        double Excess(double rho) => Math.Abs(inverse.Limit(sign) - inverse.Mean(rho)) - z * Math.Sqrt(varianceAt(rho));

        double FarEnd()
        {
            double near = sign * Math.BitDecrement(1.0), far = -near;
            if (Excess(near) >= 0)
            {
                return near;
            }

            return Excess(far) <= 0 ? -sign : Root.Find(Excess, near, far);
        }
    }
}
