namespace CorrelationStats;

/// <summary>Power series in ρ of Υ_XY, Υ_X2Y2 and the two variances of <see cref="ProductMoments"/>.</summary>
/// <remarks>Element n of each array multiplies ρⁿ.</remarks>
internal sealed record ProductSeries(
    double[] Mean, double[] MeanSquare, double[] RealVariance, double[] ImaginaryVariance);
