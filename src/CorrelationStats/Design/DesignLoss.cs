namespace CorrelationStats;

/// <summary>ln(noise/signal) of an antisymmetric curve at one ρ in (0, 1), with its gradient in closed form.</summary>
/// <remarks>
/// Υ, Υ′ and Υ_X2Y2 are quadratic forms in the jumps of the curve or of its square, with one term for each pair of edges.
/// Moving an edge changes a term by an integral along a line, which is a normal tail.
/// </remarks>
internal sealed class DesignLoss(double rho, DesignAim aim)
{
    /// <summary>√(1 − ρ²): the scatter of one input given the other, and the finest scale on which thresholds matter.</summary>
    public double Scatter { get; } = Math.Sqrt((1 - rho) * (1 + rho));

    /// <summary>A bound on the rounding of the loss. The variances cancel down to the order of <see cref="Scatter"/>.</summary>
    public double Rounding => 1e-14 / Scatter;

    /// <summary>The loss, and its derivatives by each edge and by each jump (a weight less the one below).</summary>
    public (double Value, double[] ByEdge, double[] ByJump) At(HalfCurve curve)
    {
        (double[] edges, double[] weights) = curve;
        int cells = edges.Length;
        double[] jumps = Jumps(weights), squareJumps = Jumps(Array.ConvertAll(weights, weight => weight * weight));
        double[] tails = Array.ConvertAll(edges, StandardNormal.UpperTail), densities = Array.ConvertAll(edges, StandardNormal.Density);
        Form mean = new(jumps), slope = new(jumps), square = new(squareJumps);
        for (int i = 0; i < cells; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double h = edges[i], k = edges[j];
                double like = CornerIntegral.Split(h, k, rho).FromZero, unlike = k == 0 ? like : CornerIntegral.Split(h, -k, rho).FromZero;
                (double hLike, double hUnlike) = TailsGiven(h, k);
                (double kLike, double kUnlike) = TailsGiven(k, h);
                mean.Add(i, j, like + unlike, densities[i] * (hUnlike - hLike), densities[j] * (kUnlike - kLike));
                if (aim == DesignAim.PhaseSnr)
                {
                    // A² takes the place of Υ_X2Y2, and is its value at ρ = 0.
                    square.Add(i, j, 2 * tails[i] * tails[j], -2 * densities[i] * tails[j], -2 * densities[j] * tails[i]);
                }
                else
                {
                    square.Add(i, j, 2 * tails[i] * tails[j] + like - unlike, -densities[i] * (hLike + hUnlike), -densities[j] * (kLike + kUnlike));
                }

                if (aim == DesignAim.CorrectedError)
                {
                    double near = BivariateNormal.Density(h, k, rho), far = BivariateNormal.Density(h, -k, rho);
                    double byH = near * Deviation(h, k) + far * Deviation(h, -k), byK = near * Deviation(k, h) + far * Deviation(k, -h);
                    slope.Add(i, j, near + far, -byH / Scatter, -byK / Scatter);
                }
            }
        }

        Form signal = aim == DesignAim.CorrectedError ? slope : mean;
        double variance = square.Value - mean.Value * mean.Value, above = 0;
        double[] byEdge = new double[cells], byJump = new double[cells];
        for (int i = cells - 1; i >= 0; i--)
        {
            // A jump lifts every weight from its own upwards, and so changes all the jumps of the square above it.
            double squareByJump = 2 * weights[i] * square.ByJump[i] + above;
            above += 2 * jumps[i] * square.ByJump[i];
            byEdge[i] = (square.ByEdge[i] / 2 - mean.Value * mean.ByEdge[i]) / variance - signal.ByEdge[i] / signal.Value;
            byJump[i] = (squareByJump / 2 - mean.Value * mean.ByJump[i]) / variance - signal.ByJump[i] / signal.Value;
        }

        return (variance > 0 && signal.Value > 0 ? Math.Log(Math.Sqrt(variance) / signal.Value) : double.PositiveInfinity, byEdge, byJump);
    }

    private static double[] Jumps(double[] values) => [.. values.Select((value, i) => i == 0 ? value : value - values[i - 1])];

    // P(Y > k) and P(Y < −k), given X = h.
    private (double Like, double Unlike) TailsGiven(double h, double k) => (StandardNormal.UpperTail(Deviation(k, h)), StandardNormal.UpperTail(Deviation(k, -h)));

    private double Deviation(double value, double given) => Math.FusedMultiplyAdd(-rho, given, value) / Scatter;

    /// <summary>2·Σ jumpᵢ·jumpⱼ·Mᵢⱼ for a symmetric M; the 2 counts the negative half of the curve.</summary>
    private sealed class Form(double[] jumps)
    {
        public double Value { get; private set; }

        public double[] ByEdge { get; } = new double[jumps.Length];

        public double[] ByJump { get; } = new double[jumps.Length];

        public void Add(int i, int j, double term, double byFirst, double bySecond)
        {
            double count = i == j ? 2 : 4, product = count * jumps[i] * jumps[j];
            Value += product * term;
            ByEdge[i] += product * byFirst;
            ByEdge[j] += product * bySecond;
            ByJump[i] += count * jumps[j] * term;
            ByJump[j] += count * jumps[i] * term;
        }
    }
}
