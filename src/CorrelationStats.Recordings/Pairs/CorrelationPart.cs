namespace CorrelationStats.Recordings;

/// <summary>The real or the imaginary part of a pair's mean product, as a function of that part of ρ.</summary>
/// <remarks>
/// The real part has the mean Υ(ρ), as in Gwinn (2004), eq. 25. The imaginary part is the difference of two products
/// (eq. 22) whose inputs are correlated by ρ and by −ρ, so its mean is the odd half, [Υ(ρ) − Υ(−ρ)]/2.
/// </remarks>
/// <param name="measured">The correlator at the measured thresholds.</param>
/// <param name="isImaginary">Which part this is.</param>
internal sealed class CorrelationPart(Correlator measured, bool isImaginary)
{
    /// <summary>The derivative of the part's mean by ρ.</summary>
    public double Slope(double rho) =>
        isImaginary ? (measured.Slope(rho) + measured.Slope(-rho)) / 2 : measured.Slope(rho);

    public double SumOfProducts(TimeBlock block) => isImaginary ? block.ImaginarySum : block.RealSum;

    /// <summary>The <see cref="ThresholdInfluence"/> on this part of a sample in each level of X.</summary>
    public double[] InfluenceOfX(double rho) => Influence(measured.X!, measured.Y!, rho);

    /// <summary>The same for each level of Y.</summary>
    public double[] InfluenceOfY(double rho) => Influence(measured.Y!, measured.X!, rho);

    private double[] Influence(CharacteristicCurve own, CharacteristicCurve other, double rho)
    {
        double[] influences = ThresholdInfluence.OfLevels(own, other, rho);
        if (isImaginary)
        {
            double[] atMinusRho = ThresholdInfluence.OfLevels(own, other, -rho);
            for (int level = 0; level < influences.Length; level++)
            {
                influences[level] = (influences[level] - atMinusRho[level]) / 2;
            }
        }

        return influences;
    }
}
