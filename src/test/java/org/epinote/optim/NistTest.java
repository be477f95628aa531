package org.epinote.optim;

import static java.lang.Math.PI;
import static java.lang.Math.atan;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epinote.Outside;
import org.junit.jupiter.api.Test;

/** The NIST Statistical Reference Datasets for nonlinear regression: 27 problems with two starts each. */
class NistTest {
    private static double model(String name, double[] b, double[] row) {
        double x = row[1];
        return switch (name.replaceAll("(Chwirut|Gauss|Lanczos)\\d", "$1")) {
            case "Bennett5" -> b[0] * pow(b[1] + x, -1 / b[2]);
            case "BoxBOD", "Misra1a" -> b[0] * (1 - exp(-b[1] * x));
            case "Chwirut" -> exp(-b[0] * x) / (b[1] + b[2] * x);
            case "DanWood" -> b[0] * pow(x, b[1]);
            case "ENSO" -> b[0] + wave(b[1], b[2], x / 12) + wave(b[4], b[5], x / b[3]) + wave(b[7], b[8], x / b[6]);
            case "Eckerle4" -> b[0] / b[1] * exp(-0.5 * pow((x - b[2]) / b[1], 2));
            case "Gauss" ->
                b[0] * exp(-b[1] * x) + b[2] * exp(-pow((x - b[3]) / b[4], 2)) + b[5] * exp(-pow((x - b[6]) / b[7], 2));
            case "Hahn1", "Thurber" ->
                (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])));
            case "Kirby2" -> (b[0] + x * (b[1] + x * b[2])) / (1 + x * (b[3] + x * b[4]));
            case "Lanczos" -> b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);
            case "MGH09" -> b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]);
            case "MGH10" -> b[0] * exp(b[1] / (x + b[2]));
            case "MGH17" -> b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]);
            case "Misra1b" -> b[0] * (1 - pow(1 + b[1] * x / 2, -2));
            case "Misra1c" -> b[0] * (1 - pow(1 + 2 * b[1] * x, -0.5));
            case "Misra1d" -> b[0] * b[1] * x / (1 + b[1] * x);
            case "Nelson" -> b[0] - b[1] * x * exp(-b[2] * row[2]);
            case "Rat42" -> b[0] / (1 + exp(b[1] - b[2] * x));
            case "Rat43" -> b[0] / pow(1 + exp(b[1] - b[2] * x), 1 / b[3]);
            case "Roszman1" -> b[0] - b[1] * x - atan(b[2] / (x - b[3])) / PI;
            default -> throw new AssertionError(name);
        };
    }

    private static double wave(double cosine, double sine, double turns) {
        return cosine * cos(2 * PI * turns) + sine * sin(2 * PI * turns);
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void findsFourCertifiedDigitsFromAtLeast52Of54Starts() throws IOException {
        List<String> missed = new ArrayList<>();
        List<Path> files;
        try (Stream<Path> listing = Files.list(Outside.file("nist"))) {
            files = listing.toList();
        }
        for (Path file : files) {
            String name = file.getFileName().toString().replace(".dat", "");
            List<String> lines = Files.readAllLines(file);
            List<double[]> parameters = lines.stream()
                    .filter(line -> line.matches("\\s*b\\d+ *=.*"))
                    .map(line -> numbers(line.substring(line.indexOf('=') + 1)))
                    .toList();
            List<double[]> rows = lines.stream()
                    .skip(60)
                    .filter(line -> !line.isBlank())
                    .map(NistTest::numbers)
                    .toList();
            Residuals residuals = b -> rows.stream()
                    .mapToDouble(row -> model(name, b, row) - (name.equals("Nelson") ? Math.log(row[0]) : row[0]))
                    .toArray();
            for (int start : new int[] {0, 1}) {
                double[] found = LeastSquares.of(
                                residuals,
                                parameters.stream().mapToDouble(p -> p[start]).toArray())
                        .solve()
                        .point();
                if (!IntStream.range(0, found.length)
                        .allMatch(i -> Math.abs(found[i] / parameters.get(i)[2] - 1) <= 1e-4)) {
                    missed.add(name + " start " + (start + 1));
                }
            }
        }
        System.out.println("NIST starts missed: " + missed);
        assertThat(files).hasSize(27);
        assertThat(missed).hasSizeLessThanOrEqualTo(2);
    }
}
