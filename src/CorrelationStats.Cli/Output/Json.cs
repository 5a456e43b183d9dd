using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>Prints results as JSON: full precision, and <c>null</c> for what is not finite.</summary>
internal static class Json
{
    public static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonObject Complex(Complex value) => new() { ["re"] = value.Real, ["im"] = value.Imaginary };

    /// <summary>A plain number if the value is real.</summary>
    public static JsonNode RealOrComplex(Complex value) => value.Imaginary == 0 ? value.Real : Complex(value);

    public static void WriteTo(this JsonObject result, TextWriter output)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, Layout))
        {
            Write(result, writer);
        }

        output.WriteLine(Host.Utf8.GetString(bytes.ToArray()));
    }

    // JsonNode.WriteTo throws on NaN and infinity, so the tree is walked here.
    public static void Write(JsonNode? node, Utf8JsonWriter writer)
    {
        switch (node)
        {
            case JsonObject members:
                writer.WriteStartObject();
                foreach ((string name, JsonNode? member) in members)
                {
                    writer.WritePropertyName(name);
                    Write(member, writer);
                }

                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (JsonNode? item in items)
                {
                    Write(item, writer);
                }

                writer.WriteEndArray();
                break;
            case null:
            case JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number):
                writer.WriteNullValue();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}
