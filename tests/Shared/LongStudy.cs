namespace CorrelationStats.Testing;

/// <summary>The switch between the quick form of a statistical study, which CI runs, and the full one.</summary>
internal static class LongStudy
{
    public static bool IsOn { get; } = Environment.GetEnvironmentVariable("CORRSTATS_LONG") == "1";

    /// <summary>The size or the cases of a study.</summary>
    public static T Choose<T>(T quick, T full) => IsOn ? full : quick;
}
