namespace CorrelationStats.Recordings;

/// <summary>The next bytes of a stream, with as much look-ahead as is asked for.</summary>
internal sealed class StreamWindow(Stream stream)
{
    // Small enough for what the operating system copies in to be still in the second-level cache when it is used.
    private const int ReadBytes = 1 << 17;

    private byte[] _buffer = new byte[2 * ReadBytes];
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
            int read = stream.Read(_buffer, _end, Math.Min(ReadBytes, _buffer.Length - _end));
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
        if (_start > 0 && _start >= held)
        {
            MoveToFrontOf(_buffer);
        }
        else if (_end == _buffer.Length)
        {
            MoveToFrontOf(new byte[2 * _buffer.Length]);
        }
    }

    private void MoveToFrontOf(byte[] buffer)
    {
        Bytes.CopyTo(buffer);
        _buffer = buffer;
        _end -= _start;
        _start = 0;
    }
}
