namespace CorrelationStats.Cli.Tests;

public sealed class CsvReaderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1 << 16)]
    public void QuotedFieldsComeBackHoweverTheTextArrives(int piece)
    {
        var random = new Random(piece);
        string[] lineEnds = ["\n", "\r", "\r\n"];
        string[][] rows = [.. Enumerable.Range(0, 300).Select(_ => new[] { Field(), "x", Field() })];
        string text = string.Concat(rows.Select(row => $"{Quote(row[0])},x,{Quote(row[2])}{lineEnds[random.Next(3)]}"));

        ReadAll(text, piece).Select(row => row.Fields).Should().Equal(rows, (found, wanted) => found.SequenceEqual(wanted));

        string Field() => new(random.GetItems<char>("a ,;\"\r\né", random.Next(8)));

        static string Quote(string field) => $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    [Fact]
    public void LinesAreCountedThroughQuotesAndBlanks() => ReadAll("a\r\n\r\n\"b\r\nc\"\rd", piece: 1).Select(row => row.Line).Should().Equal(1, 3, 5);

    [Fact]
    public void QuotesThatDoNotEncloseAFieldAreText() => ReadAll("12\" dish,\"Big\" Ear")[0].Fields.Should().Equal("12\" dish", "\"Big\" Ear");

    [Fact]
    public void AStrayQuoteDoesNotSwallowRows() =>
        FluentActions.Invoking(() => ReadAll("0,\"a\n1,b\n2,\"c\"\n")).Should().Throw<InputException>().WithMessage("*line 1, field 2*not closed*");

    [Fact]
    public void TheLimitIsOneMegabyte()
    {
        string longest = new('x', 1 << 20);
        ReadAll($"a\r\n{longest}\r\nb").Should().HaveCount(3);
        FluentActions.Invoking(() => ReadAll($"a\n{longest}x\nb")).Should().Throw<InputException>().WithMessage("*line 2*1 MB*");
    }

    [Theory]
    [InlineData("x")]
    [InlineData("\"\n")]
    public void AnEndlessRowIsRefusedWithoutBeingReadToItsEnd(string start)
    {
        using var source = new StringReader(start + new string('x', 3 << 20));
        FluentActions.Invoking(() => new CsvReader(source, "file").Read(new CsvRow())).Should().Throw<InputException>().WithMessage("*1 MB*");
        source.ReadToEnd().Length.Should().BeGreaterThan(1 << 20);
    }

    private static List<(long Line, string[] Fields)> ReadAll(string text, int piece = int.MaxValue)
    {
        using var source = new Trickle(text, piece);
        (var reader, var row) = (new CsvReader(source, "file"), new CsvRow());
        List<(long, string[])> rows = [];
        while (reader.Read(row))
        {
            rows.Add((row.Line, row.ToArray()));
            reader.LookAhead(() => reader.TryRead(row));
        }

        return rows;
    }

    private sealed class Trickle(string text, int piece) : StringReader(text)
    {
        public override int Read(char[] buffer, int index, int count) => base.Read(buffer, index, Math.Min(count, piece));
    }
}
