using System.Numerics;

namespace CorrelationStats;

/// <summary>The variances and covariance of the two parts of a complex quantity.</summary>
internal readonly record struct NoiseEllipse(double Real, double Imaginary, double Covariance)
{
    /// <summary>The covariance over the two standard deviations; 0 if either is.</summary>
    public double Correlation => Real > 0 && Imaginary > 0 ? Math.Clamp(Covariance / Math.Sqrt(Real) / Math.Sqrt(Imaginary), -1, 1) : 0;

    /// <summary>The ellipse whose axes lie along and across a phasor.</summary>
    public static NoiseEllipse Turned(double along, double across, Complex phasor)
    {
        (double real, double imaginary) = new NoiseEllipse(along, across, 0).About(phasor);
        return new(real, imaginary, (along - across) * Math.Sin(2 * phasor.Phase) / 2);
    }

    /// <summary>The variances along and across a phasor. A zero phasor counts as real.</summary>
    public (double Along, double Across) About(Complex phasor)
    {
        if (phasor.Imaginary == 0)
        {
            return (Real, Imaginary);
        }

        double cos = phasor.Real / phasor.Magnitude, sin = phasor.Imaginary / phasor.Magnitude, mixed = 2 * cos * sin * Covariance;
        return (Math.Max(cos * cos * Real + sin * sin * Imaginary + mixed, 0), Math.Max(sin * sin * Real + cos * cos * Imaginary - mixed, 0));
    }
}
