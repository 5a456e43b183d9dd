namespace CorrelationStats.Recordings;

/// <summary>A run of packed codes, with the values that they stand for.</summary>
internal readonly ref struct CodedSamples(CodeRun run, CodeValues? values) : ISamples
{
    private readonly CodeRun _run = run;

    public bool IsMissing => _run.IsMissing;

    public void Read(int first, int part, Span<float> destination) =>
        values!.Unpack(_run.Packed, _run.Skip(first).First + part, _run.Stride, destination);
}
