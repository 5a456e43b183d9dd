using System.Xml.Linq;

namespace CorrelationStats.Cli;

/// <summary>
/// Sets <c>*italics*</c>, <c>~subscripts~</c> and <c>^superscripts^</c> in SVG text.
/// OxyPlot has no italics, and places its scripts by guessing the widths of the reader's font.
/// </summary>
internal static class Typesetter
{
    // In units of the font size. In SVG, y grows downwards.
    private const double ScriptSize = 0.72;
    private const double SubscriptShift = 0.25;
    private const double SuperscriptShift = -0.38;

    private static readonly char[] Marks = ['*', '~', '^'];

    /// <summary>Replaces the markup in a <c>text</c> element by one <c>tspan</c> for each run between marks.</summary>
    public static void Set(XElement text)
    {
        double fontSize = (double)text.Attribute("font-size")!;
        string markup = text.Value;
        text.RemoveNodes();
        text.SetAttributeValue(XNamespace.Xml + "space", "preserve");

        bool italic = false;
        double shift = 0;
        double previousShift = 0;
        int position = 0;
        foreach (string run in markup.Split(Marks))
        {
            if (run.Length > 0)
            {
                // The attribute dy moves the baseline from where the previous run left it.
                double move = Math.Round((shift - previousShift) * fontSize, 2);
                text.Add(new XElement(
                    text.Name.Namespace + "tspan",
                    italic ? new XAttribute("font-style", "italic") : null,
                    shift != 0 ? new XAttribute("font-size", Math.Round(ScriptSize * fontSize, 2)) : null,
                    shift != previousShift ? new XAttribute("dy", move) : null,
                    run));
                previousShift = shift;
            }

            char mark = markup.ElementAtOrDefault(position + run.Length);
            position += run.Length + 1;
            if (mark == '*')
            {
                italic = !italic;
            }
            else if (shift != 0)
            {
                shift = 0;
            }
            else
            {
                shift = mark == '~' ? SubscriptShift : SuperscriptShift;
            }
        }
    }
}
