namespace CorrelationStats.Cli;

/// <summary>Bad usage or input. The message is shown to the user as it is, so it names the cause and the cure.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>A library's refusal of an argument, without the parameter name that .NET appends for programmers.</summary>
    public static string Reason(ArgumentException refusal) =>
        refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);
}
