namespace CorrelationStats.Cli.Tests;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+x", "'+x")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-inf", "'-inf")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("\rx", "\"'\rx\"")]
    [InlineData(" =1", "\"' =1\"")]
    [InlineData("-1\n=2", "\"'-1\n=2\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"a\"", "\"say \"\"a\"\"\"")]
    [InlineData("-1.5e-3", "-1.5e-3")]
    [InlineData("+.5", "+.5")]
    [InlineData("-1,5", "\"-1,5\"")]
    [InlineData("a-b", "a-b")]
    public void TextStaysTextAndNumbersStayNumbers(string field, string written)
    {
        using var output = new StringWriter();
        new CsvWriter(output).Text(field);
        output.ToString().Should().Be(written);
    }
}
