using System.Numerics;

namespace CorrelationStats.Tests;

/// <summary>How the errors of one way of measuring fare over many simulated draws of one ρ.</summary>
/// <param name="Way">The estimator.</param>
/// <param name="Coverage">The lowest rate at which a 95% interval, of either part or the phase, held the truth.</param>
/// <param name="FalseAlarms">The share of pairs of draws that differ by over 3σ.</param>
/// <param name="Padding">The largest ratio of a median error to the scatter; 0 where no claim is made.</param>
internal sealed record CoverageStudy(string Way, double Coverage, double FalseAlarms, double Padding)
{
    private const double Z = 1.959964;
    private const long Many = 1L << 60;

    /// <summary>Every way of measuring, each called as a user would call it.</summary>
    public static IEnumerable<CoverageStudy> Run(int levels, Complex rho, int samples, int trials, bool isReal)
    {
        CharacteristicCurve? curve = MeasuredSums.CurveOf(levels);
        Correlator correlator = curve is null ? Correlator.Unquantized : Correlator.Quantized(curve);
        var correction = new VanVleckCorrection(correlator);
        MeasuredSums[] draws = MeasuredSums.Draw(curve, rho, samples, trials, isReal);
        var expected = new MeasuredSums(
            new(correlator.MeanProduct(rho.Real), correlator.MeanProduct(rho.Imaginary)), correction.Power, correction.Power);

        yield return Of("known", (sums, n) => isReal
            ? Outcome.Of(correction.EstimateReal(sums.Product.Real, n))
            : Outcome.Of(correction.EstimateComplex(sums.Product, n)));
        yield return Of("normalized", (sums, n) => isReal
            ? Outcome.Of(correction.EstimateNormalizedReal(sums.Normalized.Real, n))
            : Outcome.Of(correction.EstimateNormalizedComplex(sums.Normalized, n)));
        if (levels > 2)
        {
            yield return Of("same samples", (sums, n) => OfArray(sums, n, ofCovariance: false));
            yield return Of("covariance", (sums, n) => OfArray(sums, n, ofCovariance: true));
        }

        Outcome OfArray(MeasuredSums sums, long n, bool ofCovariance)
        {
            var array = new ArrayCorrection(curve!, [sums.PowerX, sums.PowerY]);
            Complex found = isReal ? array.Correct(0, 1, sums.Product.Real) : array.Correct(0, 1, sums.Product);
            (double[] real, Complex[] complex) = ([found.Real], [found]);
            Action fill = (isReal, ofCovariance) switch
            {
                (true, true) => () => array.CovarianceErrors([0], [1], real, n, real, PowerSource.SameSamples),
                (true, false) => () => array.Errors([0], [1], real, n, real, PowerSource.SameSamples),
                (false, true) => () => array.CovarianceErrors([0], [1], complex, n, complex, PowerSource.SameSamples),
                (false, false) => () => array.Errors([0], [1], complex, n, complex, PowerSource.SameSamples),
            };
            fill();
            return new(ofCovariance ? found * array.Sigmas[0] * array.Sigmas[1] : found, isReal ? real[0] : complex[0]);
        }

        CoverageStudy Of(string way, Func<MeasuredSums, long, Outcome> measure)
        {
            Outcome[] outcomes = [.. draws.Select(sums => measure(sums, samples))];
            List<(Func<Outcome, double> Miss, Func<Outcome, double> Error)> quantities = [(o => o.Value.Real - rho.Real, o => o.Errors.Real)];
            List<Func<Outcome, bool>> intervals = [];
            if (!isReal)
            {
                quantities.Add((o => o.Value.Imaginary - rho.Imaginary, o => o.Errors.Imaginary));
            }

            if (outcomes[0].Complex is not null)
            {
                quantities.Add((o => (o.Value / rho).Phase, o => o.Complex!.PhaseError));
                intervals.Add(o => o.Complex!.RealConfidenceInterval(0.95).Contains(rho.Real));
                intervals.Add(o => o.Complex!.ImaginaryConfidenceInterval(0.95).Contains(rho.Imaginary));
            }
            else if (outcomes[0].Real is not null)
            {
                intervals.Add(o => o.Real!.ConfidenceInterval(0.95).Contains(rho.Real));
            }

            intervals.AddRange(quantities.Select(q => (Func<Outcome, bool>)(o => Math.Abs(q.Miss(o)) <= Z * q.Error(o))));
            double coverage = intervals.Min(holds => outcomes.Average(o => holds(o) ? 1.0 : 0));
            double falseAlarms = outcomes.Zip(outcomes[1..]).Average(pair => pair.First.Change(pair.Second) > 3 ? 1.0 : 0);

            Outcome limit = measure(expected, Many);
            double firstOrder = (limit.Complex?.AmplitudeError ?? limit.Errors.Real) * Math.Sqrt((double)Many / samples);
            double padding = firstOrder < 5 * (1 - rho.Magnitude) || way is "same samples" or "covariance"
                ? quantities.Max(q => outcomes.Select(q.Error).Order().ElementAt(trials / 2) / MeasuredSums.Scatter(outcomes.Select(q.Miss)))
                : 0;
            return new(way, coverage, falseAlarms, padding);
        }
    }

    public override string ToString() => $"{Way} {Coverage:F3} {FalseAlarms:F3} {Padding:F2}";

    private sealed record Outcome(Complex Value, Complex Errors, RealEstimate? Real = null, ComplexEstimate? Complex = null)
    {
        public static Outcome Of(RealEstimate e) => new(e.Rho, e.Error, Real: e);

        public static Outcome Of(ComplexEstimate e) => new(e.Rho, new(e.RealError, e.ImaginaryError), Complex: e);

        // An array gives no estimate to compare, so its real parts are compared by hand.
        public double Change(Outcome other) => this switch
        {
            { Complex: not null } => Significance.OfChange(Complex, other.Complex!).Deviations,
            { Real: not null } => Significance.OfChange(Real, other.Real!).Deviations,
            _ => Math.Abs(Value.Real - other.Value.Real) / double.Hypot(Errors.Real, other.Errors.Real),
        };
    }
}
