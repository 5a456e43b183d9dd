using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>Prints one JSON object as it is made, for results that are too large to hold as a tree.</summary>
internal sealed class JsonStream : IDisposable
{
    private readonly TextWriter _output;
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly Utf8JsonWriter _writer;

    private JsonStream(TextWriter output)
    {
        _output = output;
        _writer = new Utf8JsonWriter(_bytes, Json.Layout);
    }

    /// <summary>Prints an object with the members that <paramref name="writeMembers"/> writes.</summary>
    public static void Write(TextWriter output, Action<JsonStream> writeMembers)
    {
        using var json = new JsonStream(output);
        json.WriteObject(() => writeMembers(json));
        json.Drain();
        output.WriteLine();
    }

    public void Member(string name, JsonNode? value)
    {
        _writer.WritePropertyName(name);
        Json.Write(value, _writer);
    }

    /// <summary>A member that is a list of values, or null.</summary>
    public void List(string name, IEnumerable<JsonNode?>? values)
    {
        if (values is null)
        {
            Member(name, null);
        }
        else
        {
            WriteList(name, values, value => Json.Write(value, _writer));
        }
    }

    /// <summary>A member that is a list with one object for each item.</summary>
    public void Objects<T>(string name, IEnumerable<T> items, Action<T> writeMembers) =>
        WriteList(name, items, item => WriteObject(() => writeMembers(item)));

    public void Dispose() => _writer.Dispose();

    private void WriteObject(Action writeMembers)
    {
        _writer.WriteStartObject();
        writeMembers();
        _writer.WriteEndObject();
    }

    private void WriteList<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        _writer.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
            if (_bytes.WrittenCount + _writer.BytesPending >= Host.TextBufferSize)
            {
                Drain();
            }
        }

        _writer.WriteEndArray();
    }

    private void Drain()
    {
        _writer.Flush();
        _output.Write(Host.Utf8.GetString(_bytes.WrittenSpan));
        _bytes.ResetWrittenCount();
    }
}
