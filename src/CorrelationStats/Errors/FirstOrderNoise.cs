using System.Numerics;

namespace CorrelationStats;

/// <summary>Something that knows the noise of an estimator at any true ρ.</summary>
internal interface INoiseSource
{
    /// <param name="rho">In the unit disc. With a part of ±1, only the mean need hold.</param>
    /// <param name="isRough">Whether six digits will do, which is quicker with many levels.</param>
    FirstOrderNoise At(Complex rho, bool isRough);
}

/// <summary>The noise of an estimate at one true ρ, to first order.</summary>
/// <param name="Mean">The mean product.</param>
/// <param name="Slope">The derivative of each part of the mean with respect to that part of ρ.</param>
/// <param name="ForRho">
/// The noise in the mean product that would move the estimate of ρ as much as all the real noise does, times the number
/// of real products in each part. With known powers it is the noise of the mean product itself.
/// </param>
/// <param name="ForCovariance">The same for the estimate of the covariance, over σ₁σ₂.</param>
/// <remarks>Real samples have the noise of the real part at a real ρ, with one product a sample and not two.</remarks>
internal readonly record struct FirstOrderNoise(
    Complex Mean, Complex Slope, NoiseEllipse ForRho, NoiseEllipse ForCovariance)
{
    // Where the mean is flat, the error is held to this, so that its square stays finite.
    private const double LargestError = 1e50;

    /// <summary>The noise where the covariance is ρ times a known σ₁σ₂.</summary>
    public FirstOrderNoise(Complex mean, Complex slope, NoiseEllipse noise)
        : this(mean, slope, noise, noise)
    {
    }

    /// <summary>
    /// The squared errors sd²/Υ′² that a noise of the mean product causes, for so many real products.
    /// </summary>
    public NoiseEllipse Errors(NoiseEllipse noise, double products)
    {
        Complex errors = ChangeOfRho(new(Math.Sqrt(noise.Real / products), Math.Sqrt(noise.Imaginary / products)));
        return NoiseEllipse.FromDeviations(errors.Real, errors.Imaginary, noise.Correlation);
    }

    /// <summary>How far each part of ρ moves, in either direction, for a change in the mean product.</summary>
    public Complex ChangeOfRho(Complex changeOfMean)
    {
        return new(Over(changeOfMean.Real, Slope.Real), Over(changeOfMean.Imaginary, Slope.Imaginary));

        static double Over(double change, double slope) => double.MinNumber(Math.Abs(change / slope), LargestError);
    }
}
