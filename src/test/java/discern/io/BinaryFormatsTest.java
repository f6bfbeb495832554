package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.data.Epochs;
import discern.io.array.NpzWriter;
import discern.io.internal.inspect.Inspector;
import discern.linalg.Matrix;
import discern.testing.Reference;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

class BinaryFormatsTest {
  enum Kind {
    EDF,
    BDF,
    GDF,
    BRAINVISION,
    FIF,
    NPY,
    NPZ
  }

  @Provide
  Arbitrary<Writers> recordings() {
    return Combinators.combine(
            Arbitraries.integers().between(2, 5),
            Arbitraries.integers().between(1, 10),
            Arbitraries.integers().between(1, 12))
        .flatAs(
            (records, channels, rate) ->
                Arbitraries.shorts()
                    .array(short[].class)
                    .ofSize(rate)
                    .array(short[][].class)
                    .ofSize(channels)
                    .array(short[][][].class)
                    .ofSize(records))
        .map(Writers::new);
  }

  @Property(tries = 140, seed = "1")
  void whatIsWrittenIsRead(
      @ForAll("recordings") Writers recording,
      @ForAll Kind kind,
      @ForAll boolean order,
      @ForAll boolean endian)
      throws IOException {
    try (Folder folder = Folder.temporary()) {
      Epochs epochs = folder.epochs(write(folder, recording, kind, order, endian));
      int channels = recording.channels();
      Matrix expected =
          Matrix.of(
              recording.records(),
              channels * recording.rate(),
              (r, j) -> 0.5 * recording.samples()[r][j % channels][j / channels]);
      assertThat(epochs.features().data()).containsExactly(expected.data(), within(1e-9));
      assertThat(epochs.labels())
          .isEqualTo(IntStream.range(0, recording.records()).map(r -> r % 2).toArray());
    }
  }

  /** Returns the data block. */
  private static String write(
      Folder folder, Writers recording, Kind kind, boolean order, boolean endian)
      throws IOException {
    switch (kind) {
      case EDF, BDF -> folder.with("a." + kind, recording.edf(kind == Kind.BDF));
      case GDF -> folder.with("a.GDF", recording.gdf());
      case FIF -> folder.with("a.FIF", recording.fif());
      case NPY -> folder.with("a.NPY", recording.npy(order, endian));
      case NPZ -> folder.with("a.NPZ", npz(recording));
      case BRAINVISION -> recording.brainVision(folder, order, endian);
    }
    folder.with(
        "y.txt", "1\n2\n".repeat(recording.records()).substring(0, 2 * recording.records()));
    return kind == Kind.NPY || kind == Kind.NPZ
        ? "{files: a." + kind + ", label-file: y.txt, axes: [epoch, channel, time]}"
        : "{files: a." + (kind == Kind.BRAINVISION ? "vhdr" : kind) + ", epoch: [0, 1]}";
  }

  private static byte[] npz(Writers recording) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (NpzWriter npz = new NpzWriter(bytes)) {
      npz.begin("X", recording.records(), recording.channels(), recording.rate());
      for (short[][] record : recording.samples()) {
        for (short[] channel : record) {
          npz.append(
              IntStream.range(0, channel.length).mapToDouble(t -> 0.5 * channel[t]).toArray());
        }
      }
    }
    return bytes.toByteArray();
  }

  @Provide
  Arbitrary<String> examples() {
    return Arbitraries.of(
        FormatsTest.examples().filter(name -> !List.of("bids", "parquet").contains(name)).toList());
  }

  /**
   * Damage to samples cannot be seen, so a damaged file may also be read; nothing else may happen.
   */
  @Property(tries = 300, seed = "2", shrinking = ShrinkingMode.OFF)
  void aDamagedFileIsReadOrRefusedByName(@ForAll("examples") String name, @ForAll long seed)
      throws IOException {
    Reference example = Folder.example(name);
    Map<String, byte[]> files = Folder.files(example);
    Random random = new Random(seed);
    String victim = List.copyOf(files.keySet()).get(random.nextInt(files.size()));
    files.put(victim, damaged(files.get(victim), random));
    try (Folder folder = Folder.temporary()) {
      files.forEach(folder::with);
      assertThat(folder.epochs(example.text("data")).features().isFinite()).isTrue();
    } catch (InputException refusal) {
      assertThat(refusal.getMessage())
          .containsAnyOf(files.keySet().toArray(String[]::new))
          .doesNotContain("\n")
          .hasSizeLessThan(2000);
    }
  }

  @Tag("slow")
  @Property(tries = 10_000, seed = "3", shrinking = ShrinkingMode.OFF)
  void soAreManyMore(@ForAll("examples") String name, @ForAll long seed) throws IOException {
    aDamagedFileIsReadOrRefusedByName(name, seed);
  }

  /**
   * Cuts a file short, or overwrites fields with noise and with the extremes that break parsers.
   */
  private static byte[] damaged(byte[] whole, Random random) {
    if (random.nextInt(6) == 0) {
      return Arrays.copyOf(whole, random.nextInt(whole.length));
    }
    List<String> extremes =
        List.of(
            "\0\0\0\0",
            "ÿÿÿÿ",
            "ÿÿÿ\177",
            "\177ÿÿÿ",
            "99999999",
            "-1      ",
            "0       ",
            "1e300   ");
    byte[] bytes = whole.clone();
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 1300));
      if (random.nextBoolean()) {
        bytes[at] = (byte) random.nextInt();
      } else {
        byte[] field =
            extremes.get(random.nextInt(extremes.size())).getBytes(StandardCharsets.ISO_8859_1);
        System.arraycopy(
            field, 0, bytes, at & ~3, Math.min(field.length, bytes.length - (at & ~3)));
      }
    }
    return bytes;
  }

  @Property(tries = 150, seed = "4", shrinking = ShrinkingMode.OFF)
  void inspectDescribesOrRefusesADamagedFile(@ForAll("examples") String name, @ForAll long seed)
      throws IOException {
    Map<String, byte[]> files = Folder.files(Folder.example(name));
    String named =
        files.keySet().stream()
            .filter(Folder.example(name).text("data")::contains)
            .findFirst()
            .orElse(files.keySet().iterator().next());
    files.put(named, damaged(files.get(named), new Random(seed)));
    try (Folder folder = Folder.temporary()) {
      files.forEach(folder::with);
      assertThat(Inspector.of(folder.location().child(named)).text()).contains("\ndata:\n");
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).containsAnyOf(files.keySet().toArray(String[]::new));
    }
  }
}
