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
        Correlator correlator = curves.Correlator;
        if (normalized && correlator.HasProductTable && !correlator.X!.Equals(correlator.Y))
        {
            throw new InputException($"--normalized needs a power, which '{curves.X.Text}' has only at one sigma.");
        }

        if (!normalized)
        {
            WhyNoSameSamples = "these rows use no powers. Add the columns power_x and power_y, or give --normalized.";
        }
        else if (complex && correlator.HasProductTable)
        {
            WhyNoSameSamples = $"complex rows then need a curve for each input, which '{curves}' does not have.";
        }

        // A normalized correlation was divided by the power, and the correction needs the mean product itself.
        _scale = normalized ? _correction.Power : 1;
    }

    public string? WhyNoSameSamples { get; }

    public (double X, double Y) Sigmas => (1, 1);

    public RowResult Correct(Measurement measurement, PowerSource source, out RowFault? fault)
    {
        fault = null;
        Complex mean = measurement.Value * _scale;
        if (measurement.Samples is not { } samples)
        {
            return CorrectWithoutError(mean);
        }

        if (_complex)
        {
            ComplexEstimate both = source == PowerSource.SameSamples
                ? _correction.EstimateNormalizedComplex(measurement.Value, samples)
                : _correction.EstimateComplex(mean, samples);
            return new(both.Rho, both.RealError, both.ImaginaryError, both.IsSaturated);
        }

        RealEstimate real = source == PowerSource.SameSamples
            ? _correction.EstimateNormalizedReal(measurement.Value.Real, samples)
            : _correction.EstimateReal(mean.Real, samples);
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
