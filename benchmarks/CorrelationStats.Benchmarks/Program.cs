using System.Globalization;
using BenchmarkDotNet.Running;
using CorrelationStats.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [BenchmarkProcess.Verb, .. var job])
{
    return BenchmarkProcess.Run(job);
}

if (args.Length > 0 && !args.Any(Options.Names.Contains))
{
    if (args is ["--help"])
    {
        Console.WriteLine(Options.Usage);
    }

    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
    return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}

try
{
    return Report.Print(Options.Parse(args));
}
catch (UsageException error)
{
    Console.Error.WriteLine($"{error.Message}\n\n{Options.Usage}");
    return 2;
}
