using System.Text;

namespace CorrelationStats.Cli;

/// <summary>The one place where a user's file is opened and its bytes become text.</summary>
internal static class TextInput
{
    // The longest byte-order mark, that of UTF-32.
    private const int HeadLength = 4;

    /// <summary>Opens a file, or standard input for <c>-</c>, and lends its text to <paramref name="read"/>.</summary>
    /// <remarks>
    /// A file whose first bytes do not show its encoding is read as <paramref name="unmarked"/>, or else as strict
    /// UTF-8.
    /// </remarks>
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
            string expected = unmarked is null ? "Unicode text" : "valid text in its encoding";
            throw new InputException($"{Name(path)} is not {expected}. Save it as UTF-8.", failure);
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
            throw new InputException($"cannot read {path}: {WhyUnreadable(resolved, failure)}", failure);
        }
    }

    private static string WhyUnreadable(string path, Exception failure)
    {
        if (Directory.Exists(path))
        {
            return "it is a folder.";
        }

        return File.Exists(path) ? failure.Message : "there is no such file.";
    }

    // StreamReader's own detection replaces bad bytes silently, and misses UTF-16 that has no byte-order mark.
    private static StreamReader Decode(Stream stream, string path, Encoding? unmarked)
    {
        byte[] head = new byte[HeadLength];
        int length = stream.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false);
        head = head[..length];
        if (IsArchive(head))
        {
            throw new InputException(
                $"{Name(path)} is a workbook or a compressed file, not text. Save it as text, or unpack it.");
        }

        // A reader skips the byte-order mark of its own encoding.
        return new StreamReader(
            new RejoinedStream(head, stream),
            WideEncoding(head) ?? NarrowEncoding(head, unmarked),
            detectEncodingFromByteOrderMarks: false,
            Host.TextBufferSize);
    }

    // The signatures of zip (as in .xlsx), of a compound file (as in .xls) and of gzip.
    private static bool IsArchive(byte[] head) =>
        head is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x1F, 0x8B, ..];

    /// <summary>UTF-32 or UTF-16, known by the byte-order mark or the zero bytes of the first character.</summary>
    private static Encoding? WideEncoding(byte[] head) => head switch
    {
        [0xFF, 0xFE, 0, 0] or [not 0, 0, 0, 0] => Utf32(bigEndian: false),
        [0, 0, 0xFE, 0xFF] or [0, 0, 0, not 0] => Utf32(bigEndian: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Utf16(bigEndian: false),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Utf16(bigEndian: true),
        _ => null,
    };

    /// <summary>The encoding that was asked for, unless the mark of UTF-8 overrules it.</summary>
    private static Encoding NarrowEncoding(byte[] head, Encoding? unmarked)
    {
        bool isMarkedUtf8 = head.AsSpan().StartsWith(Encoding.UTF8.Preamble);
        if (unmarked is not null && (unmarked.CodePage == Encoding.UTF8.CodePage || !isMarkedUtf8))
        {
            return unmarked;
        }

        return new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);
    }

    private static UTF32Encoding Utf32(bool bigEndian) =>
        new(bigEndian, byteOrderMark: true, throwOnInvalidCharacters: true);

    private static UnicodeEncoding Utf16(bool bigEndian) =>
        new(bigEndian, byteOrderMark: true, throwOnInvalidBytes: true);
}
