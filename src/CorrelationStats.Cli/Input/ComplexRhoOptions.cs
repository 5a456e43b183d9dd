using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The pair <c>--rho</c> and <c>--phase</c>: a ρ by its parts, or by its amplitude and phase.</summary>
internal sealed class ComplexRhoOptions
{
    // A point of the unit circle, written out in decimals, can round this far outside it.
    private const double Rounding = 5e-16;

    public Option<string> Rho { get; } = new("--rho")
    {
        HelpName = "R",
        Description = "Normalized covariance of the inputs: from -1 to 1, or complex, as in 0.3+0.4i. "
            + "Required, unless --spectra gives the cross-spectrum.",
    };

    public Option<string> Phase { get; } =
        CommonOptions.Text("--phase", "DEGREES", "Turns a real --rho by this phase; multiples of 90 are exact.");

    /// <summary>The number of this amplitude and phase, exact at multiples of 90°.</summary>
    public static Complex Polar(double amplitude, double degrees)
    {
        double halfTurns = degrees % 360 / 180;

        // Adding zero turns -0 into 0.
        return new(amplitude * double.CosPi(halfTurns) + 0.0, amplitude * double.SinPi(halfTurns) + 0.0);
    }

    public Complex Read(ParseResult arguments, bool realSamples)
    {
        string text = arguments.GetValue(Rho) ?? throw new InputException(
            $"Option '{Rho.Name}' is required. See corrstats {arguments.CommandResult.Command.Name} --help.");
        if (!Numbers.TryComplex(text, out Complex rho) || !IsInUnitDisc(rho))
        {
            throw new InputException($"{Rho.Name} is '{text}', but must be a number from -1 to 1, such as 0.5, "
                + "or of magnitude at most 1, such as 0.3+0.4i.");
        }

        if (arguments.GetValue(Phase) is { } phase)
        {
            if (rho.Imaginary != 0)
            {
                throw new InputException(
                    $"{Rho.Name} is '{text}', which has a phase already, so it cannot go with {Phase.Name}.");
            }

            rho = Polar(rho.Real, ReadDegrees(phase));
        }

        if (realSamples && rho.Imaginary != 0)
        {
            throw new InputException(
                $"real samples have no phase, so --real cannot go with rho = {Table.Number(rho)}.");
        }

        return rho;
    }

    private static bool IsInUnitDisc(Complex rho) =>
        rho.Magnitude <= 1 + Rounding && Math.Abs(rho.Real) <= 1 && Math.Abs(rho.Imaginary) <= 1;

    private double ReadDegrees(string text) => Numbers.TryReal(text, out double degrees) && double.IsFinite(degrees)
        ? degrees
        : throw new InputException($"{Phase.Name} is '{text}', but must be a finite number of degrees, such as 45.");
}
