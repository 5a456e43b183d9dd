using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

// Values are read here, not by System.CommandLine, whose numbers follow the locale and whose errors name .NET types.

/// <summary>An option that takes a whole number.</summary>
internal sealed class CountOption<T> : Option<string>
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly T _least;

    public CountOption(string name, string placeholder, string description, T least, T? usual = null)
        : base(name)
    {
        (HelpName, Description, _least) = (placeholder, description, least);
        if (usual is not null)
        {
            DefaultValueFactory = _ => Invariant($"{usual}");
        }
    }

    /// <summary>The value of an option that is required or has a default.</summary>
    public T Read(ParseResult arguments) => Numbers.Whole(Name, arguments.GetRequiredValue(this), _least);

    public T? ReadIfGiven(ParseResult arguments) => arguments.GetValue(this) is null ? null : Read(arguments);
}

internal sealed class RhoOption : Option<string>
{
    public RhoOption()
        : base("--rho") => (HelpName, Description, Required) = ("R", "Normalized covariance of the inputs, from -1 to 1.", true);

    public double Read(ParseResult arguments)
    {
        string text = arguments.GetRequiredValue(this);
        return Numbers.TryReal(text, out double rho) && Math.Abs(rho) <= 1
            ? rho
            : throw new InputException($"{Name} is '{text}', but must be a number from -1 to 1, such as 0.5.");
    }
}

/// <summary>The pair <c>--curve</c> and <c>--curve-y</c>.</summary>
internal sealed class CurveOptions
{
    public Option<string> X { get; } = new("--curve") { HelpName = "C", Required = true, Description = $"The quantizer: {CurveSyntax.Choices}." };

    public Option<string> Y { get; } = new("--curve-y") { HelpName = "C", Description = "A different curve for the second input." };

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

    private CharacteristicCurve CurveOf(NamedCurve named) =>
        named.Curve ?? throw new InputException($"'{named.Text}' describes both inputs, so it cannot be paired with another curve by {Y.Name}.");
}

/// <summary>The curves of the two inputs, and the correlator that they make.</summary>
internal sealed record CurveChoice(NamedCurve X, NamedCurve Y, Correlator Correlator)
{
    public override string ToString() => X == Y ? X.Text : $"{X.Text} by {Y.Text}";
}

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print JSON at full precision instead of a table." };

    public static Option<bool> Real() => new("--real") { Description = "Samples are real, not complex." };

    public static CountOption<long> Samples(long? usual = null) => new("--samples", "N", "Samples in one correlation.", least: 1, usual);
}
