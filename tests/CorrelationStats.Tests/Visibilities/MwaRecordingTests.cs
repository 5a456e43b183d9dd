using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace CorrelationStats.Tests;

/// <summary>One slice of MWA observation 1061315448, which cannot be kept here, against pyuvdata's correction of it.</summary>
/// <remarks>Each file has pairs of floats: for antennas a ≤ b, the products of inputs 2a + p and 2b + q, with q fastest.</remarks>
public class MwaRecordingTests
{
    private static readonly string s_folder = Environment.GetEnvironmentVariable("CORRSTATS_RECORDINGS") ?? "";

    [MwaFact]
    public void TheCorrectionIsThatOfPyuvdata()
    {
        (int X, int Y)[] pairs =
        [
            .. from a in Enumerable.Range(0, 128)
               from b in Enumerable.Range(a, 128 - a)
               from product in Enumerable.Range(0, 4)
               select (2 * a + product / 2, 2 * b + product % 2),
        ];
        Complex32[] values = Read("mwa-raw.c8"), expected = Read("mwa-corrected.c8");
        var cube = new VisibilityCorrection(CharacteristicCurve.Preset("mwa"), [.. pairs.Select(p => p.X)], [.. pairs.Select(p => p.Y)]);
        cube.Correct(values, scale: 1e-4).Should().Be(new VisibilitySummary(4 * 128, 0, 0), "one antenna is dead");
        values.Zip(expected).Count(pair => !((pair.First - pair.Second).Magnitude <= 1e-6 * pair.Second.Magnitude)).Should().Be(0);
    }

    private static Complex32[] Read(string name) => MemoryMarshal.Cast<byte, Complex32>(File.ReadAllBytes(Path.Combine(s_folder, name))).ToArray();

    private sealed class MwaFactAttribute : FactAttribute
    {
        public MwaFactAttribute() =>
            Skip = File.Exists(Path.Combine(s_folder, "mwa-raw.c8")) ? null : "CORRSTATS_RECORDINGS names no folder with mwa-raw.c8.";
    }
}
