using System.Numerics;

namespace CorrelationStats.Tests;

public class TransformTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    [InlineData(512)]
    [InlineData(1024)]
    public void ATransformIsItsDefiningSumAndComesBack(int length)
    {
        var random = new Random(length);
        Complex[] values = [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
        Complex[] spectrum = Transform.Forward([.. values]);
        for (int k = 0; k < length; k += 1 + length / 50)
        {
            Complex sum = values.Select((value, t) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * (k * t % length) / length)).Aggregate(Complex.Add);
            (spectrum[k] - sum).Magnitude.Should().BeLessThan(1e-13);
        }

        Transform.Inverse(spectrum).Zip(values).Should().OnlyContain(both => (both.First - both.Second).Magnitude < 1e-14);
    }
}
