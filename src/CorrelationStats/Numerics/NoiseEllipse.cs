using System.Numerics;

namespace CorrelationStats;

/// <summary>The noise of a complex quantity.</summary>
/// <param name="Real">The variance of the real part.</param>
/// <param name="Imaginary">The variance of the imaginary part.</param>
/// <param name="Covariance">The covariance of the two parts.</param>
internal readonly record struct NoiseEllipse(double Real, double Imaginary, double Covariance)
{
    /// <summary>The covariance over the two standard deviations; 0 if either of them is.</summary>
    public double Correlation => Real > 0 && Imaginary > 0
        ? Math.Clamp(Covariance / Math.Sqrt(Real) / Math.Sqrt(Imaginary), -1, 1)
        : 0;

    /// <summary>The standard deviation of each part.</summary>
    public Complex Deviations => new(Math.Sqrt(Real), Math.Sqrt(Imaginary));

    /// <summary>The ellipse with the two parts exchanged.</summary>
    public NoiseEllipse Swapped => new(Imaginary, Real, Covariance);

    /// <summary>The ellipse with the given standard deviation of each part, and the given correlation.</summary>
    public static NoiseEllipse FromDeviations(double real, double imaginary, double correlation) =>
        new(real * real, imaginary * imaginary, correlation * real * imaginary);

    /// <summary>The ellipse whose axes lie along and across a phasor, from the variances in those directions.</summary>
    public static NoiseEllipse Turned(double along, double across, Complex phasor)
    {
        (double real, double imaginary) = new NoiseEllipse(along, across, 0).About(phasor);
        return new(real, imaginary, (along - across) * Math.Sin(2 * phasor.Phase) / 2);
    }

    /// <summary>This ellipse with more terms of its sum, whose rounding must not take a variance below zero.</summary>
    public NoiseEllipse Plus(NoiseEllipse terms) => new(
        Math.Max(Real + terms.Real, 0), Math.Max(Imaginary + terms.Imaginary, 0), Covariance + terms.Covariance);

    /// <summary>The ellipse of the same correlation in which neither standard deviation is above a limit.</summary>
    public NoiseEllipse Capped(double limit) => Math.Max(Real, Imaginary) <= limit * limit
        ? this
        : FromDeviations(Math.Min(Deviations.Real, limit), Math.Min(Deviations.Imaginary, limit), Correlation);

    /// <summary>The variances along and across a phasor. A zero phasor counts as real.</summary>
    public (double Along, double Across) About(Complex phasor)
    {
        if (phasor.Imaginary == 0)
        {
            return (Real, Imaginary);
        }

        double cos = phasor.Real / phasor.Magnitude;
        double sin = phasor.Imaginary / phasor.Magnitude;
        double mixed = 2 * cos * sin * Covariance;
        double along = cos * cos * Real + sin * sin * Imaginary + mixed;
        double across = sin * sin * Real + cos * cos * Imaginary - mixed;

        // Rounding can take the short axis of a very flat ellipse below zero.
        return (Math.Max(along, 0), Math.Max(across, 0));
    }
}
