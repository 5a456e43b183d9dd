namespace CorrelationStats.MonteCarlo;

/// <summary>A statistic of the correlation r that a <see cref="Comparison"/> tests.</summary>
public enum Quantity
{
    /// <summary>The mean of Re r, or of r itself for real samples.</summary>
    RealMean,

    /// <summary>The mean of Im r.</summary>
    ImaginaryMean,

    /// <summary>The variance of Re r, or of r itself for real samples.</summary>
    RealVariance,

    /// <summary>The variance of Im r.</summary>
    ImaginaryVariance,

    /// <summary>The covariance of Re r and Im r.</summary>
    RealImaginaryCovariance,

    /// <summary>The variance of r along the predicted signal. It is tested only at a ρ that is not real.</summary>
    /// <remarks>
    /// With <see cref="VarianceAcross"/> it tests the width of a thin, tilted noise ellipse, which the variances and
    /// covariance of the two parts would miss.
    /// </remarks>
    VarianceAlong,

    /// <summary>The variance of r across the predicted signal, likewise.</summary>
    VarianceAcross,
}
