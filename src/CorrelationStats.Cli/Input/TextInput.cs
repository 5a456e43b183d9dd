using System.Text;

namespace CorrelationStats.Cli;

/// <summary>The one place where a user's file is opened and its bytes become text.</summary>
internal static class TextInput
{
    private const int HeadLength = 4;

    /// <summary>Opens a file, or standard input for <c>-</c>, and lends its text to <paramref name="read"/>.</summary>
    /// <remarks>A file whose first bytes do not show its encoding is read as <paramref name="unmarked"/>, or else as strict UTF-8.</remarks>
    public static T Read<T>(Host host, string path, Func<TextReader, T> read, Encoding? unmarked = null)
    {
        using FileStream? file = path == "-" ? null : Open(host, path);
        using TextReader reader = Decode(file ?? host.Input, path, unmarked);
        try
        {
            return read(reader);
        }
        catch (DecoderFallbackException failure)
        {
            throw new InputException($"{Name(path)} is not {(unmarked is null ? "Unicode text" : "valid text in its encoding")}. Save it as UTF-8.", failure);
        }
    }

    /// <summary>What messages call a file.</summary>
    public static string Name(string path) => path == "-" ? "standard input" : path;

    /// <summary>Opens a file with no buffer of its own, since every reader brings one.</summary>
    public static FileStream Open(Host host, string path)
    {
        string resolved = host.Resolve(path);
        try
        {
            // A spreadsheet or a recorder may still have the file open.
            return new FileStream(resolved, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(resolved) ? "it is a folder." : File.Exists(resolved) ? failure.Message : "there is no such file.";
            throw new InputException($"cannot read {path}: {cause}", failure);
        }
    }

    // StreamReader's own detection replaces bad bytes silently, and misses UTF-16 that has no byte-order mark.
    private static StreamReader Decode(Stream stream, string path, Encoding? unmarked)
    {
        byte[] head = new byte[HeadLength];
        Array.Resize(ref head, stream.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false));

        // A reader skips the mark of its own encoding. Unmarked, the zero bytes of the first character tell.
        Encoding encoding = head switch
        {
            [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
            [0, 0, 0xFE, 0xFF] or [0, 0, 0, not 0] => new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
            [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x1F, 0x8B, ..] =>
                throw new InputException($"{Name(path)} is a workbook or a compressed file, not text. Save it as text, or unpack it."),
            _ when unmarked is not null && (unmarked.CodePage == Encoding.UTF8.CodePage || !head.AsSpan().StartsWith(Encoding.UTF8.Preamble)) => unmarked,
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
        };
        return new StreamReader(new RejoinedStream(head, stream), encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 14);
    }

    /// <summary>Puts back the bytes that were looked at, since a pipe cannot rewind.</summary>
    private sealed class RejoinedStream(ReadOnlyMemory<byte> head, Stream rest) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (head.IsEmpty)
            {
                return rest.Read(buffer, offset, count);
            }

            int taken = Math.Min(count, head.Length);
            head[..taken].CopyTo(buffer.AsMemory(offset));
            head = head[taken..];
            return taken;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
