namespace CorrelationStats.Cli;

/// <summary>The fields of one row, without their quotes.</summary>
/// <remarks>One instance is filled again for each row, so that reading allocates nothing.</remarks>
internal sealed class CsvRow
{
    private readonly List<(int Start, int Length)> _fields = [];
    private char[] _text = new char[256];

    // Where the field that is being built lies in _text.
    private int _start;
    private int _end;

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    public int Count => _fields.Count;

    /// <summary>The number of fields up to the last that holds anything; 0 for a blank row.</summary>
    public int FilledCount
    {
        get
        {
            int count = Count;
            while (count > 0 && this[count - 1].IsWhiteSpace())
            {
                count--;
            }

            return count;
        }
    }

    /// <summary>A field; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? _text.AsSpan(_fields[index].Start, _fields[index].Length) : default;

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    /// <summary>Empties the row, for one that starts on this line.</summary>
    public void Start(long line)
    {
        _fields.Clear();
        Line = line;
        _start = 0;
        _end = 0;
    }

    /// <summary>Adds text to the field being built.</summary>
    public void Append(ReadOnlySpan<char> text)
    {
        if (_end + text.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_end + text.Length));
        }

        text.CopyTo(_text.AsSpan(_end));
        _end += text.Length;
    }

    public void DiscardField() => _end = _start;

    public void EndField()
    {
        _fields.Add((_start, _end - _start));
        _start = _end;
    }

    /// <summary>Gives a field of a finished row another text.</summary>
    public void Replace(int index, ReadOnlySpan<char> text)
    {
        Append(text);
        _fields[index] = (_start, text.Length);
        _start = _end;
    }
}
