package discern.io.internal.stimuli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.internal.Stimuli;
import discern.io.Loaded;
import discern.linalg.Matrix;
import discern.study.Cell;
import discern.testing.Fixtures;
import discern.testing.MatFiles;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StimuliTest {
  private static final String REST = "\nprotocol: {type: k-fold, folds: 2}\npipelines: {a: [trca]}";
  private static final String ARRAYS =
      "files: 's*.mat', signal: X, axes: [time, channel, class, epoch], sample-rate: 100";
  private static final Matrix CODES =
      Matrix.ofRows(
          new double[] {0, 1, 1, 0}, new double[] {1, 0, 1, 0}, new double[] {0, 0, 0, 0});

  @TempDir Path folder;

  /** 20 samples of 2 channels, 3 classes and 4 repetitions, numbered in MATLAB's order. */
  private void write(String name, Matrix codes) {
    double[] values = IntStream.range(0, 480).asDoubleStream().toArray();
    MatFiles.write(
        folder.resolve(name),
        Map.of("X", new MatFiles.Variable(values, 20, 2, 3, 4), "V", MatFiles.Variable.of(codes)));
  }

  private Loaded load(String keys) {
    Cell cell = Studies.parse("data: {" + keys + "}" + REST, folder).cell(0);
    return cell.source().load(cell.subjects().get(0), cell.key());
  }

  private Stimuli stimuli(String keys) {
    write("s1.mat", CODES);
    return Stimuli.of(load(ARRAYS + ", " + keys).epochs().select(new int[] {1}).classes())
        .orElseThrow();
  }

  @Test
  void theClassesOfAnAxisTakeTurnsWhateverItsPlace() {
    write("s1.mat", CODES);
    Epochs epochs = load(ARRAYS).epochs();
    assertThat(epochs.classes()).containsExactly("1", "2", "3");
    assertThat(epochs.labels()).startsWith(0, 1, 2, 0);
    assertThat(epochs.features().column(0)).startsWith(0, 40, 80, 120);
    Epochs swapped =
        load(ARRAYS.replace("class, epoch", "epoch, class") + ", classes: {a: 1, b: 4}").epochs();
    assertThat(swapped.features().column(0)).containsExactly(0, 360, 40, 400, 80, 440);
    assertThat(load(ARRAYS.replace("epoch", "run")).epochs().features().data())
        .isEqualTo(epochs.features().data());
  }

  @Test
  void frequenciesGoByNameOrOrderAndAClassWithoutOneIsRest() {
    Stimuli named =
        stimuli(
            "classes: {c: 3, a: 1, b: 2}, stimuli: {frequencies: {a: 8, c: 9.5}, phases: {a: 1.57}}");
    assertThat(named.valuesOf(0)).containsExactly(9.5, 0);
    assertThat(named.valuesOf(1)).containsExactly(8, 1.57);
    assertThat(named.isRest(2)).isTrue();
    assertThat(stimuli("stimuli: {frequencies: [8, 9, 10]}").valuesOf(2)).containsExactly(10, 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"V", "codes.csv", "codes.txt", "codes.mat", "{1: [0, 1, 1, 0], 2: [1, 0, 1, 0]}"})
  void codesHaveTheFilesRateAlsoAfterResampling(String source) throws IOException {
    Files.writeString(
        folder.resolve("codes.csv"), "\uFEFF0,1,1,0\r\n1, 0, 1.0, 0\r\n0,0,0,0\r\n\r\n");
    Files.writeString(folder.resolve("codes.txt"), "0 1 1 0\n1  0 1e0 0\n0\t0\t0\t0");
    MatFiles.write(folder.resolve("codes.mat"), Map.of("any", MatFiles.Variable.of(CODES)));
    Stimuli.Codes codes = (Stimuli.Codes) stimuli("resample: 50, stimuli: {codes: " + source + "}");
    assertThat(codes.values().data()).isEqualTo(CODES.data());
    assertThat(codes.rate()).isEqualTo(100);
    assertThat(codes.isRest(2)).isTrue();
  }

  @Test
  void aFileOfCodesIsHashedAndMayHaveItsOwnRate() throws IOException {
    Files.writeString(folder.resolve("codes.csv"), "0,1\n1,0\n1,1");
    assertThat(stimuli("stimuli: {codes: codes.csv, rate: 60}").valuesOf(0))
        .containsExactly(60, 0, 1);
    assertThat(load(ARRAYS + ", stimuli: {codes: codes.csv}").hashes()).containsKey("codes.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "stimuli: {} | either 'frequencies' or 'codes'",
        "stimuli: {frequencies: {1: 8, 4: 9}} | there is no class '4'",
        "stimuli: {frequencies: [8, 9]} | lists 2 values for 3 classes",
        "stimuli: {frequencies: {1: 0}} | a frequency",
        "stimuli: {frequencies: [8, 9, 10], phases: [0, 90, 180]} | in radians",
        "stimuli: {codes: V, phases: [0, 1, 2]} | belong to frequencies",
        "stimuli: {codes: W} | there is no variable 'W'",
        "stimuli: {codes: X} | a row of numbers for each class",
        "stimuli: {codes: V}, classes: [1, 2] | a row for each of the 2 classes",
        "stimuli: {codes: {1: [0, 1], 2: [1]}} | the same number of values",
        "stimuli: {codes: headed.csv} | headed.csv: line 1 has 'a'",
        "stimuli: {codes: ragged.csv} | ragged.csv: line 2 has 1 values",
        "stimuli: {codes: absent.npy} | absent.npy: no such file",
        "label: V | the axis class gives the labels"
      })
  void aFaultIsNamed(String keys, String reason) throws IOException {
    Files.writeString(folder.resolve("headed.csv"), "a,b\n0,1");
    Files.writeString(folder.resolve("ragged.csv"), "0,1\n1");
    assertThatThrownBy(() -> stimuli(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void thoseWhoTrainForEachOtherMustHaveSeenTheSameCodes() {
    write("s2.mat", CODES.selectRows(new int[] {1, 0, 2}));
    assertThatThrownBy(() -> stimuli("stimuli: {codes: V}"))
        .hasMessageContaining("s2.mat: its stimuli differ from those of s1.mat");
    String data =
        "data: {"
            + ARRAYS.replace("*", "{subject}")
            + ", stimuli: {codes: V}}\npipelines: {a: [pool-subjects, rcca]}\n";
    for (String protocol :
        List.of("leave-one-out, by: subject", "k-fold, folds: 2, sources: others")) {
      MatFiles.write(
          folder.resolve("s2.mat"),
          Map.of(
              "X",
              new MatFiles.Variable(Fixtures.normal(480, 1, 1).data(), 20, 2, 3, 4),
              "V",
              MatFiles.Variable.of(CODES.selectRows(new int[] {1, 0, 2}))));
      assertThatThrownBy(
              () ->
                  Studies.evaluate(
                      Studies.parse(data + "protocol: {type: " + protocol + "}", folder)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("stimuli");
    }
  }
}
