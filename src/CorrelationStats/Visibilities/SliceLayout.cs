namespace CorrelationStats;

/// <summary>Which two inputs each value of a slice belongs to, and where each input's autocorrelation lies.</summary>
/// <remarks>
/// The caller's numbers for the inputs may have gaps. Here the inputs are counted from 0 without any, in the order of
/// their autocorrelations.
/// </remarks>
internal sealed class SliceLayout
{
    public SliceLayout(ReadOnlySpan<int> firstInputs, ReadOnlySpan<int> secondInputs)
    {
        Length = Require.AtLeast(firstInputs.Length, 1, nameof(firstInputs) + ".Length");
        if (secondInputs.Length != Length)
        {
            throw Require.Invalid(
                nameof(secondInputs), $"secondInputs has {secondInputs.Length} values, but firstInputs has {Length}.");
        }

        Dictionary<int, int> inputOfNumber = [];
        List<int> autos = [], numbers = [];
        for (int i = 0; i < Length; i++)
        {
            if (firstInputs[i] == secondInputs[i] && inputOfNumber.TryAdd(firstInputs[i], autos.Count))
            {
                autos.Add(i);
                numbers.Add(firstInputs[i]);
            }
        }

        First = Renumber(firstInputs, inputOfNumber, nameof(firstInputs));
        Second = Renumber(secondInputs, inputOfNumber, nameof(secondInputs));
        Autos = [.. autos];
        Numbers = [.. numbers];
    }

    /// <summary>The number of values in a slice.</summary>
    public int Length { get; }

    public int Inputs => Autos.Length;

    /// <summary>The first input of each value, padded with input 0 to whole blocks.</summary>
    public int[] First { get; }

    /// <summary>The second input of each value, padded likewise.</summary>
    public int[] Second { get; }

    /// <summary>For each input, the place of its first autocorrelation.</summary>
    public int[] Autos { get; }

    /// <summary>For each input, the caller's number.</summary>
    public int[] Numbers { get; }

    private static int[] Renumber(ReadOnlySpan<int> numbers, Dictionary<int, int> inputOfNumber, string name)
    {
        const int Block = WeakVisibilities.BlockSize;
        var inputs = new int[(numbers.Length + Block - 1) / Block * Block];
        for (int i = 0; i < numbers.Length; i++)
        {
            if (numbers[i] is < 0 or >= InputTable.MaxInputs)
            {
                throw new ArgumentOutOfRangeException(name, FormattableString.Invariant(
                    $"{name}[{i}] is {numbers[i]}, but must be in [0, {InputTable.MaxInputs - 1}]."));
            }

            if (!inputOfNumber.TryGetValue(numbers[i], out inputs[i]))
            {
                throw Require.Invalid(
                    name, $"{name}[{i}] is input {numbers[i]}, which has no autocorrelation to give its sigma.");
            }
        }

        return inputs;
    }
}
