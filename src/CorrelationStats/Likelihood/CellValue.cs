namespace CorrelationStats;

/// <summary>The probability p that a pair of samples falls in one cell, and how p changes with ρ.</summary>
/// <remarks>p is held as Scale·exp(−Exponent), so that ln p is known even where p itself would underflow.</remarks>
/// <param name="Scale">The factor in front of the exponential.</param>
/// <param name="Exponent">The part of −ln p that is kept apart; 0 where there is no need.</param>
/// <param name="Score">d ln p/dz, where z = atanh ρ.</param>
internal readonly record struct CellValue(double Scale, double Exponent, double Score)
{
    public double Probability => Exponent == 0 ? Scale : Scale * Math.Exp(-Exponent);

    public double LogProbability => Math.Log(Scale) - Exponent;
}
