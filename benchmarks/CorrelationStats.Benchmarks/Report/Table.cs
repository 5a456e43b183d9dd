namespace CorrelationStats.Benchmarks;

/// <summary>A table of the report. Nothing is measured until a row's cells are asked for.</summary>
internal sealed record Table(string Title, string[] Columns, Row[] Rows)
{
    public Table Only(Options options) => this with { Rows = [.. Rows.Where(row => options.Selects($"{Title} {row.Topic} {row.Work}"))] };
}

/// <summary>The name of some work, and how to find the cells that follow it.</summary>
internal sealed record Row(string Topic, string Work, Func<Gaps, string[]> Cells);
