using System.CommandLine;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>An option that takes a whole number.</summary>
internal sealed class CountOption<T> : Option<string>
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly T _least;

    public CountOption(string name, string placeholder, string description, T least, T? byDefault = null)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        _least = least;
        if (byDefault is not null)
        {
            DefaultValueFactory = _ => Invariant($"{byDefault}");
        }
    }

    /// <summary>The value of an option that is required or has a default.</summary>
    public T Read(ParseResult arguments) => Numbers.Whole(Name, arguments.GetRequiredValue(this), _least);

    public T? ReadIfGiven(ParseResult arguments) => arguments.GetValue(this) is null ? null : Read(arguments);
}
