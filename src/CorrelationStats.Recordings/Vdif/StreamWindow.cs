namespace CorrelationStats.Recordings;

/// <summary>The next bytes of a stream, with as much look-ahead as is asked for.</summary>
/// <remarks>
/// A byte has the same place in its cache line as it has in the file. The operating system copies it in faster that
/// way, and the vectors of a payload straddle fewer lines.
/// </remarks>
internal sealed class StreamWindow(Stream stream)
{
    // Small enough for what the operating system copies in to be still in the second-level cache when it is used.
    private const int ReadBytes = 1 << 17;

    private const int LineBytes = ByteLanes.MaxCount;

    private ArraySegment<byte> _buffer = ByteLanes.Allocate(2 * ReadBytes);
    private int _start;
    private int _end;
    private bool _ended;

    public long Position { get; private set; }

    /// <summary>What has been read and not consumed. It stays in place until the next <see cref="TryFill"/>.</summary>
    public ReadOnlySpan<byte> Bytes => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Reads until <see cref="Bytes"/> is that long; false if the stream ends first.</summary>
    public bool TryFill(int count) => _end - _start >= count || ReadUntil(count);

    public void Consume(int count)
    {
        _start += count;
        Position += count;
    }

    private bool ReadUntil(int count)
    {
        while (!_ended && _end - _start < count)
        {
            MakeRoom();
            int read = stream.Read(_buffer.Array!, _buffer.Offset + _end, Math.Min(ReadBytes, _buffer.Count - _end));
            _ended = read == 0;
            _end += read;
        }

        return _end - _start >= count;
    }

    // The bytes held move to the front only once as many have been consumed, so the cost of moving is linear.
    // The buffer grows only when bytes that really came have filled it, never because a header claims a great length.
    private void MakeRoom()
    {
        int held = _end - _start;
        if (_start >= held + LineBytes)
        {
            MoveToFrontOf(_buffer);
        }
        else if (_end == _buffer.Count)
        {
            MoveToFrontOf(ByteLanes.Allocate(2 * _buffer.Count));
        }
    }

    private void MoveToFrontOf(ArraySegment<byte> buffer)
    {
        int front = _start % LineBytes;
        Bytes.CopyTo(buffer.AsSpan(front));
        _buffer = buffer;
        _end -= _start - front;
        _start = front;
    }
}
