namespace CorrelationStats;

/// <summary>The distribution of the product x·y of two unquantized unit normals with correlation ρ.</summary>
/// <remarks>
/// Along the axes of the density's ellipse, Gwinn (2004), eq. 48, x·y = ½(1 + ρ)·u² − ½(1 − ρ)·v² for independent unit
/// normals u and v. The cumulants therefore follow from those of χ²: κ₂ = 1 + ρ², κ₃ = 2ρ(3 + ρ²) and
/// κ₄ = 6(1 + 6ρ² + ρ⁴).
/// </remarks>
internal sealed class NormalProductDistribution(double rho) : ProductDistribution
{
    public override double StandardDeviation => Math.Sqrt(1 + rho * rho);

    public override double Skewness => 2 * rho * (3 + rho * rho) / Math.Pow(1 + rho * rho, 1.5);

    public override double ExcessKurtosis => 6 * (1 + rho * rho * (6 + rho * rho)) / Math.Pow(1 + rho * rho, 2);

    public override ITail TailOfMean(double count, double mean) =>
        new NormalProductTail(rho, count, StandardDeviation / Math.Sqrt(count));

    public override double SmoothTail(double count, double excess) =>
        NormalProductTail.Probability(rho, count, threshold: rho + excess / count, excess);
}
