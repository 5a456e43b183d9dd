namespace CorrelationStats;

/// <summary>The mean product Υ at one ρ, with its derivatives.</summary>
/// <param name="Mean">Υ.</param>
/// <param name="ByRho">∂Υ/∂ρ.</param>
/// <param name="ByLogSigmaX">∂Υ/∂ ln σ of the first input, at the same ρ.</param>
/// <param name="ByLogSigmaY">The same for the second input.</param>
internal readonly record struct MeanResponse(double Mean, double ByRho, double ByLogSigmaX, double ByLogSigmaY)
{
    /// <summary>From the series Υ = Σ cₙ(x)·cₙ(y)·ρⁿ, as far as the inputs keep it.</summary>
    /// <remarks>
    /// It uses dcₙ/d ln σ = n·cₙ + √((n + 1)(n + 2))·cₙ₊₂. The terms left out are below 1e-15 of the whole at
    /// |ρ| = 0.3, and below 1e-5 at 0.71.
    /// </remarks>
    public static MeanResponse BySeries(InputSeries x, InputSeries y, double rho)
    {
        ReadOnlySpan<double> f = x.Of(1), g = y.Of(1);
        double mean = 0, byRho = 0, byX = 0, byY = 0;
        for (int n = InputSeries.Order - 2; n >= 0; n--)
        {
            double term = f[n] * g[n], raising = Math.Sqrt((n + 1) * (n + 2));
            byRho = byRho * rho + mean;
            mean = mean * rho + term;
            byX = byX * rho + n * term + raising * f[n + 2] * g[n];
            byY = byY * rho + n * term + raising * f[n] * g[n + 2];
        }

        return new(mean, byRho, byX, byY);
    }

    /// <summary>The response of [Υ(ρ) − Υ(−ρ)]/2, the mean of an imaginary part, from those at ρ and −ρ.</summary>
    public static MeanResponse OddHalf(in MeanResponse atRho, in MeanResponse atMinusRho) => new(
        (atRho.Mean - atMinusRho.Mean) / 2,
        (atRho.ByRho + atMinusRho.ByRho) / 2,
        (atRho.ByLogSigmaX - atMinusRho.ByLogSigmaX) / 2,
        (atRho.ByLogSigmaY - atMinusRho.ByLogSigmaY) / 2);
}
