using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>The option <c>--rho</c> of a command that takes only a real ρ.</summary>
internal sealed class RhoOption : Option<string>
{
    public RhoOption()
        : base("--rho")
    {
        HelpName = "R";
        Description = "Normalized covariance of the inputs, from -1 to 1.";
        Required = true;
    }

    public double Read(ParseResult arguments)
    {
        string text = arguments.GetRequiredValue(this);
        return Numbers.TryReal(text, out double rho) && Math.Abs(rho) <= 1
            ? rho
            : throw new InputException($"{Name} is '{text}', but must be a number from -1 to 1, such as 0.5.");
    }
}
