namespace CorrelationStats.Cli;

/// <summary>Reads the value of <c>--curve</c>.</summary>
/// <remarks>A name wins over a file of that name: <c>two</c> is the curve, and <c>./two</c> the file.</remarks>
internal static class CurveSyntax
{
    private static readonly string[] Forms =
        ["two", "three:0.612", "four:1,3", "uniform:16,0.3352", "reduced:1,3", "unquantized"];

    /// <summary>The presets whose thresholds are in steps of the sampler. The others' are in units of σ.</summary>
    public static IReadOnlyList<string> PresetsInSteps { get; } = ["mwa", "chime", "meerkat"];

    public static string Choices =>
        $"{string.Join(", ", Forms)}, a preset ({string.Join(", ", CharacteristicCurve.PresetNames)}) or a JSON file";

    public static NamedCurve Parse(string option, string text, Host host)
    {
        string[] parts = text.Split(':', 2);
        string kind = parts[0].Trim().ToLowerInvariant();
        string[] values = parts.Length == 2 ? parts[1].Split(',') : [];
        try
        {
            return (kind, values) switch
            {
                ("two", []) => OnBothInputs(CharacteristicCurve.TwoLevel),
                ("three", [var threshold]) => OnBothInputs(CharacteristicCurve.ThreeLevel(Real(threshold))),
                ("four", [var threshold, var weight]) =>
                    OnBothInputs(CharacteristicCurve.FourLevel(Real(threshold), Real(weight))),
                ("uniform", [var levels, var step]) =>
                    OnBothInputs(CharacteristicCurve.Uniform(Levels(levels), Real(step))),
                ("reduced", [var threshold, var weight]) =>
                    new(text, Correlator.ReducedFourLevel(Real(threshold), Real(weight))),
                ("unquantized", []) => new(text, Correlator.Unquantized),
                (_, []) when CharacteristicCurve.PresetNames.Contains(kind) =>
                    OnBothInputs(CharacteristicCurve.Preset(kind)) with { IsInSteps = PresetsInSteps.Contains(kind) },
                _ when Array.Find(Forms, form => form.Split(':')[0] == kind) is { } form =>
                    throw new InputException($"{option} is '{text}', but must have the form {form}."),
                _ when text == "-" || (text.Length > 0 && Path.Exists(host.Resolve(text))) =>
                    OnBothInputs(CurveFile.Read(host, text)),
                _ => throw new InputException(
                    $"{option} is '{text}', which is neither a curve nor an existing file. Give {Choices}."),
            };
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"{option} {text}: {InputException.Reason(refusal)}", refusal);
        }

        NamedCurve OnBothInputs(CharacteristicCurve curve) => new(text, Correlator.Quantized(curve), curve);

        double Real(string value) => Numbers.Real($"{option} {text}: a value", value);

        int Levels(string value) => Numbers.Whole($"{option} {text}: the number of levels", value, least: 0);
    }
}
