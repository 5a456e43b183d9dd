namespace CorrelationStats;

/// <summary>The likelihood of unquantized pairs of unit variance, which depends only on D = ⟨(x − y)²⟩ and S = ⟨(x + y)²⟩.</summary>
/// <remarks>ln L/N = ln cosh z − (D·e^2z + S·e^−2z)/8. It has at most one peak on each side of 0, and the higher has the sign of S − D.</remarks>
internal sealed class SampleLikelihood(double samples, double difference, double sum) : Likelihood
{
    protected override double Samples => samples;

    public RealEstimate Estimate()
    {
        int side = sum >= difference ? 1 : -1;
        double best = Peak(side) ?? 0, rho = Math.Tanh(best);
        return EstimateAt(best, Peak(-side) is { } other ? [best, other] : [best], 1 + rho * rho, 1);
    }

    protected override double Height(double z) => samples * (Math.Log(Math.Cosh(z)) - (difference * Math.Exp(2 * z) + sum * Math.Exp(-2 * z)) / 8);

    protected override double Score(double z) => samples * (Math.Tanh(z) - (difference * Math.Exp(2 * z) - sum * Math.Exp(-2 * z)) / 4);

    private double Curvature(double z) => Math.Pow(Math.Cosh(z), -2) - (difference * Math.Exp(2 * z) + sum * Math.Exp(-2 * z)) / 2;

    // Outside both 0 and ¼·ln(S/D) the outward slope is concave: it has one crest, and a peak lies beyond if it is positive there.
    private double? Peak(int side)
    {
        double limit = side * Tilt.Limit;
        if (side * Score(limit) >= 0)
        {
            return limit;
        }

        double start = side * Math.Clamp(side * (Math.Log(sum) - Math.Log(difference)) / 4, 0, Tilt.Limit);
        double crest = Curvature(start) > 0 ? Root.Find(Curvature, start, limit) : start;
        return side * Score(crest) > 0 ? Root.Find(Score, crest, limit) : null;
    }
}
