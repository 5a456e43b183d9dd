using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>
/// The stored form of a curve: a JSON object with <c>thresholds</c>, <c>weights</c> and an optional <c>version</c>.
/// Every release must open the files of all earlier ones.
/// </summary>
internal static class CurveFile
{
    private const int Version = 1;

    // The largest curve, indented and at full precision, takes a quarter of this.
    private const int MaxCharacters = 1 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static CharacteristicCurve Read(Host host, string path) => TextInput.Read(host, path, reader =>
    {
        try
        {
            return Parse(ReadBounded(reader));
        }
        catch (InputException refusal)
        {
            throw new InputException($"{TextInput.Name(path)}: {refusal.Message}", refusal);
        }
    });

    public static void Write(string path, CharacteristicCurve curve)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        ToJson(curve).WriteTo(text);
        AtomicFile.Write(path, text.ToString());
    }

    public static JsonObject ToJson(CharacteristicCurve curve) => new()
    {
        ["version"] = Version,
        ["thresholds"] = new JsonArray([.. curve.Thresholds.Select(ThresholdToJson)]),
        ["weights"] = new JsonArray([.. curve.Weights.Select(weight => (JsonNode)weight)]),
    };

    // JSON has no infinity.
    private static JsonNode ThresholdToJson(double threshold) => threshold switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => (JsonNode)threshold,
    };

    private static ReadOnlyMemory<char> ReadBounded(TextReader reader)
    {
        char[] text = new char[MaxCharacters + 1];
        int length = reader.ReadBlock(text, 0, text.Length);
        if (length > MaxCharacters)
        {
            throw new InputException(Invariant($"a curve file holds at most {MaxCharacters} characters."));
        }

        if (text.AsSpan(0, length).IsWhiteSpace())
        {
            throw new InputException("the file is empty.");
        }

        return text.AsMemory(0, length);
    }

    private static CharacteristicCurve Parse(ReadOnlyMemory<char> text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object)
            {
                throw new InputException("""a curve is an object such as {"thresholds": [0], "weights": [-1, 1]}.""");
            }

            CheckVersion(root);
            return new CharacteristicCurve(List(root, "thresholds"), List(root, "weights"));
        }
        catch (JsonException failure)
        {
            string place = Invariant($"line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}");
            throw new InputException($"not valid JSON at {place}.", failure);
        }
        catch (InvalidOperationException failure)
        {
            // An escape such as \ud800 is noticed only when its string is read.
            throw new InputException($"not valid JSON. {failure.Message}", failure);
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(InputException.Reason(refusal), refusal);
        }
    }

    private static void CheckVersion(JsonElement root)
    {
        if (Member(root, "version") is { ValueKind: not JsonValueKind.Null } version && Number(version) != Version)
        {
            string cure = Number(version) > Version ? " Update corrstats to open it." : "";
            throw new InputException(
                Invariant($"the file has version {version}, but this release reads version {Version}.{cure}"));
        }
    }

    private static double[] List(JsonElement root, string name) => Member(root, name) switch
    {
        null => throw new InputException($"\"{name}\" is missing."),
        { ValueKind: JsonValueKind.Array } list =>
            [.. list.EnumerateArray().Select((item, i) => Number(item) ?? throw NotANumber(name, i, item))],
        _ => throw new InputException($"\"{name}\" must be a list of numbers in square brackets."),
    };

    // JSON has no infinity, so numbers may also be strings.
    private static double? Number(JsonElement item)
    {
        bool isScalar = item.ValueKind is JsonValueKind.Number or JsonValueKind.String;
        return isScalar && Numbers.TryReal(item.ToString(), out double value) ? value : null;
    }

    private static InputException NotANumber(string name, int index, JsonElement item)
    {
        string found = item.ValueKind is JsonValueKind.Array or JsonValueKind.Object ? "nested" : item.GetRawText();
        return new(Invariant($"{name}[{index}] is {found}, but must be a number such as 0.5."));
    }

    /// <summary>The member of this name, whatever its case and the spaces around it; null if there is none.</summary>
    private static JsonElement? Member(JsonElement root, string name)
    {
        return root.EnumerateObject().Where(HasName).ToArray() switch
        {
            [] => null,
            [var only] => only.Value,
            _ => throw new InputException($"\"{name}\" is given more than once."),
        };

        bool HasName(JsonProperty member) => member.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase);
    }
}
