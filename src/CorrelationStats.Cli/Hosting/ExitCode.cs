namespace CorrelationStats.Cli;

/// <summary>What the process returns. A code past 128 is the one a shell gives for the matching signal.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int FailedValidation = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
    public const int ClosedPipe = 141;
    public const int Terminated = 143;
}
