using System.Xml.Linq;

namespace CorrelationStats.Cli;

/// <summary>
/// Sets <c>*italics*</c>, <c>~subscripts~</c> and <c>^superscripts^</c> in SVG text.
/// OxyPlot has no italics, and places its scripts by guessing the widths of the reader's font.
/// </summary>
internal static class Typesetter
{
    // In units of the font size.
    private const double ScriptSize = 0.72, Subscript = 0.25, Superscript = -0.38;

    private static readonly char[] Marks = ['*', '~', '^'];

    public static void Set(XElement text)
    {
        double size = (double)text.Attribute("font-size")!, shift = 0, baseline = 0;
        bool italic = false;
        string markup = text.Value;
        text.RemoveNodes();
        text.SetAttributeValue(XNamespace.Xml + "space", "preserve");
        int at = 0;
        foreach (string run in markup.Split(Marks))
        {
            if (run.Length > 0)
            {
                text.Add(new XElement(
                    text.Name.Namespace + "tspan",
                    italic ? new XAttribute("font-style", "italic") : null,
                    shift != 0 ? new XAttribute("font-size", Math.Round(ScriptSize * size, 2)) : null,
                    shift != baseline ? new XAttribute("dy", Math.Round((shift - baseline) * size, 2)) : null,
                    run));
                baseline = shift;
            }

            at += run.Length;
            char mark = markup.ElementAtOrDefault(at++);
            italic ^= mark == '*';
            shift = mark == '*' ? shift : shift != 0 ? 0 : mark == '~' ? Subscript : Superscript;
        }
    }
}
