using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The normals u and v that the kernels would turn into given signals x and y.</summary>
/// <remarks>
/// The kernels make x = a·u + b·v and y = (a·u − b·v)·e^(−iφ), with a² = (1 + |ρ|)/2 and b² = (1 − |ρ|)/2. So
/// u = (x + y·e^(iφ))/2a and v = (x − y·e^(iφ))/2b. Both have unit variance, and they are uncorrelated at lag 0.
/// </remarks>
internal static class EllipseAxes
{
    // An axis with a smaller share of the power would be made of the rounding of the lags, and is left empty.
    private const double SmallestShare = 1e-12;

    /// <summary>The weights of x and y in u, and then in v.</summary>
    public static (double X, Complex Y)[] Weights(Complex rho)
    {
        PolarRho polar = PolarRho.Of(rho);
        double major = Scale((1 + polar.Amplitude) / 2);
        double minor = Scale((1 - polar.Amplitude) / 2);
        return [(major, major * polar.Phasor), (minor, -minor * polar.Phasor)];

        static double Scale(double share) => share < SmallestShare ? 0 : 0.5 / Math.Sqrt(share);
    }
}
