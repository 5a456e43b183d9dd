using System.CommandLine;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>The arguments that name recordings, choose their pairs, and say how to read their samples.</summary>
internal sealed class RecordingOptions
{
    public const string PairOption = "--pair";
    public const string TwosComplementOption = "--twos-complement";
    public const string FrameRateOption = "--frame-rate";
    public const string IgnoreLeapSecondsOption = "--ignore-leap-seconds";
    public const string AllOption = "--all";

    // A VDIF header has 24 bits for the number of a frame within its second.
    private const int MaxFrameRate = 1 << 24;

    private readonly Option<string[]> _pairs = new(PairOption)
    {
        HelpName = "X,Y",
        Description =
            "Two streams to correlate, each thread:channel, or file:thread:channel with two files. May be repeated. "
            + "The second is conjugated. A stream that is absent is an error; streams that are dead, differ in rate "
            + "or never meet in time get a warning and no result.",
    };

    private readonly Option<string> _weights = CommonOptions.Text(
        "--weights",
        "W,W,...",
        "The output of each level, lowest voltage first, such as -3,-1,1,3. For 4 or 8 bits, also a convention: "
        + "integers (level - 8 or 128) or half-integers (level - 7.5 or 127.5).");

    private readonly Option<bool> _twosComplement = CommonOptions.Flag(
        TwosComplementOption, "Samples are in two's complement, not the standard's offset binary.");

    private readonly Option<string> _frameRate = CommonOptions.Text(
        FrameRateOption,
        "N",
        "Frames a second in every thread. Without it each thread has the rate in its headers (EDV 1 and 3), or else "
        + "the one that its frame numbers show in three whole seconds.");

    private readonly Option<bool> _ignoreLeapSeconds = CommonOptions.Flag(
        IgnoreLeapSecondsOption,
        "Times leave out the leap seconds since their epoch, as vdifio and DiFX write them. "
        + "It matters for a pair stamped from different epochs.");

    private readonly Option<bool> _all = CommonOptions.Flag(
        AllOption,
        "List every stream and warning, and up to 100 gaps in each thread. "
        + "Without it, more than 16 streams are shown by their range and the worst 8.");

    public Argument<string[]> Files { get; } = new("FILE")
    {
        Description = "One or two VDIF recordings; - is standard input.",
    };

    public Option[] All => [_pairs, _weights, _twosComplement, _frameRate, _ignoreLeapSeconds, _all];

    public RecordingRequest Read(ParseResult arguments, Host host)
    {
        string[] paths = ReadPaths(arguments, host);
        var names = new StreamNames(paths.Length);
        string? weights = arguments.GetValue(_weights);
        LevelConvention? convention = LevelConventions.Named(weights);
        var analysis = new RecordingAnalysis
        {
            Pairs = Array.ConvertAll(arguments.GetValue(_pairs) ?? [], names.ParsePair),
            Weights = weights is null || convention is not null ? null : ReadWeights(weights),
            LevelConvention = convention ?? LevelConvention.Default,
            TwosComplement = arguments.GetValue(_twosComplement),
            FramesPerSecond = arguments.GetValue(_frameRate) is { } rate ? ReadFrameRate(rate) : null,
            IgnoreLeapSeconds = arguments.GetValue(_ignoreLeapSeconds),
        };

        return new(analysis, paths, names, ShowsAll: arguments.GetValue(_all));
    }

    private static int ReadFrameRate(string text)
    {
        if (Numbers.TryReal(text, out double rate) && double.IsInteger(rate) && rate is >= 1 and <= MaxFrameRate)
        {
            return (int)rate;
        }

        throw new InputException(
            Invariant($"{FrameRateOption} is '{text}', but must be a whole number from 1 to {MaxFrameRate}."));
    }

    private double[] ReadWeights(string text) => Array.ConvertAll(text.Split(','), ReadWeight);

    private double ReadWeight(string text) => Numbers.TryReal(text, out double weight)
        ? weight
        : throw new InputException(
            $"{_weights.Name} holds '{text}', but must be numbers such as -3,-1,1,3, or integers or half-integers.");

    private string[] ReadPaths(ParseResult arguments, Host host)
    {
        string command = arguments.CommandResult.Command.Name;
        string[] paths = arguments.GetValue(Files) ?? [];

        // The parser takes a mistyped option for a file.
        if (Array.Find(paths, path => path is ['-', _, ..] && !File.Exists(host.Resolve(path))) is { } stray)
        {
            throw new InputException($"{command} does not take '{stray}'. See corrstats {command} --help.");
        }

        if (paths.Length is not (1 or 2))
        {
            throw new InputException(
                $"{command} takes one or two recordings, but was given {paths.Length}. "
                + $"See corrstats {command} --help.");
        }

        if (paths is ["-", "-"])
        {
            throw new InputException("standard input can be only one of the two recordings.");
        }

        return paths;
    }
}
