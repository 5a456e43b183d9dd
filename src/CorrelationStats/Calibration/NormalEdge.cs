namespace CorrelationStats;

/// <summary>A threshold on a standard normal input, with the density and the tail there.</summary>
/// <remarks>Two neighbouring levels share an edge, so a pass over the levels needs one exponential for each.</remarks>
internal readonly struct NormalEdge
{
    // Beyond this many σ a level's probability is taken relative to the density, so that it cannot underflow.
    private const double FarTail = 8;

    // A difference of two tails that keeps this fraction of their sum has thirteen digits left.
    // Narrower levels take the slower route that loses none. Those of a well-driven 8-bit sampler do not need it.
    private const double SmallestDifference = 1e-3;

    private readonly double _density;

    // The smaller of the two probabilities on either side.
    private readonly double _tail;

    public NormalEdge(double position)
    {
        Position = position;
        _density = StandardNormal.Density(position);
        _tail = _density > 0 ? _density * MillsRatio.At(Math.Abs(position)) : 0;
    }

    /// <summary>In units of σ from the mean; may be infinite.</summary>
    public double Position { get; }

    /// <summary>P = Φ(high) − Φ(low), the probability of the level between two edges.</summary>
    public static double ProbabilityBetween(in NormalEdge low, in NormalEdge high)
    {
        double bothTails = low._tail + high._tail;
        bool holdsMean = low.Position < 0 && high.Position > 0;
        double difference = holdsMean ? 1 - bothTails : Math.Abs(low._tail - high._tail);
        return difference >= SmallestDifference * bothTails
            ? difference
            : StandardNormal.Probability(low.Position, high.Position);
    }

    /// <summary>φ(low)/P and φ(high)/P, which stay finite however far out the level lies.</summary>
    public static (double Low, double High) DensitiesOverProbability(in NormalEdge low, in NormalEdge high)
    {
        if (low.Position > FarTail)
        {
            return InFarTail(low.Position, high.Position);
        }

        if (high.Position < -FarTail)
        {
            (double near, double far) = InFarTail(-high.Position, -low.Position);
            return (far, near);
        }

        double probability = ProbabilityBetween(low, high);
        return (low._density / probability, high._density / probability);
    }

    // With Mills' ratio M, P = φ(near)·M(near) − φ(far)·M(far), from which φ(near) divides out.
    private static (double Near, double Far) InFarTail(double near, double far)
    {
        double densityRatio = Math.Exp(-0.5 * (far - near) * (far + near));
        double scaledProbability = MillsRatio.At(near) - densityRatio * MillsRatio.At(far);
        return (1 / scaledProbability, densityRatio / scaledProbability);
    }
}
