using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>What a theory says of a correlation, in one form for real and for complex samples.</summary>
/// <remarks>
/// Members are named as in <see cref="CorrelationStatistics"/>. Real samples set only <see cref="Mean"/> and
/// <see cref="RealVariance"/>.
/// </remarks>
internal sealed record Prediction(Complex Mean, double RealVariance)
{
    public double ImaginaryVariance { get; init; }

    public double Covariance { get; init; }

    public Complex Signal { get; init; }

    public double VarianceAlong { get; init; }

    public double VarianceAcross { get; init; }

    /// <summary>The exact statistics; at a real ρ they are Gwinn (2004), eq. 35, or eq. 18 if unquantized.</summary>
    public static Prediction Exact(Correlator correlator, SimulationSettings settings) =>
        (settings.Signals.IsWhite, settings.RealSamples) switch
        {
            (true, true) => Of(correlator.RealSampleStatistics(settings.Rho.Real, settings.Samples)),
            (true, false) => Of(correlator.Statistics(settings.Rho, settings.Samples)),
            (false, true) => Of(correlator.RealSampleStatistics(settings.Signals, settings.Samples)),
            (false, false) => Of(correlator.Statistics(settings.Signals, settings.Samples)),
        };

    public static Prediction Of(RealStatistics theory) => new(theory.Mean, theory.Variance);

    public static Prediction Of(CorrelationStatistics theory) => new(theory.Mean, theory.RealVariance)
    {
        ImaginaryVariance = theory.ImaginaryVariance,
        Covariance = theory.RealImaginaryCovariance,
        Signal = theory.Signal,
        VarianceAlong = theory.VarianceAlong,
        VarianceAcross = theory.VarianceAcross,
    };
}
