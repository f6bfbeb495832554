package discern.study.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.data.internal.Stimuli;
import discern.testing.Cli;
import discern.testing.Flickers;
import discern.testing.MatFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SwappedFrequencyCheckTest {
  private static final String KEYS =
      "channels: 4, sample-rate: 128, locked: false, rest: true, frequencies: ";

  private static Optional<Caveat> check(Epochs epochs, double... stated) {
    List<String> classes =
        new Stimuli.Frequencies(stated, new double[stated.length]).attachedTo(epochs.classes());
    return SwappedFrequencyCheck.of(
        Epochs.of(epochs.features(), epochs.layout(), epochs.labels(), classes));
  }

  @Test
  void aSwapIsFoundAndNamed() {
    for (int subject = 0; subject < 5; subject++) {
      Epochs epochs = Flickers.draw(KEYS + "[13, 21, 17], amplitude: 2", 32, subject, 1);
      assertThat(check(epochs, 13, 17, 21, 0).orElseThrow().message())
          .contains("the class '2' is said to flicker at 17 Hz, but its epochs show 21 Hz");
      assertThat(check(epochs, 0, 21, 17, 13).orElseThrow().message())
          .contains("'1' is said to be rest");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 30})
  void rightFrequenciesRaiseNoAlarmEvenIfTheyShareHarmonics(double amplitude) {
    for (int subject = 0; subject < 8; subject++) {
      Epochs epochs =
          Flickers.draw(
              KEYS + "[7.5, 10, 10.2, 15], amplitude: " + amplitude, 30, subject, subject);
      assertThat(check(epochs, 7.5, 10, 10.2, 15, 0)).isEmpty();
    }
  }

  @Test
  void inspectTellsEachLabelsFrequencyAndIsSilentWithoutFlicker(@TempDir Path folder) {
    for (int amplitude : new int[] {0, 2}) {
      Epochs epochs = Flickers.draw(KEYS + "[13, 21, 17], amplitude: " + amplitude, 32, 1, 1);
      MatFiles.write(
          folder.resolve("s.mat"),
          Map.of(
              "X", new MatFiles.Variable(epochs.features().data(), 4, 256, 32),
              "y", MatFiles.Variable.of(epochs.labels()),
              "fs", MatFiles.Variable.of(new int[] {128})));
      String out = Cli.run("inspect", folder.resolve("s.mat")).succeeded().out();
      assertThat(out.contains("spectral peaks")).isEqualTo(amplitude > 0);
      assertThat(out.matches("(?s).*  1: 2(1|0.9|1.1)\\b.*  2: 1(7|6.9|7.1)\\b.*"))
          .as(out)
          .isEqualTo(amplitude > 0);
    }
  }
}
