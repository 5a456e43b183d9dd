namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>
    /// The smallest ρ in (0, 1) at which the SNR rises above that of the unquantized correlator; null if it never does.
    /// </summary>
    /// <remarks>
    /// This is where the SNR ratio of Gwinn (2004), eq. 46, passes 1. It is the same for real and complex samples. The
    /// search steps by 1/64 in ρ, and by less near 1, so it can miss a narrower excursion above 1. A product table of
    /// about 200 levels a side or more can take over a second.
    /// </remarks>
    public double? SnrCrossing()
    {
        // The ratio is infinite where there is no noise, and the root finder needs finite values.
        const double LargestRatio = 2;

        if (!IsQuantized)
        {
            return null;
        }

        double previous = 0;
        foreach (double rho in CrossingSearchPoints())
        {
            if (RatioAboveOne(rho) > 0)
            {
                return Root.Find(RatioAboveOne, previous, rho);
            }

            previous = rho;
        }

        return null;

        double RatioAboveOne(double rho) => Math.Min(RealSampleStatistics(rho, 1).SnrRatio, LargestRatio) - 1;
    }

    // Even steps up to 63/64. Near 1 the ratio changes on the scale of 1 − ρ, so from there on that distance is halved.
    private static IEnumerable<double> CrossingSearchPoints()
    {
        const int EvenSteps = 64;

        // Enough to use up the digits of a double: the last point rounds to 1.
        const int Halvings = 48;

        for (int i = 1; i < EvenSteps; i++)
        {
            yield return (double)i / EvenSteps;
        }

        for (int halvings = 1; halvings <= Halvings; halvings++)
        {
            yield return 1 - Math.ScaleB(1.0 / EvenSteps, -halvings);
        }
    }
}
