using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>What a theory says of a correlation, be its samples real or complex.</summary>
internal sealed record Prediction(Complex Mean, double RealVariance, double ImaginaryVariance = 0, double Covariance = 0)
{
    public Complex Signal { get; init; }

    public double VarianceAlong { get; init; }

    public double VarianceAcross { get; init; }

    public static Prediction Of(CorrelationStatistics theory) => new(theory.Mean, theory.RealVariance, theory.ImaginaryVariance, theory.RealImaginaryCovariance)
    {
        Signal = theory.Signal,
        VarianceAlong = theory.VarianceAlong,
        VarianceAcross = theory.VarianceAcross,
    };
}
