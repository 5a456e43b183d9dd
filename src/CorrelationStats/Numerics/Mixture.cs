namespace CorrelationStats;

/// <summary>Adds up the cumulants of a mixture of distributions, given the mean of the whole.</summary>
/// <remarks>It sums central moments, in which little cancels, and turns them into cumulants at the end.</remarks>
internal struct Mixture(double mean)
{
    private double _secondMoment;
    private double _thirdMoment;
    private double _fourthMoment;

    /// <summary>The cumulants, once the probabilities added come to 1: κ₂ = μ₂, κ₃ = μ₃ and κ₄ = μ₄ − 3μ₂².</summary>
    public readonly Cumulants Cumulants =>
        new(mean, _secondMoment, _thirdMoment, _fourthMoment - 3 * _secondMoment * _secondMoment);

    /// <summary>Adds a single value.</summary>
    public void Add(double probability, double value)
    {
        double offset = Sums.DifferenceBeyondRounding(value, mean);
        double weightedSquare = probability * offset * offset;
        _secondMoment += weightedSquare;
        _thirdMoment += weightedSquare * offset;
        _fourthMoment += weightedSquare * offset * offset;
    }

    /// <summary>Adds a distribution, whose moments the binomial theorem moves to the mean of the whole.</summary>
    public void Add(double probability, Cumulants part)
    {
        double offset = Sums.DifferenceBeyondRounding(part.Mean, mean);
        double square = offset * offset;
        double variance = part.Variance;
        _secondMoment += probability * (square + variance);
        _thirdMoment += probability * (offset * (square + 3 * variance) + part.Third);
        _fourthMoment += probability
            * (square * (square + 6 * variance) + 4 * offset * part.Third + part.Fourth + 3 * variance * variance);
    }
}
