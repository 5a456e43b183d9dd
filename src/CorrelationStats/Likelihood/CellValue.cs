namespace CorrelationStats;

/// <summary>The probability p = Scale·exp(−Exponent) of one cell, which cannot underflow, and its score d ln p/dz at z = atanh ρ.</summary>
internal readonly record struct CellValue(double Scale, double Exponent, double Score)
{
    public double Probability => Exponent == 0 ? Scale : Scale * Math.Exp(-Exponent);

    public double LogProbability => Math.Log(Scale) - Exponent;
}
