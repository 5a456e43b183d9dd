namespace CorrelationStats.Cli;

/// <summary>Reads rows in bounded memory, and can look ahead even in a pipe.</summary>
/// <remarks>
/// Sep and CsvHelper fix the delimiter when they start. Finding a header under a title needs the same lines read again with each
/// delimiter, and a stray quote in that title must not end the reading.
/// </remarks>
internal sealed class CsvReader(TextReader source, string name)
{
    public const int MaxRowLength = 1 << 20;

    private const int Block = 1 << 16;

    private char[] _buffer = new char[2 * Block];
    private int _at, _end;
    private int? _held;
    private bool _exhausted, _afterReturn;
    private long _line = 1;

    public char Delimiter { get; set; } = ',';

    /// <summary>Called before each read of the source, which may block.</summary>
    public Action? Waiting { get; set; }

    /// <summary>Whether looking ahead has taken all the memory that it may.</summary>
    public bool IsFarAhead => _at - _held > MaxRowLength;

    /// <summary>Reads the next row that is not blank; false at the end.</summary>
    public bool Read(CsvRow row)
    {
        while (!IsFarAhead && HasMore())
        {
            if (!TryRead(row))
            {
                throw Unreadable(row);
            }

            if (row.FilledCount > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Reads one row, blank or not; false, with nothing consumed, if it is too long or has an unclosed quote.</summary>
    public bool TryRead(CsvRow row)
    {
        HasMore();
        int length;
        do
        {
            row.Start(_line);
            length = CsvSyntax.Split(Rest, Delimiter, row);
        }
        while ((length < 0 || length == Rest.Length) && Rest.Length <= MaxRowLength && Fill());

        if (length is < 0 or > MaxRowLength)
        {
            return false;
        }

        Consume(length);
        return true;
    }

    /// <summary>Reads one line, whatever quotes it has; null at the end.</summary>
    public string? ReadLine()
    {
        if (!HasMore())
        {
            return null;
        }

        int length;
        while ((length = Rest.IndexOfAny('\r', '\n')) < 0 && Rest.Length <= MaxRowLength && Fill())
        {
        }

        length = length < 0 ? Rest.Length : length;
        string line = length > MaxRowLength ? throw TooLong() : Rest[..length].ToString();
        Consume(length);
        return line;
    }

    /// <summary>Lets <paramref name="look"/> read on, and then returns to this place.</summary>
    public T LookAhead<T>(Func<T> look)
    {
        bool outermost = _held is null;
        _held ??= _at;
        (int offset, long line, bool afterReturn) = (_at - _held.Value, _line, _afterReturn);
        T seen = look();
        (_at, _line, _afterReturn) = (_held.Value + offset, line, afterReturn);
        _held = outermost ? null : _held;
        return seen;
    }

    public InputException Refusal(string cause) => new($"{name}: {cause}");

    private ReadOnlySpan<char> Rest => _buffer.AsSpan(_at, _end - _at);

    private InputException TooLong() => Refusal(Invariant($"line {_line} is longer than the limit of 1 MB ({MaxRowLength} characters)."));

    private InputException Unreadable(CsvRow row)
    {
        row.Start(_line);
        return CsvSyntax.Split(Rest, Delimiter, row) >= 0 ? TooLong()
            : Refusal(Invariant($"line {_line}, field {row.Count + 1}: a quote is not closed{(Rest.Length > MaxRowLength ? " within the limit of 1 MB" : "")}."));
    }

    private void Consume(int length)
    {
        _line += 1 + CsvSyntax.LineEnds(Rest[..length]);
        _at += length;
        _afterReturn = _at < _end && _buffer[_at++] == '\r';
    }

    private bool HasMore()
    {
        if (_afterReturn && (_at < _end || Fill()) && _buffer[_at] == '\n')
        {
            _at++;
        }

        _afterReturn = false;
        return _at < _end || Fill();
    }

    private bool Fill()
    {
        if (_exhausted)
        {
            return false;
        }

        int keep = _held ?? _at;
        _buffer.AsSpan(keep, _end - keep).CopyTo(_buffer);
        (_at, _end, _held) = (_at - keep, _end - keep, _held - keep);
        if (_end + Block > _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * _buffer.Length);
        }

        Waiting?.Invoke();
        int count = source.Read(_buffer, _end, Block);
        _end += count;
        _exhausted = count == 0;
        return !_exhausted;
    }
}
