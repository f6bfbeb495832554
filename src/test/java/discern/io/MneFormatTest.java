package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.YamlReader;
import discern.io.internal.inspect.Inspector;
import discern.model.python.PythonCode;
import discern.spark.FaultyStore;
import discern.testing.Fixtures;
import discern.testing.Interpreter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that only MNE reads. Persyst's stands for them, since it is simple to write. */
class MneFormatTest {
  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  /** Ten seconds in which C3 counts its samples, C4 counts down, and the cues alternate. */
  private void persyst() {
    ByteBuffer samples = ByteBuffer.allocate(600).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, 100)
        .forEach(t -> samples.putShort((short) t).putShort((short) -t).putShort((short) 7));
    folder
        .with("a.dat", samples.array())
        .with(
            "a.lay",
"""
[FileInfo]
File=a.dat
SamplingRate=10
Calibration=0.5
WaveformCount=3
DataType=0
[Patient]
Sex=
Hand=
BirthDate=01/02/90
TestDate=01/02/2020
TestTime=10:00:00
[ChannelMap]
C3=1
C4=2
EOG=3
[Comments]
1.0,0.0,0,0,a
3.0,0.0,0,0,b
5.0,0.0,0,0,a
5.0,1.0,0,0,BAD_blink
7.0,0.0,0,0,b
""");
  }

  private Loaded load(String block, Location root, PythonCode python) {
    Recordings recordings =
        new Recordings(
            (Node.Mapping) YamlReader.file(block, "study.yaml"), Catalogue.load(python), root);
    return recordings.load(recordings.subjects().get(0));
  }

  @Test
  void withoutPythonTheRefusalNamesTheFlag() {
    for (String name : List.of("a.cnt", "b.EEG", "c.dat", "d.mff")) {
      folder.with(name.equals("d.mff") ? name + "/info.xml" : name, "x").with("c.dap", "x");
      folder.refuses("{files: " + name + ", epoch: [0, 1]}", name, "--python", "MNE");
    }
  }

  @Test
  void samplesAnnotationsAndTypesComeFromMne() {
    persyst();
    try (PythonCode python =
        new PythonCode(List.of(Interpreter.standard()), "", name -> Optional.empty())) {
      Loaded loaded = load("{files: a.lay, epoch: [0, 0.2]}", folder.location(), python);
      assertThat(Lab.channels(loaded)).containsExactly("C3", "C4");
      assertThat(Lab.labels(loaded)).containsExactly("a", "b", "b");
      assertThat(loaded.epochs().features().row(1))
          .containsExactly(new double[] {15, -15, 15.5, -15.5}, within(1e-5));
      assertThat(loaded.hashes()).containsOnlyKeys("a.lay", "a.dat");
      assertThat(Inspector.of(folder.location().child("a.lay"), python).text())
          .contains("ignore: [EOG]", "classes: [a, b]");

      // Where discern has a reader too, both agree: on types, triggers, and a first sample that is
      // not 0.
      for (String name : List.of("raw-stim", "raw-split")) {
        Folder fif = Example.in(folder.path(), name).folder();
        Loaded own = fif.load("{files: a_raw.fif, epoch: [0, 0.1]}");
        Loaded through =
            load("{files: a_raw.fif, epoch: [0, 0.1], reader: mne}", fif.location(), python);
        assertThat(Lab.starts(through)).isNotEmpty().isEqualTo(Lab.starts(own));
        Fixtures.assertClose(
            through.epochs().features().data(), own.epochs().features().data(), 1e-6);
        assertThat(through.hashes()).isEqualTo(own.hashes());
      }

      Configuration store = new Configuration(false);
      store.set("fs.faulty.impl", FaultyStore.class.getName());
      Loaded remote =
          load(
              "{files: a.lay, epoch: [0, 0.2]}",
              Storage.of(store).locate("faulty://" + folder.path()),
              python);
      assertThat(remote.epochs().features().data()).isEqualTo(loaded.epochs().features().data());
      assertThat(remote.hashes()).isEqualTo(loaded.hashes());

      folder.with("b.lay", "nonsense");
      assertThatThrownBy(() -> load("{files: b.lay, epoch: [0, 1]}", folder.location(), python))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("b.lay", "MNE");
    }
  }
}
