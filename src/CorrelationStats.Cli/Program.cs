using System.Runtime.InteropServices;
using CorrelationStats.Cli;

// On a known terminal, .NET starts the output with a control sequence. mpirun poses as a terminal,
// and would pass it on to logs and JSON.
Environment.SetEnvironmentVariable("TERM", null);

var cancellation = new CancellationTokenSource();
int signalCode = ExitCode.Interrupted;
var host = Host.OfProcess(cancellation.Token);
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Stop(ExitCode.Interrupted));
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Stop(ExitCode.Terminated));

int code = Tool.Run(args, host);
return code == ExitCode.Interrupted ? signalCode : code;

// The command gets a moment to tidy up and return. If it is blocked, the signal then ends the process as usual.
void Stop(int exitCode)
{
    signalCode = exitCode;
    cancellation.Cancel();
    Thread.Sleep(TimeSpan.FromSeconds(1));
}
