using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>The pair <c>--curve</c> and <c>--curve-y</c>.</summary>
internal sealed class CurveOptions
{
    public Option<string> X { get; } = new("--curve")
    {
        HelpName = "C",
        Required = true,
        Description = $"The quantizer: {CurveSyntax.Choices}.",
    };

    public Option<string> Y { get; } = CommonOptions.Text("--curve-y", "C", "A different curve for the second input.");

    public CurveChoice Read(ParseResult arguments, Host host)
    {
        NamedCurve x = CurveSyntax.Parse(X.Name, arguments.GetRequiredValue(X), host);
        if (arguments.GetValue(Y) is not { } text || text == x.Text)
        {
            return new(x, x, x.Correlator);
        }

        NamedCurve y = CurveSyntax.Parse(Y.Name, text, host);
        return new(x, y, Correlator.Quantized(CurveOf(x), CurveOf(y)));
    }

    private CharacteristicCurve CurveOf(NamedCurve named) => named.Curve ?? throw new InputException(
        $"'{named.Text}' describes both inputs, so it cannot be paired with another curve by {Y.Name}.");
}

/// <summary>The curves of the two inputs, and the correlator that they make.</summary>
internal sealed record CurveChoice(NamedCurve X, NamedCurve Y, Correlator Correlator)
{
    public override string ToString() => X == Y ? X.Text : $"{X.Text} by {Y.Text}";
}
