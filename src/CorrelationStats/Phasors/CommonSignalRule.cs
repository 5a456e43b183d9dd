using System.Numerics;

namespace CorrelationStats;

/// <summary>Integrates over the signal z that the inputs share: x = √|ρ|·z + noise, and y the same with z turned by the phase.</summary>
/// <remarks>
/// The noise smooths every step, so the trapezoid rule converges like exp(−2π²·width²/spacing²), whatever the number of levels.
/// The width is √((1 − |ρ|)/(1 + |ρ|)), so the work grows as 1/(1 − |ρ|).
/// </remarks>
internal static class CommonSignalRule
{
    // In widths. It leaves an error of 2·exp(−33) = 1e-14.
    private const double Spacing = 0.77;

    /// <summary>About how many nodes the rule has, for a reach of 8σ.</summary>
    public static double Nodes(double magnitude) => 340 * (1 + magnitude) / (1 - magnitude);

    public static void Integrate(PhasorSum sum, Complex rho)
    {
        double magnitude = rho.Magnitude, gain = Math.Sqrt(magnitude), noise = Math.Sqrt(1 - magnitude), reach = sum.Reach;
        double step = Spacing * CornerIntegral.HalfTangent(magnitude);
        Complex turn = magnitude == 0 ? 0 : Complex.Conjugate(rho) / gain;
        int half = (int)(reach / step) + 1;
        double[] z = [.. Enumerable.Range(sum.IsSymmetric ? 0 : -half, sum.IsSymmetric ? half : 2 * half).Select(i => (i + 0.5) * step)];
        double[] weights = Array.ConvertAll(z, at => (sum.IsSymmetric ? 2 : 1) * step * StandardNormal.Density(at));
        LevelSpread[] x = Array.ConvertAll(z, at => sum.NewX().Set(gain * at, noise, reach));
        LevelSpread y1 = sum.NewY(), y2 = sum.NewY();
        for (int i = 0; i < z.Length; i++)
        {
            for (int j = 0; j < z.Length; j++)
            {
                if (z[i] * z[i] + z[j] * z[j] <= reach * reach)
                {
                    Complex centre = turn * new Complex(z[i], z[j]);
                    sum.Add(weights[i] * weights[j], x[i], x[j], y1.Set(centre.Real, noise, reach), y2.Set(centre.Imaginary, noise, reach));
                }
            }
        }
    }
}
