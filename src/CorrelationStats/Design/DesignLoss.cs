namespace CorrelationStats;

/// <summary>What a design at one ρ in (0, 1) minimizes, ln(noise/signal), with its gradient in closed form.</summary>
/// <remarks>
/// <para>
/// Both inputs have the same curve. Write Υ = ⟨X̂·Ŷ⟩, Υ_X2Y2 = ⟨X̂²·Ŷ²⟩ and A = ⟨X̂²⟩. The loss is
/// ½·ln(S − Υ²) − ln(signal), where the aim chooses the mean square S and the signal:
/// </para>
/// <code>
/// aim              S         signal
/// Snr              Υ_X2Y2    Υ         Gwinn (2004), eq. 45
/// PhaseSnr         A²        Υ         Gwinn (2004), eq. 47
/// CorrectedError   Υ_X2Y2    dΥ/dρ
/// </code>
/// <para>
/// An antisymmetric curve is a sum of steps: it jumps by uᵢ at the edges ±hᵢ, and its square jumps by ±qᵢ there. So
/// each quantity is a quadratic form in the jumps, with one term for each pair of edges h = hᵢ and k = hⱼ:
/// </para>
/// <code>
/// Υ      = 2·Σ uᵢ·uⱼ·[I(h, k) + I(h, −k)]
/// dΥ/dρ  = 2·Σ uᵢ·uⱼ·[P₂(h, k) + P₂(h, −k)]
/// Υ_X2Y2 = 2·Σ qᵢ·qⱼ·[2·Q(h)·Q(k) + I(h, k) − I(h, −k)]
/// A²     = 2·Σ qᵢ·qⱼ·[2·Q(h)·Q(k)]
/// </code>
/// <para>
/// Here Q is the upper tail of the unit normal density φ, P₂ is the bivariate density, and I is the integral of P₂ over
/// the correlation from 0 to ρ, so that P(X > h and Y > k) = Q(h)·Q(k) + I(h, k) (Gwinn (2004), eqs. 7, 26 and 27).
/// </para>
/// <para>
/// The derivative of that probability by h is −φ(h)·P(Y > k given X = h), so the gradient needs no further integral.
/// Differences of the loss would need all the integrals again for each variable, and would lose half the digits.
/// </para>
/// </remarks>
internal sealed class DesignLoss(double rho, DesignAim aim)
{
    // The relative accuracy of the quadratic forms.
    private const double RoundingOfForms = 1e-14;

    /// <summary>√(1 − ρ²): the standard deviation of one input given the other.</summary>
    /// <remarks>It is the finest scale on which the positions of thresholds matter.</remarks>
    public double ConditionalSigma { get; } = Math.Sqrt((1 - rho) * (1 + rho));

    /// <summary>A bound on the rounding error of the loss.</summary>
    /// <remarks>S − Υ² can cancel down to the order of <see cref="ConditionalSigma"/>.</remarks>
    public double Rounding => RoundingOfForms / ConditionalSigma;

    /// <summary>The loss, and its derivatives by each edge and by each jump (a weight less the one below).</summary>
    /// <remarks>The loss is infinite for a curve that passes no signal, or whose noise is lost in rounding.</remarks>
    public (double Value, double[] ByEdge, double[] ByJump) At(HalfCurve curve)
    {
        double[] weights = curve.Weights;
        double[] jumps = Jumps(weights);
        var mean = new QuadraticForm(jumps);
        var slope = new QuadraticForm(jumps);
        var meanSquare = new QuadraticForm(Jumps(Array.ConvertAll(weights, weight => weight * weight)));
        AddAllPairs(curve.Edges, mean, slope, meanSquare);

        QuadraticForm signal = aim == DesignAim.CorrectedError ? slope : mean;
        double variance = meanSquare.Value - mean.Value * mean.Value;
        double[] meanSquareByJump = ByJumpsOfCurve(meanSquare.ByJump, weights, jumps);
        var byEdge = new double[jumps.Length];
        var byJump = new double[jumps.Length];
        for (int i = 0; i < jumps.Length; i++)
        {
            byEdge[i] = LossDerivative(meanSquare.ByEdge[i], mean.ByEdge[i], signal.ByEdge[i]);
            byJump[i] = LossDerivative(meanSquareByJump[i], mean.ByJump[i], signal.ByJump[i]);
        }

        bool isDefined = variance > 0 && signal.Value > 0;
        double loss = isDefined ? Math.Log(Math.Sqrt(variance) / signal.Value) : double.PositiveInfinity;
        return (loss, byEdge, byJump);

        // The chain rule, from the derivatives of S, of Υ and of the signal by one variable.
        double LossDerivative(double ofMeanSquare, double ofMean, double ofSignal) =>
            (ofMeanSquare / 2 - mean.Value * ofMean) / variance - ofSignal / signal.Value;
    }

    private static double[] Jumps(double[] values) =>
        [.. values.Select((value, i) => i == 0 ? value : value - values[i - 1])];

    // Turns derivatives by the jumps qₘ = wₘ² − wₘ₋₁² of the squared curve into derivatives by the jumps of the curve.
    // Raising uᵢ lifts every weight from wᵢ upwards, so ∂qᵢ/∂uᵢ = 2·wᵢ, and ∂qₘ/∂uᵢ = 2·uₘ for each m above i.
    private static double[] ByJumpsOfCurve(double[] byJumpOfSquare, double[] weights, double[] jumps)
    {
        var byJump = new double[jumps.Length];
        double fromAbove = 0;
        for (int i = jumps.Length - 1; i >= 0; i--)
        {
            byJump[i] = 2 * weights[i] * byJumpOfSquare[i] + fromAbove;
            fromAbove += 2 * jumps[i] * byJumpOfSquare[i];
        }

        return byJump;
    }

    // Adds the term of each pair of edges to Υ and to S, and to dΥ/dρ if the aim needs it.
    private void AddAllPairs(double[] edges, QuadraticForm mean, QuadraticForm slope, QuadraticForm meanSquare)
    {
        double[] tails = Array.ConvertAll(edges, StandardNormal.UpperTail);
        double[] densities = Array.ConvertAll(edges, StandardNormal.Density);
        for (int i = 0; i < edges.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double h = edges[i];
                double k = edges[j];

                // I(h, k) and I(h, −k), which belong to inputs of the same sign and of opposite signs.
                double same = CornerIntegral.Split(h, k, rho).FromZero;
                double opposite = k == 0 ? same : CornerIntegral.Split(h, -k, rho).FromZero;
                (double sameGivenH, double oppositeGivenH) = TailsBeyond(k, given: h);
                (double sameGivenK, double oppositeGivenK) = TailsBeyond(h, given: k);
                mean.Add(i, j, new PairTerm(
                    Value: same + opposite,
                    ByH: densities[i] * (oppositeGivenH - sameGivenH),
                    ByK: densities[j] * (oppositeGivenK - sameGivenK)));

                // A² is the value of Υ_X2Y2 for uncorrelated inputs.
                double uncorrelated = 2 * tails[i] * tails[j];
                if (aim == DesignAim.PhaseSnr)
                {
                    meanSquare.Add(i, j, new PairTerm(
                        Value: uncorrelated,
                        ByH: -2 * densities[i] * tails[j],
                        ByK: -2 * densities[j] * tails[i]));
                }
                else
                {
                    meanSquare.Add(i, j, new PairTerm(
                        Value: uncorrelated + same - opposite,
                        ByH: -densities[i] * (sameGivenH + oppositeGivenH),
                        ByK: -densities[j] * (sameGivenK + oppositeGivenK)));
                }

                if (aim == DesignAim.CorrectedError)
                {
                    slope.Add(i, j, SlopeTerm(h, k));
                }
            }
        }
    }

    // P₂(h, k) + P₂(h, −k), whose derivatives follow from ∂P₂(h, k)/∂h = −P₂(h, k)·(h − ρk)/(1 − ρ²).
    private PairTerm SlopeTerm(double h, double k)
    {
        double same = BivariateNormal.Density(h, k, rho);
        double opposite = BivariateNormal.Density(h, -k, rho);
        return new PairTerm(
            Value: same + opposite,
            ByH: -(same * Standardized(h, given: k) + opposite * Standardized(h, given: -k)) / ConditionalSigma,
            ByK: -(same * Standardized(k, given: h) + opposite * Standardized(k, given: -h)) / ConditionalSigma);
    }

    // The probabilities that one input is above +edge and that it is below −edge, given the value of the other.
    private (double Same, double Opposite) TailsBeyond(double edge, double given) =>
        (StandardNormal.UpperTail(Standardized(edge, given)), StandardNormal.UpperTail(Standardized(edge, -given)));

    // How many standard deviations a value of one input lies above its mean, given the value of the other.
    private double Standardized(double value, double given) =>
        Math.FusedMultiplyAdd(-rho, given, value) / ConditionalSigma;

    /// <summary>One element Mᵢⱼ of a quadratic form, and its derivatives by the edges h and k of i and j.</summary>
    private readonly record struct PairTerm(double Value, double ByH, double ByK);

    /// <summary>2·Σ jumpᵢ·jumpⱼ·Mᵢⱼ for a symmetric M, and its derivatives by each edge and each jump.</summary>
    /// <remarks>The factor 2 counts the negative half of the curve.</remarks>
    private sealed class QuadraticForm(double[] jumps)
    {
        public double Value { get; private set; }

        public double[] ByEdge { get; } = new double[jumps.Length];

        public double[] ByJump { get; } = new double[jumps.Length];

        /// <summary>Adds Mᵢⱼ, and with it Mⱼᵢ.</summary>
        public void Add(int i, int j, PairTerm term)
        {
            double count = i == j ? 2 : 4;
            double factor = count * jumps[i] * jumps[j];
            Value += factor * term.Value;
            ByEdge[i] += factor * term.ByH;
            ByEdge[j] += factor * term.ByK;
            ByJump[i] += count * jumps[j] * term.Value;
            ByJump[j] += count * jumps[i] * term.Value;
        }
    }
}
