namespace CorrelationStats;

/// <summary>The likelihood of unquantized pairs of real samples that have zero mean and unit variance.</summary>
/// <remarks>
/// The logarithm of the density in Gwinn (2004), eq. 7, summed over N pairs and written in z = atanh ρ, is
/// ln L = N·(ln cosh z − (D·e^2z + S·e^−2z)/8) plus a constant. The samples enter only through D and S. There is at
/// most one peak on each side of z = 0, and the higher one has the sign of S − D.
/// </remarks>
/// <param name="pairs">N.</param>
/// <param name="meanSquareDifference">D = ⟨(x − y)²⟩.</param>
/// <param name="meanSquareSum">S = ⟨(x + y)²⟩.</param>
internal sealed class SampleLikelihood(double pairs, double meanSquareDifference, double meanSquareSum) : Likelihood
{
    protected override double Pairs => pairs;

    public RealEstimate Estimate()
    {
        int side = meanSquareSum >= meanSquareDifference ? 1 : -1;
        double best = PeakOnSide(side) ?? 0;
        double[] peaks = PeakOnSide(-side) is { } other ? [best, other] : [best];

        // The information about ρ is (1 + ρ²)/(1 − ρ²)², and dρ/dz = 1 − ρ².
        double rho = Math.Tanh(best);
        return EstimateAt(best, peaks, information: 1 + rho * rho, inflation: 1);
    }

    protected override double LogLikelihood(double z) =>
        pairs * (Math.Log(Math.Cosh(z)) - (DifferenceTerm(z) + SumTerm(z)) / 8);

    protected override double Score(double z) => pairs * (Math.Tanh(z) - (DifferenceTerm(z) - SumTerm(z)) / 4);

    // d² ln L/dz², for one pair.
    private double Curvature(double z) => Math.Pow(Math.Cosh(z), -2) - (DifferenceTerm(z) + SumTerm(z)) / 2;

    private double DifferenceTerm(double z) => meanSquareDifference * Math.Exp(2 * z);

    private double SumTerm(double z) => meanSquareSum * Math.Exp(-2 * z);

    // The z of the peak that has the sign of `side`, or null if there is none.
    private double? PeakOnSide(int side)
    {
        double limit = side * FisherZ.Max;
        if (side * Score(limit) >= 0)
        {
            return limit;
        }

        // Beyond both 0 and ¼·ln(S/D), the outward slope of ln L is concave. So it has a single maximum, where the
        // curvature is 0. If the slope is positive there, it falls through 0 once further out, and that is the peak.
        double balance = side * (Math.Log(meanSquareSum) - Math.Log(meanSquareDifference)) / 4;
        double start = side * Math.Clamp(balance, 0, FisherZ.Max);
        double steepest = Curvature(start) > 0 ? Root.Find(Curvature, start, limit) : start;
        return side * Score(steepest) > 0 ? Root.Find(Score, steepest, limit) : null;
    }
}
