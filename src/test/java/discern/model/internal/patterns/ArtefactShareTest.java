package discern.model.internal.patterns;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.data.internal.Electrodes;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.study.Cell;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The false alarms and the power of the warning eyes-or-temples, on recordings. */
@Tag("slow")
class ArtefactShareTest {
  private static final String WAVEFORM = "[{bin-means: 6}, shrinkage-lda]";
  private static final String POWER = "[{band-pass: [8, 30]}, csp, lda]";
  private static final int DRAWS = 10;

  private static List<Epochs> read(String folder, String data) {
    String study = "data: {%s}\nprotocol: {type: k-fold}\npipelines: {LDA: [lda]}".formatted(data);
    Cell cell = Studies.parse(study, Fixtures.recordings(folder).getParent()).cell(0);
    return cell.subjects().stream()
        .map(own -> cell.source().load(own, cell.key()).epochs())
        .toList();
  }

  /** Ten subjects with 45 trials at 64 channels. A target at the left or right edge is the cue. */
  private static List<Epochs> imagery() {
    return read(
        "eegmmidb-more",
        """
        files: 'eegmmidb*/S{subject}R{session}.edf', classes: {left: T1, right: T2},
          filter: {band: [0.3, 35]}, resample: 80, epoch: [0, 2]""");
  }

  private static long warnings(String what, List<Epochs> subjects, String... pipelines) {
    long count = 0;
    for (String pipeline : pipelines) {
      count +=
          subjects.stream()
              .filter(own -> PatternsTest.of(pipeline, own).artefact().orElseThrow().isMost())
              .count();
    }
    System.out.printf("%s: %s of %s%n", what, count, subjects.size() * pipelines.length);
    return count;
  }

  /** Each subject several times, with shuffled labels and what a function adds. */
  private static List<Epochs> shuffled(
      List<Epochs> subjects, BiFunction<Epochs, UniformRandomProvider, Epochs> adding) {
    UniformRandomProvider random = RandomKey.of(1).stream();
    List<Epochs> drawn = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      for (Epochs own : subjects) {
        drawn.add(
            adding.apply(
                own.withLabels(ArraySampler.shuffle(random, own.labels().clone())), random));
      }
    }
    return drawn;
  }

  /** The potentials of like dipoles in an unbounded medium, scaled to a largest one of 1. */
  private static double[] field(Layout layout, double[] moment, double[]... places) {
    double[] field =
        Electrodes.positions(layout.channelNames()).values().stream()
            .mapToDouble(
                at -> {
                  double polar = Math.hypot(at.x(), at.y()) * Math.PI / 2;
                  double azimuth = Math.atan2(at.y(), at.x());
                  double[] electrode = {
                    Math.sin(polar) * Math.cos(azimuth),
                    Math.sin(polar) * Math.sin(azimuth),
                    Math.cos(polar)
                  };
                  return Arrays.stream(places)
                      .map(place -> Vectors.minus(electrode, place))
                      .mapToDouble(r -> Vectors.dot(moment, r) / Math.pow(Vectors.dot(r, r), 1.5))
                      .sum();
                })
            .toArray();
    double largest = Arrays.stream(field).map(Math::abs).max().orElseThrow();
    return Arrays.stream(field).map(value -> value / largest).toArray();
  }

  /** Adds a source to the second class. */
  private static Epochs plus(Epochs epochs, double[] field, Matrix.Elements microvolts) {
    Matrix courses = Matrix.of(epochs.size(), epochs.layout().length(), microvolts);
    Matrix added =
        Matrix.of(
            epochs.size(),
            epochs.layout().features(),
            (row, j) ->
                epochs.labels()[row]
                    * field[j % field.length]
                    * courses.get(row, j / field.length));
    return epochs.withFeatures(epochs.features().plus(1, added), epochs.layout());
  }

  /** Adds a bump of 0.3 s that peaks between 0.4 and 0.6 s. */
  private static Epochs bump(
      Epochs epochs, double[] field, double size, UniformRandomProvider random) {
    double[] peaks = random.doubles(epochs.size(), 0.4, 0.6).toArray();
    return plus(
        epochs, field, (row, t) -> size * Math.exp(-Math.pow((t / 80.0 - peaks[row]) / 0.15, 2)));
  }

  private static Epochs hiss(Epochs epochs, double[] field, UniformRandomProvider random) {
    Matrix noise = Fixtures.normal(epochs.size(), epochs.layout().length(), random.nextLong());
    return plus(epochs, field, (row, t) -> 40 * noise.get(row, t));
  }

  @Test
  void simulatedArtefactsAreFoundAndBrainSourcesAreNot() {
    List<Epochs> subjects = imagery();
    Layout layout = subjects.get(0).layout();
    double[][] eyes = {{-0.35, 0.8, -0.25}, {0.35, 0.8, -0.25}};
    double[] blink = field(layout, new double[] {0, 0.3, 1}, eyes);
    double[] glance = field(layout, new double[] {1, 0, 0}, eyes);
    double[] jaw = field(layout, new double[] {-1, 0, 0.3}, new double[] {-0.75, 0.15, 0.2});
    double[] motor = field(layout, new double[] {-0.6, 0, 0.8}, new double[] {-0.4, 0, 0.5});

    assertThat(warnings("nothing", shuffled(subjects, (own, random) -> own), WAVEFORM, POWER))
        .isLessThanOrEqualTo(6);
    long ofBrain =
        warnings("evoked", shuffled(subjects, (own, r) -> bump(own, motor, 50, r)), WAVEFORM)
            + warnings("induced", shuffled(subjects, (own, r) -> hiss(own, motor, r)), POWER);
    long blinks =
        warnings("blinks", shuffled(subjects, (own, r) -> bump(own, blink, 150, r)), WAVEFORM);
    long glances =
        warnings("glances", shuffled(subjects, (own, r) -> bump(own, glance, 100, r)), WAVEFORM);
    long muscle = warnings("muscle", shuffled(subjects, (own, r) -> hiss(own, jaw, r)), POWER);

    assertThat(ofBrain).isLessThanOrEqualTo(6);
    assertThat(List.of(glances, muscle)).allMatch(found -> found >= 80);
    // Some subjects blink so much that 45 trials cannot show more of it in one class.
    assertThat(blinks).isGreaterThanOrEqualTo(50);
  }

  @Test
  void theGlancesAtTheCueAreFoundInSlowWavesAndNotInRhythms() {
    List<Epochs> subjects = imagery();

    long slow = warnings("imagery, waveform", subjects, WAVEFORM);
    String rhythms = "[{band-pass: [8, 30]}, {crop: [0.5, 2]}, %s]";
    String[] pipelines =
        Stream.of("csp, lda", "covariances, mdm", "log-variance, shrinkage-lda")
            .map(rhythms::formatted)
            .toArray(String[]::new);

    assertThat(warnings("imagery, power", subjects, pipelines)).isLessThanOrEqualTo(2);
    assertThat(slow).isGreaterThanOrEqualTo(5);
  }

  @Test
  void aP300RaisesNoWarning() throws IOException {
    Path sites = Fixtures.recordings("p300-wadsworth").resolve("eloc64.txt");
    List<String> names =
        Files.readAllLines(sites).stream()
            .filter(line -> !line.isBlank())
            .map(line -> line.strip().split("\\s+")[3])
            .toList();
    String epochs = ", filter: {band: [0.5, 16]}, resample: 40, epoch: [0, 0.8]";
    List<Epochs> runs = new ArrayList<>();
    runs.addAll(
        read(
            "p300-wadsworth",
            """
            files: 'p300-wadsworth/AAS{subject}.mat', signal: signal, events: Flashing,
              label: StimulusType, sample-rate: 240, channel-names: %s"""
                    .formatted(names)
                + epochs));
    runs.addAll(
        read(
            "p300-muse",
            """
            files: 'p300-muse/subject1/data_{subject}.csv', events: Marker, sample-rate: 256,
              classes: {nontarget: 1, target: 2}, channels: [TP9, AF7, AF8, TP10]"""
                + epochs));

    assertThat(
            warnings(
                "P300",
                runs,
                "[{bin-means: 8}, toeplitz-lda]",
                "[{bin-means: 16}, {xdawn-covariances: 2}, mdm]"))
        .isZero();
  }
}
