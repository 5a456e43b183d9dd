using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Corrects rows that have no powers, and so share one correlator with its thresholds in units of σ.</summary>
internal sealed class FixedCorrection : IRowCorrection
{
    private readonly VanVleckCorrection _correction;
    private readonly bool _complex;
    private readonly double _scale;

    public FixedCorrection(CurveChoice curves, bool complex, bool normalized)
    {
        _correction = new VanVleckCorrection(curves.Correlator);
        (_complex, _scale) = (complex, normalized ? _correction.Power : 1);
    }

    public Corrected Correct(Measurement measurement, out Fault? fault)
    {
        fault = null;
        Complex mean = measurement.Value * _scale;
        if (measurement.Samples is not { } samples)
        {
            Complex rho = _complex ? Complex.NaN : _correction.Correct(mean.Real);
            bool isPast = _complex && _correction.Correct([mean], new Span<Complex>(ref rho)).Saturated > 0;
            return new(rho, IsSaturated: isPast || rho.Magnitude >= 1);
        }

        if (_complex)
        {
            ComplexEstimate both = _correction.EstimateComplex(mean, samples);
            return new(both.Rho, both.RealError, both.ImaginaryError, both.IsSaturated);
        }

        RealEstimate real = _correction.EstimateReal(mean.Real, samples);
        return new(real.Rho, real.Error, IsSaturated: real.IsSaturated);
    }
}
