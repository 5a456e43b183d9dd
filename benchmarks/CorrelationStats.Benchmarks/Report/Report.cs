using System.Runtime.InteropServices;
using System.Text;

namespace CorrelationStats.Benchmarks;

/// <summary>Measures the chosen rows, and prints the tables on standard output and the progress on standard error.</summary>
internal static class Report
{
    public static int Print(Options options)
    {
        using var workspace = new Workspace();
        var suite = new Suite(options, workspace);
        var tool = new ToolRuns(options, workspace);
        Table[] tables = [TargetTable.Create(suite, new Peers(options, workspace), tool), WidthTable.Create(suite), GrowthTable.Create(suite, tool)];
        tables = [.. tables.Select(table => table.Only(options)).Where(table => table.Rows.Length > 0)];
        if (tables.Length == 0)
        {
            throw new UsageException($"No row matches all of: {string.Join(", ", options.Words)}.");
        }

        var gaps = new Gaps();
        var page = new StringBuilder().AppendLine(Hardware(options));
        int done = 0, total = tables.Sum(table => table.Rows.Length);
        foreach (Table table in tables)
        {
            page.AppendLine().AppendLine("### " + table.Title).AppendLine();
            page.AppendLine(Line(table.Columns)).AppendLine("|" + string.Concat(table.Columns.Select(_ => "---|")));
            foreach (Row row in table.Rows)
            {
                string line = Line([row.Work, .. row.Cells(gaps)]);
                Console.Error.WriteLine($"{++done}/{total} {line}");
                page.AppendLine(line);
            }
        }

        Console.Error.WriteLine();
        Console.Write(page.Append(gaps.Notes));
        return gaps.AnyFailed ? 1 : 0;
    }

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Hardware(Options options) =>
        $"{Processor()}, {Environment.ProcessorCount} logical cores, {BenchmarkProcess.Width}-bit vectors; {RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}."
        + (options.Tool is null ? "" : $" The tool is {Path.GetFileName(options.Tool)}, given by --tool.")
        + (options.Dry ? " **A dry run: the figures mean nothing.**" : "");

    // A virtual machine's name for its processor may leave out the generation, which the family and model give.
    private static string Processor()
    {
        ILookup<string, string> fields = (File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [])
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)).ToLookup(parts => parts[0], parts => parts[^1]);
        string name = fields["model name"].FirstOrDefault() ?? $"{RuntimeInformation.ProcessArchitecture} processor";
        return fields.Contains("cpu family") ? $"{name} (family {fields["cpu family"].First()}, model {fields["model"].FirstOrDefault()})" : name;
    }
}
