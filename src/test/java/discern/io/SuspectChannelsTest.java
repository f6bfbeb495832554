package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspectChannelsTest {
  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
C3,C4,AccelX,GyroX,C3 Quality           | C3,C4                        | not-eeg
C3,C4,Cz,Tilt,Kopfdrehung               | C3,C4,Cz                     | not-eeg
EEG Fpz-Cz,EEG Pz-Oz,EOG horizontal,Temp | EEG Fpz-Cz,EEG Pz-Oz        | not-eeg
Fp1,Fp2,M1,EXG1,EXG2                    | Fp1,Fp2,M1                   | not-eeg
          C3,Cz,C4,A2,D11,Left                    | C3,Cz,C4,A2                  | not-eeg
          A1,A3,B1,C1,D1,EXG1                     | A1,A3,B1,C1,D1               | not-eeg
EXG Channel 0,EXG Channel 1,Accel Channel 0,Extra | EXG Channel 0,EXG Channel 1 | not-eeg
1,2,Acc X,Acc Y,Acc Z                   | 1,2                          | not-eeg
C3,C4,Tilt,Pitch,Roll                   | C3,C4,Tilt,Pitch,Roll        | suspect-channels
Analog 1,Analog 2,Sync                  | Analog 1,Analog 2,Sync       | suspect-channels
FFC5h,Ch 9,EEG FP1-REF,2LB,left mastoid,7 | FFC5h,Ch 9,EEG FP1-REF,2LB,left mastoid,7 |
Oz@band1,Oz@band2,O1 (µV)               | Oz@band1,Oz@band2,O1 (µV)    |
EMG1,EMG2                               | EMG1,EMG2                    |
front,back                              | front,back                   |
""")
  void inspectAndRunChooseTheSameChannels(String names, String features, String warning) {
    double[][] samples = new double[names.split(",").length][];
    Arrays.setAll(samples, c -> Lab.series(200, t -> Lab.noise(200 * c + t)));
    Lab.record(
        folder,
        "a",
        10,
        names,
        IntStream.range(0, 8)
            .mapToObj(k -> Lab.marker("Stimulus", "S" + k % 2, 20 * k, 1))
            .toList(),
        samples);
    String block = "{files: a.vhdr, epoch: [0, 1]}";
    Loaded loaded = folder.load(block);
    assertThat(Lab.channels(loaded)).containsExactly(features.split(","));
    assertThat(Lab.codes(loaded)).isEqualTo(Stream.ofNullable(warning).toList());
    assertThat(FormatsTest.pasted(folder, "a.vhdr").layout().channelNames())
        .isEqualTo(Lab.channels(loaded));
    if (!names.equals(features)) {
      assertThat(Lab.channels(folder.asSecondRelease(block))).containsExactly(names.split(","));
    }
  }

  @Test
  void aHeadsetsExportGivesItsElectrodesAndItsCues() {
    folder.with(
        "a.csv",
        Lab.table(
            "Timestamp,EEG.AF3,EEG.O1,EEG.Battery,MarkerIndex,MarkerType,MarkerValueInt,CQ.O1,POW.AF3.Theta",
            1280,
            t ->
                "%s,%s,%s,%d,%s,%d,%s"
                    .formatted(
                        1.7e9 + t / 128.0,
                        Lab.noise(t),
                        Lab.noise(-t),
                        90 - t / 500,
                        t % 32 == 8 ? t / 32 + ",1," + (8 + t / 32 % 2) : ",,",
                        3 + t / 300 % 2,
                        t % 16 == 0 ? Lab.noise(t + 1) : "")));
    Epochs epochs =
        folder.epochs("{files: a.csv, events: MarkerValueInt, sample-rate: 128, epoch: [0, 0.1]}");
    assertThat(epochs.layout().channelNames()).containsExactly("EEG.AF3", "EEG.O1");
    assertThat(epochs.classCounts()).containsExactly(20, 20);
    assertThat(folder.inspect("a.csv"))
        .contains("events: MarkerValueInt")
        .doesNotContain("missing:");
    assertThat(FormatsTest.pasted(folder, "a.csv").layout().channelNames())
        .isEqualTo(epochs.layout().channelNames());
  }

  @Test
  void aColumnThatIsFilledOnlyAtTheCuesIsNoChannel() {
    folder.with(
        "a.csv",
        Lab.table(
            "time,left,right,Colour,Frequency",
            2100,
            t ->
                "%s,%s,%s,%s"
                    .formatted(
                        t / 100.0,
                        Lab.noise(t),
                        Lab.noise(-t),
                        t % 100 == 50 && t < 2000
                            ? t / 200 % 3 + 1 + "," + (8 + t / 100 % 2 * 4)
                            : ",")));
    assertThat(folder.inspect("a.csv")).contains("events: Frequency", "ignore: [Colour]");
    assertThat(FormatsTest.pasted(folder, "a.csv").classCounts()).containsExactly(10, 10);
    String block = "{files: a.csv, events: Frequency, sample-rate: 100, epoch: [0, 1]";
    assertThat(Lab.channels(folder.load(block + "}"))).containsExactly("left", "right");
    folder.refuses(block + ", channels: [left, Colour]}", "Most of this column is empty");
  }

  @Test
  void aTableOfFeaturesLosesADevicesColumnOnlyBesideElectrodes() {
    IntFunction<String> row =
        r -> Lab.noise(r) + "," + Lab.noise(-r) + "," + Lab.noise(r + 99) + "," + r % 2;
    String block = "{files: a.csv, label: y}";
    assertThat(Lab.channels(folder.with("a.csv", Lab.table("O1,O2,GyroX,y", 20, row)).load(block)))
        .containsExactly("O1", "O2");
    Loaded free =
        folder.with("a.csv", Lab.table("alpha,emg_rms,sleep_quality,y", 20, row)).load(block);
    assertThat(Lab.channels(free)).hasSize(3);
    assertThat(free.caveats())
        .singleElement()
        .asString()
        .contains("suspect-channels", "sleep_quality")
        .doesNotContain("emg_rms");
  }
}
