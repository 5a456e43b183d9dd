using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>The options that describe the two inputs: their curves, and the σ that each is driven at.</summary>
internal sealed class CurveOptions
{
    private readonly Option<string> _sigma = CommonOptions.Text(
        "--sigma",
        "S",
        "The standard deviation of the inputs (of one part, if complex) in the units of the thresholds: "
        + $"steps for {string.Join(", ", CurveSyntax.PresetsInSteps)}. Without it, 1.");

    private readonly Option<string> _sigmaY = CommonOptions.Text(
        "--sigma-y", "S", "A different standard deviation for the second input.");

    public Option<string> X { get; } = new("--curve")
    {
        HelpName = "C",
        Required = true,
        Description = $"The quantizer: {CurveSyntax.Choices}.",
    };

    public Option<string> Y { get; } = CommonOptions.Text("--curve-y", "C", "A different curve for the second input.");

    public Option[] All => [X, Y, _sigma, _sigmaY];

    public CurveChoice Read(ParseResult arguments, Host host)
    {
        CurveChoice curves = ReadCurves(arguments, host);
        double? sigmaX = ReadSigma(_sigma, arguments);
        double? sigmaY = ReadSigma(_sigmaY, arguments) ?? sigmaX;
        if (sigmaY is null)
        {
            return curves;
        }

        if (!curves.Correlator.IsQuantized)
        {
            string option = sigmaX is null ? _sigmaY.Name : _sigma.Name;
            throw new InputException($"{option} is in the units of the thresholds, but '{curves}' has none.");
        }

        NamedCurve x = AtSigma(curves.X, sigmaX);
        if (curves.X == curves.Y && sigmaX == sigmaY)
        {
            return new(x, x, x.Correlator);
        }

        return new(x, AtSigma(curves.Y, sigmaY), ForInputs(curves.Correlator, sigmaX ?? 1, sigmaY.Value));
    }

    private static double? ReadSigma(Option<string> option, ParseResult arguments)
    {
        if (arguments.GetValue(option) is not { } text)
        {
            return null;
        }

        return Numbers.TryReal(text, out double sigma) && sigma > 0 && double.IsFinite(sigma)
            ? sigma
            : throw new InputException($"{option.Name} is '{text}', but must be a number above 0, such as 2.5.");
    }

    private static NamedCurve AtSigma(NamedCurve named, double? given)
    {
        if (given is not { } sigma)
        {
            return named;
        }

        Correlator correlator = ForInputs(named.Correlator, sigma, sigma);
        return named with { Correlator = correlator, Curve = named.Curve is null ? null : correlator.X, Sigma = sigma };
    }

    /// <summary>A quantized correlator with the thresholds of each input divided by its σ.</summary>
    private static Correlator ForInputs(Correlator correlator, double sigmaX, double sigmaY)
    {
        CharacteristicCurve x = correlator.X!.ForInput(sigmaX);
        CharacteristicCurve y = correlator.Y!.ForInput(sigmaY);
        if (!correlator.HasProductTable)
        {
            return x.Equals(y) ? Correlator.Quantized(x) : Correlator.Quantized(x, y);
        }

        double[,] products = new double[x.Levels, y.Levels];
        for (int row = 0; row < x.Levels; row++)
        {
            for (int column = 0; column < y.Levels; column++)
            {
                products[row, column] = correlator.Product(row, column);
            }
        }

        return Correlator.FromProductTable(x.Thresholds.AsSpan(), y.Thresholds.AsSpan(), products);
    }

    private CurveChoice ReadCurves(ParseResult arguments, Host host)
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
