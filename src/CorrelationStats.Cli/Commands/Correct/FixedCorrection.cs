using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Corrects rows that have no powers. They share one correlator, with thresholds in units of σ.</summary>
internal sealed class FixedCorrection : IRowCorrection
{
    private readonly VanVleckCorrection _correction;
    private readonly bool _complex;
    private readonly double _scale;

    public FixedCorrection(CurveChoice curves, bool complex, bool normalized)
    {
        _correction = new VanVleckCorrection(curves.Correlator);
        _complex = complex;

        // A normalized correlation was divided by the power, and the correction needs the mean product itself.
        _scale = normalized ? _correction.Power : 1;
    }

    public RowResult Correct(Measurement measurement, out RowFault? fault)
    {
        fault = null;
        Complex mean = measurement.Value * _scale;
        if (measurement.Samples is not { } samples)
        {
            return CorrectWithoutError(mean);
        }

        if (_complex)
        {
            ComplexEstimate both = _correction.EstimateComplex(mean, samples);
            return new(both.Rho, both.RealError, both.ImaginaryError, both.IsSaturated);
        }

        RealEstimate real = _correction.EstimateReal(mean.Real, samples);
        return new(real.Rho, real.Error, IsSaturated: real.IsSaturated);
    }

    private RowResult CorrectWithoutError(Complex mean)
    {
        if (!_complex)
        {
            double real = _correction.Correct(mean.Real);
            return new(real, IsSaturated: Math.Abs(real) >= 1);
        }

        // The form for spans also tells whether the mean lay past what the correlator can give.
        Span<Complex> rho = [Complex.NaN];
        CorrectionSummary summary = _correction.Correct([mean], rho);
        return new(rho[0], IsSaturated: summary.Saturated > 0 || rho[0].Magnitude >= 1);
    }
}
