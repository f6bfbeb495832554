package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.array.NpzWriter;
import discern.linalg.Matrix;
import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Subjects in NumPy files, whose odd epochs are of the second class. */
record People(Path folder) {
  static final List<String> CHANNELS = List.of("Fz", "Cz", "Pz");

  /** Noise, and a response in the odd rows that all subjects share. */
  static Matrix rows(int count, int channels, int points, long seed) {
    Matrix response =
        Matrix.of(
            count, channels * points, (row, j) -> row % 2 * 0.6 * Math.sin(0.9 * (j / channels)));
    return Fixtures.normal(count, channels * points, seed).plus(1, response);
  }

  static String data(String files, int rate) {
    return "{files: '%s.npz', signal: X, label: y, channel-names: names, axes: [epoch, time, channel], sample-rate: %d}"
        .formatted(files, rate);
  }

  People with(String name, Matrix rows) {
    return with(name, rows, CHANNELS);
  }

  People with(String name, Matrix rows, List<String> channels) {
    try (NpzWriter npz = new NpzWriter(Files.newOutputStream(folder.resolve(name + ".npz")))) {
      npz.begin("X", rows.rows(), rows.cols() / channels.size(), channels.size());
      npz.append(rows.data());
      npz.integers("y", LongStream.range(0, rows.rows()).map(row -> row % 2).toArray());
      npz.strings("names", channels);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The subjects s0, s1, ..., each with 40 epochs of 3 channels and 6 points. */
  People withSubjects(int count) {
    IntStream.range(0, count).forEach(s -> with("s" + s, rows(40, 3, 6, s)));
    return this;
  }

  Study study(String protocol, String pipelines) {
    return Studies.parse(
        "data: %s\nprotocol: %s\npipelines: %s"
            .formatted(data("s{subject}", 10), protocol, pipelines),
        folder);
  }

  /** The scores of the test epochs in the first row that fits the description. */
  static double[] scores(List<Studies.Score> all, String subject, int size, String pipeline) {
    Outcome outcome =
        all.stream()
            .filter(
                row ->
                    row.subject().equals(subject)
                        && row.size() == size
                        && row.pipeline().equals(pipeline))
            .findFirst()
            .orElseThrow()
            .outcome();
    assertThat(outcome).isInstanceOf(Outcome.Scored.class);
    return ((Outcome.Scored) outcome).tested().orElseThrow().performance().scores().data();
  }

  static List<WarningRow> warnings(Study study) {
    return Plan.of(study, new SubjectCache()).warnings();
  }
}
