namespace CorrelationStats.Cli;

/// <summary>The figure of <c>spectrum --plot</c>: four panels for each pair, or one for each stream.</summary>
internal static class SpectrumFigure
{
    // Eight rows, and about 2 MB at the most channels. More are too small to read on a screen.
    private const int MostPanels = 32;

    private const int PanelsOfPair = 4;

    /// <summary>How many of the spectra one figure takes, unless all are asked for.</summary>
    public static int Room(NamedSpectra[] all) => all[0].IsPair ? MostPanels / PanelsOfPair : MostPanels;

    public static Figure Of(NamedSpectra[] all)
    {
        Panel[] panels = [.. all.SelectMany(spectra => new SpectrumPanels(spectra).All())];

        // One pair makes a square, and each of several pairs a row.
        int columns = panels.Length <= PanelsOfPair ? Math.Min(panels.Length, 2) : PanelsOfPair;
        string names = string.Join("; ", all.Select(spectra => spectra.Name));
        return new($"Spectra of {names}, before and after correction for quantization", panels) { Columns = columns };
    }
}
