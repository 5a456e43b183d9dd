namespace CorrelationStats.Cli;

/// <summary>Reads rows in bounded memory, and can look ahead even in a pipe.</summary>
/// <remarks>
/// The libraries Sep and CsvHelper fix the delimiter when they start. Finding a header under a title needs the same
/// lines read again with each delimiter, and a stray quote in that title must not end the reading.
/// </remarks>
internal sealed class CsvReader(TextReader source, string name)
{
    /// <summary>Bounds the memory that a file with no line ends, or with an unclosed quote, can take.</summary>
    public const int MaxRowLength = 1 << 20;

    // The characters asked of the source at a time.
    private const int BlockLength = 1 << 16;

    // The text from _position to _end is not yet read. During a look ahead, that from _lookAheadStart is kept too.
    private char[] _buffer = new char[2 * BlockLength];
    private int _position;
    private int _end;
    private int? _lookAheadStart;
    private bool _sourceHasEnded;
    private long _line = 1;

    // The LF of a CR LF is skipped only when the next row is wanted, so that a finished row never waits on a pipe.
    private bool _isAfterCarriageReturn;

    public char Delimiter { get; set; } = ',';

    /// <summary>Called before each read of the source, which may block.</summary>
    public Action? BeforeBlocking { get; set; }

    /// <summary>Whether looking ahead has taken all the memory that it may.</summary>
    public bool LookAheadIsFull => _lookAheadStart is { } start && _position - start > MaxRowLength;

    private ReadOnlySpan<char> Unread => _buffer.AsSpan(_position, _end - _position);

    /// <summary>Reads the next row that is not blank; false at the end.</summary>
    public bool Read(CsvRow row)
    {
        while (!LookAheadIsFull && MoveToNextLine())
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

    /// <summary>Reads one row, blank or not.</summary>
    /// <returns>False, with nothing consumed, if the row is too long or has an unclosed quote.</returns>
    public bool TryRead(CsvRow row)
    {
        MoveToNextLine();
        int length;
        bool mayContinue;
        do
        {
            row.Start(_line);
            length = CsvSyntax.Split(Unread, Delimiter, row);
            mayContinue = length == CsvSyntax.UnclosedQuote || length == Unread.Length;
        }
        while (mayContinue && TryExtendRow());

        if (length is CsvSyntax.UnclosedQuote or > MaxRowLength)
        {
            return false;
        }

        Consume(length);
        return true;
    }

    /// <summary>Reads one line, whatever quotes it has; null at the end.</summary>
    public string? ReadLine()
    {
        if (!MoveToNextLine())
        {
            return null;
        }

        int lineEnd;
        do
        {
            lineEnd = Unread.IndexOfAny('\r', '\n');
        }
        while (lineEnd < 0 && TryExtendRow());

        int length = lineEnd < 0 ? Unread.Length : lineEnd;
        if (length > MaxRowLength)
        {
            throw TooLong();
        }

        string line = Unread[..length].ToString();
        Consume(length);
        return line;
    }

    /// <summary>Lets <paramref name="look"/> read on, and then returns to this place. Calls may be nested.</summary>
    public T LookAhead<T>(Func<T> look)
    {
        bool isOutermost = _lookAheadStart is null;
        _lookAheadStart ??= _position;

        // Filling the buffer moves the text, so the place is remembered by its distance from the start.
        int distance = _position - _lookAheadStart.Value;
        long line = _line;
        bool wasAfterCarriageReturn = _isAfterCarriageReturn;

        T seen = look();

        _position = _lookAheadStart.Value + distance;
        _line = line;
        _isAfterCarriageReturn = wasAfterCarriageReturn;
        if (isOutermost)
        {
            _lookAheadStart = null;
        }

        return seen;
    }

    /// <summary>An error that names the file.</summary>
    public InputException Error(string cause) => new($"{name}: {cause}");

    private InputException TooLong() =>
        Error(Invariant($"line {_line} is longer than the limit of 1 MB ({MaxRowLength} characters)."));

    private InputException Unreadable(CsvRow row)
    {
        row.Start(_line);
        if (CsvSyntax.Split(Unread, Delimiter, row) != CsvSyntax.UnclosedQuote)
        {
            return TooLong();
        }

        string limit = Unread.Length > MaxRowLength ? " within the limit of 1 MB" : "";
        return Error(Invariant($"line {_line}, field {row.Count + 1}: a quote is not closed{limit}."));
    }

    /// <summary>Moves past a row of this length, and past the first character of its line end.</summary>
    private void Consume(int length)
    {
        _line += 1 + CsvSyntax.LineEnds(Unread[..length]);
        _position += length;
        if (_position < _end)
        {
            _isAfterCarriageReturn = _buffer[_position] == '\r';
            _position++;
        }
    }

    /// <summary>Skips what is left of the last line end; false if no text follows.</summary>
    private bool MoveToNextLine()
    {
        if (_isAfterCarriageReturn && HasText() && _buffer[_position] == '\n')
        {
            _position++;
        }

        _isAfterCarriageReturn = false;
        return HasText();
    }

    private bool HasText() => _position < _end || TryFill();

    private bool TryExtendRow() => Unread.Length <= MaxRowLength && TryFill();

    /// <summary>Drops the text that is no longer needed, and reads another block; false at the end.</summary>
    private bool TryFill()
    {
        if (_sourceHasEnded)
        {
            return false;
        }

        int dropped = _lookAheadStart ?? _position;
        _buffer.AsSpan(dropped, _end - dropped).CopyTo(_buffer);
        _position -= dropped;
        _end -= dropped;
        _lookAheadStart -= dropped;
        if (_end + BlockLength > _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * _buffer.Length);
        }

        BeforeBlocking?.Invoke();
        int count = source.Read(_buffer, _end, BlockLength);
        _end += count;
        _sourceHasEnded = count == 0;
        return !_sourceHasEnded;
    }
}
