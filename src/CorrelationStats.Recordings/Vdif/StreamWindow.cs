namespace CorrelationStats.Recordings;

/// <summary>The next bytes of a stream, with as much look-ahead as is asked for.</summary>
internal sealed class StreamWindow(Stream stream)
{
    // Small enough for what the kernel copies in to be in the second-level cache still when it is used.
    private const int ReadBytes = 1 << 17;

    private byte[] _buffer = new byte[2 * ReadBytes];
    private int _start;
    private int _end;
    private bool _ended;

    public long Position { get; private set; }

    /// <summary>What has been read and not consumed. It stays in place until the next <see cref="Has"/>.</summary>
    public ReadOnlySpan<byte> Bytes => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Reads until <see cref="Bytes"/> is that long; false if the stream ends first.</summary>
    public bool Has(int count) => _end - _start >= count || Fill(count);

    public void Consume(int count)
    {
        _start += count;
        Position += count;
    }

    private bool Fill(int count)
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

    // No more bytes are moved than were consumed since the last move, so the cost is linear. The buffer grows only when
    // it is full of bytes that came, never on the word of a header.
    private void MakeRoom()
    {
        int held = _end - _start;
        if (_start < held && _end < _buffer.Length)
        {
            return;
        }

        if (_start > 0 || _end == _buffer.Length)
        {
            byte[] target = _start < held ? new byte[2 * _buffer.Length] : _buffer;
            Bytes.CopyTo(target);
            (_buffer, _start, _end) = (target, 0, held);
        }
    }
}
