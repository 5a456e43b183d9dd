namespace CorrelationStats.Cli;

/// <summary>Bad usage or input. The user sees the message as it is, so it names the cause and the cure.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The message of a library's argument error, without the parameter name that .NET appends.</summary>
    public static string Reason(ArgumentException refusal) =>
        refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);
}
