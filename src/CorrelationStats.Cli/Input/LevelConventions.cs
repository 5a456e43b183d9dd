using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>The words that <c>--weights</c> takes in place of 16 or 256 numbers.</summary>
internal static class LevelConventions
{
    private const string Integers = "integers";
    private const string HalfIntegers = "half-integers";

    public static LevelConvention? Named(string? word) => word switch
    {
        Integers => LevelConvention.Integers,
        HalfIntegers => LevelConvention.HalfIntegers,
        _ => null,
    };

    /// <summary>The word for the convention that a stream was not read with.</summary>
    public static string OtherThan(StreamReport stream) =>
        double.IsInteger(stream.Weights[0]) ? HalfIntegers : Integers;
}
