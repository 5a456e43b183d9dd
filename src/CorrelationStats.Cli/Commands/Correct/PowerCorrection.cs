using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Corrects each row as the one baseline of an array of two inputs, whose powers give their σ.</summary>
internal sealed class PowerCorrection : IRowCorrection
{
    private readonly CharacteristicCurve[] _curves;
    private readonly bool _complex;
    private readonly bool _normalized;

    // The powers of the last row, and the correction that was built for them.
    private (double X, double Y) _powers = (double.NaN, double.NaN);
    private ArrayCorrection _array;

    public PowerCorrection(CurveChoice curves, bool complex, bool normalized)
    {
        if (curves is not { X.Curve: { } x, Y.Curve: { } y })
        {
            throw new InputException("the columns power_x and power_y need a curve for each input, "
                + $"which '{curves}' does not have. Rename them, or give another curve.");
        }

        if (curves.HasSigma)
        {
            throw new InputException("the columns power_x and power_y give each row its own two sigmas, "
                + "so they cannot go with --sigma or --sigma-y. Leave the option out, or rename the columns.");
        }

        _curves = [x, y];
        _complex = complex;
        _normalized = normalized;
        try
        {
            // With unknown powers this checks only the curves, so that a bad one is refused before any row is written.
            _array = new ArrayCorrection(_curves, [_powers.X, _powers.Y]);
        }
        catch (ArgumentException refusal)
        {
            string reason = InputException.Reason(refusal)
                .Replace("curves[0]", curves.X.Text, StringComparison.Ordinal)
                .Replace("curves[1]", curves.Y.Text, StringComparison.Ordinal);
            throw new InputException($"with the columns power_x and power_y, {reason}", refusal);
        }
    }

    public string? WhyNoSameSamples => null;

    public (double X, double Y) Sigmas => (_array.Sigmas[0], _array.Sigmas[1]);

    public RowResult Correct(Measurement measurement, PowerSource source, out RowFault? fault)
    {
        // The channels of one baseline often follow each other with the same powers.
        if (measurement.Powers is { } powers && powers != _powers)
        {
            _powers = powers;
            _array = new ArrayCorrection(_curves, [powers.X, powers.Y]);
        }

        if (_array.FlaggedInputs > 0)
        {
            fault = new(_array.IsFlagged(0)
                ? "power_x does not give one sigma with this curve"
                : "power_y does not give one sigma with this curve");
            return RowResult.None;
        }

        fault = null;
        Complex mean = measurement.Value * (_normalized ? Math.Sqrt(_powers.X) * Math.Sqrt(_powers.Y) : 1);
        return _complex
            ? CorrectComplex(mean, measurement.Samples, source)
            : CorrectReal(mean.Real, measurement.Samples, source);
    }

    private RowResult CorrectReal(double mean, long? samples, PowerSource source)
    {
        Span<double> rho = [0];
        Span<double> error = [double.NaN];
        _array.Correct([0], [1], [mean], rho);
        if (samples is not null)
        {
            _array.Errors([0], [1], rho, samples.Value, error, source);
        }

        return new(rho[0], error[0], IsSaturated: Math.Abs(rho[0]) >= 1);
    }

    private RowResult CorrectComplex(Complex mean, long? samples, PowerSource source)
    {
        Span<Complex> rho = [0];
        Span<Complex> error = [Complex.NaN];
        CorrectionSummary summary = _array.Correct([0], [1], [mean], rho);
        if (samples is not null)
        {
            _array.Errors([0], [1], rho, samples.Value, error, source);
        }

        return new(rho[0], error[0].Real, error[0].Imaginary, summary.Saturated > 0 || rho[0].Magnitude >= 1);
    }
}
