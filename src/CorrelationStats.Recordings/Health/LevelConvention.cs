namespace CorrelationStats.Recordings;

/// <summary>Where zero volts lies among the levels of 4- and 8-bit samples. Decoders disagree on it.</summary>
public enum LevelConvention
{
    /// <summary><see cref="Integers"/> for four bits and <see cref="HalfIntegers"/> for eight.</summary>
    Default,

    /// <summary>Zero is a level: the weights are level − 8 for four bits, and level − 128 for eight.</summary>
    Integers,

    /// <summary>Zero is a threshold: the weights are level − 7.5 for four bits, and level − 127.5 for eight.</summary>
    HalfIntegers,
}
