using System.Text;

namespace CorrelationStats.Cli;

/// <summary>
/// Reads the bytes of a file that are not UTF-8 as Windows-1252, and remembers having done so, for the user to be told.
/// </summary>
internal sealed class LegacyText : DecoderFallback
{
    public bool WasUsed { get; private set; }

    // A broken UTF-8 sequence has at most three bytes.
    public override int MaxCharCount => 3;

    /// <summary>The encoding that a user named.</summary>
    public static Encoding Named(string option, string name)
    {
        try
        {
            // The provider has the code pages, and Encoding itself has Unicode, ASCII and Latin-1.
            EncoderFallback strict = EncoderFallback.ExceptionFallback;
            return CodePagesEncodingProvider.Instance.GetEncoding(name, strict, ExceptionFallback)
                ?? Encoding.GetEncoding(name, strict, ExceptionFallback);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            const string Examples = "utf-8, windows-1252, windows-1251, gbk or shift_jis";
            throw new InputException($"{option} is '{name}', but must name an encoding such as {Examples}.", failure);
        }
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(this);

    private sealed class Replacement(LegacyText owner) : DecoderFallbackBuffer
    {
        private static readonly Encoding Western = Named("", "windows-1252");

        private string _text = "";
        private int _at;

        public override int Remaining => _text.Length - _at;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _text = Western.GetString(bytesUnknown);
            _at = 0;
            owner.WasUsed = true;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_at++] : '\0';

        public override bool MovePrevious()
        {
            if (_at == 0)
            {
                return false;
            }

            _at--;
            return true;
        }
    }
}
