using System.CommandLine;
using System.CommandLine.Help;

namespace CorrelationStats.Cli;

/// <summary>Chooses the command, runs it, and turns each kind of failure into one line and an exit code.</summary>
internal static class Tool
{
    private const int BrokenPipe = 32; // EPIPE, on Linux and macOS alike

    /// <summary>Every command, in the order of <c>--help</c>.</summary>
    public static ToolCommand[] Commands() =>
    [
        new PaperCommand(),
        new PredictCommand(),
        new SimulateCommand(),
        new MergeCommand(),
        new CorrectCommand(),
        new ThresholdCommand(),
        new DesignCommand(),
        new AnalyzeCommand(),
        new SpectrumCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Host host)
    {
        try
        {
            int code = Dispatch(arguments, host);
            host.Output.Flush();
            return code;
        }
        catch (OperationCanceledException)
        {
            host.Tell("interrupted");
            return ExitCode.Interrupted;
        }
        catch (IOException failure) when (failure.HResult == BrokenPipe)
        {
            return ExitCode.ClosedPipe;
        }
        catch (ArgumentException refusal)
        {
            host.Tell(InputException.Reason(refusal));
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            host.Tell(failure.Message);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (IsOutOfMemory(failure))
        {
            host.Tell("out of memory. Ask for less at once, such as fewer kept realizations or pairs, "
                + "or give the job more memory.");
            return ExitCode.BadInput;
        }
    }

    // A worker thread's or a type initializer's failure arrives wrapped in another.
    private static bool IsOutOfMemory(Exception? failure) =>
        failure is not null && (failure is OutOfMemoryException || IsOutOfMemory(failure.InnerException));

    private static int Dispatch(IReadOnlyList<string> arguments, Host host)
    {
        ToolCommand[] commands = Commands();
        var root = new Command("corrstats", "Statistics of the correlation of quantized noise.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (ToolCommand command in commands)
        {
            root.Add(command);
        }

        // Without response files, a path may start with '@'.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var chosen = parsed.CommandResult.Command as ToolCommand;
        if (chosen is not null && parsed.Action is not HelpAction)
        {
            ForgottenValue.Refuse(chosen, arguments);
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException(UsageError(parsed, chosen, commands));
        }

        if (chosen is not null && parsed.Action is null)
        {
            return chosen.Run(parsed, host);
        }

        // What is left is --help or --version, which the parser answers itself.
        int code = parsed.Invoke(new InvocationConfiguration
        {
            Output = host.Output,
            Error = host.Error,
            EnableDefaultExceptionHandler = false,
        });
        if (parsed.Action is HelpAction)
        {
            host.Output.WriteLine("Examples:");
            foreach (string example in chosen?.Examples ?? commands.Select(command => command.Examples[0]))
            {
                host.Output.WriteLine($"  {example}");
            }
        }

        return code;
    }

    private static string UsageError(ParseResult parsed, ToolCommand? chosen, ToolCommand[] commands)
    {
        // A mistyped option also makes a required one go missing; the typing is the cause.
        string? stray = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        if (chosen is null)
        {
            string cause = stray is null ? "no command was given" : $"'{stray}' is not a command";
            string names = string.Join(", ", commands.Select(command => command.Name));
            return $"{cause}. Choose from {names}, or see corrstats --help.";
        }

        string problem = stray is null ? parsed.Errors[0].Message : $"{chosen.Name} does not take '{stray}'.";
        return $"{problem} See corrstats {chosen.Name} --help.";
    }
}
