namespace CorrelationStats.Tests;

internal static class Closeness
{
    /// <summary>Passes within the larger of the relative and the absolute tolerance.</summary>
    public static void ShouldBeNear(this double actual, double expected, double relative, double absolute = 0, string because = "") =>
        actual.Should().BeApproximately(expected, Math.Max(relative * Math.Abs(expected), absolute), because);
}
