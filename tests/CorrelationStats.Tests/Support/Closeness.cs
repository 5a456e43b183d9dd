namespace CorrelationStats.Tests;

internal static class Closeness
{
    /// <summary>Passes within the larger of the relative and the absolute tolerance.</summary>
    public static void ShouldBeNear(this double actual, double expected, double relative, double absolute = 0, string because = "")
    {
        // An assertion costs far more than the comparison, so only what is not plainly near goes to it.
        double tolerance = Math.Max(relative * Math.Abs(expected), absolute);
        if (!(Math.Abs(actual - expected) <= tolerance && double.IsFinite(tolerance)))
        {
            actual.Should().BeApproximately(expected, tolerance, because);
        }
    }
}
