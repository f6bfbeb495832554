package discern;

import discern.testing.MatFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Made files under the names that the manual's examples read. Each has a plain class difference.
 */
final class ExampleFiles {
  private static final List<String> MOTOR =
      List.of("FC3", "FC4", "C5", "C3", "C1", "Cz", "C2", "C4", "C6", "CP3", "CP4");
  private static final int RATE = 160;
  private static final int TRIAL_SECONDS = 4;

  private final Random random = new Random(1);

  private ExampleFiles() {}

  static void writeInto(Path folder) throws IOException {
    ExampleFiles files = new ExampleFiles();
    for (String run : List.of("04", "08", "12")) {
      files.imagery(folder.resolve("S001R" + run + ".edf"), 15);
    }
    for (String name : List.of("lab/S1.edf", "lab/S2.edf", "clinic/a.edf")) {
      files.imagery(folder.resolve(name), 45);
    }
    files.windows(folder.resolve("windows.csv"));
    files.speller(Files.createDirectory(folder.resolve("p300-wadsworth")).resolve("a.mat"));
  }

  /** EDF+ with a record per trial, in which C3 is stronger after T1 than after T2. */
  private void imagery(Path file, int trials) throws IOException {
    int signals = MOTOR.size() + 1;
    int samples = RATE * TRIAL_SECONDS;
    StringBuilder header =
        new StringBuilder(
            "%-184s%-8s%-44s%-8s%-8s%-4s"
                .formatted(0, 256 * (signals + 1), "EDF+C", trials, TRIAL_SECONDS, signals));
    MOTOR.forEach(name -> header.append("%-16s".formatted(name)));
    header.append("EDF Annotations ").append(" ".repeat(80 * signals));
    for (String value : List.of("uV", "-3276.8", "3276.7", "-32768", "32767")) {
      header.append("%-8s".formatted(value).repeat(signals));
    }
    header.append(" ".repeat(80 * signals));
    header.append("%-8s".formatted(samples).repeat(MOTOR.size())).append("%-8s".formatted(16));
    header.append(" ".repeat(32 * signals));

    ByteBuffer out =
        ByteBuffer.allocate(header.length() + trials * (2 * samples * MOTOR.size() + 32))
            .order(ByteOrder.LITTLE_ENDIAN);
    out.put(header.toString().getBytes(StandardCharsets.US_ASCII));
    for (int trial = 0; trial < trials; trial++) {
      for (String channel : MOTOR) {
        double spread = channel.equals("C3") && trial % 2 == 0 ? 200 : 100;
        for (int t = 0; t < samples; t++) {
          out.putShort((short) (spread * random.nextGaussian()));
        }
      }
      String onset = "+" + trial * TRIAL_SECONDS;
      String notes = onset + "\24\24\0" + onset + "\24T" + (1 + trial % 2) + "\24";
      out.put(Arrays.copyOf(notes.getBytes(StandardCharsets.US_ASCII), 32));
    }
    Files.createDirectories(file.getParent());
    Files.write(file, out.array());
  }

  /** Four windows of each of 30 trials. */
  private void windows(Path file) throws IOException {
    StringBuilder table = new StringBuilder("trial,class,alpha,beta\n");
    for (int row = 0; row < 120; row++) {
      int label = row / 4 % 2;
      table.append(
          "%s,%s,%s,%s\n"
              .formatted(row / 4, label, 3 * label + random.nextGaussian(), random.nextGaussian()));
    }
    Files.writeString(file, table);
  }

  /** Six selections of 15 rounds of 12 flashes at 240 Hz; the targets are codes 2 and 9. */
  private void speller(Path file) {
    int flashes = 6 * 180;
    int apart = 42;
    int length = (flashes + 8) * apart;
    double[] signal = random.doubles(2L * length).toArray();
    int[] flashing = new int[length];
    int[] code = new int[length];
    int[] type = new int[length];
    List<Integer> round = new ArrayList<>(IntStream.rangeClosed(1, 12).boxed().toList());
    for (int flash = 0; flash < flashes; flash++) {
      if (flash % 12 == 0) {
        Collections.shuffle(round, random);
      }
      int shown = round.get(flash % 12);
      for (int t = (flash + 1) * apart; t < (flash + 1) * apart + 24; t++) {
        flashing[t] = 1;
        code[t] = shown;
        type[t] = shown == 2 || shown == 9 ? 1 : 0;
        signal[t + 72] += 0.3 * type[t];
      }
    }
    MatFiles.write(
        file,
        Map.of(
            "signal", new MatFiles.Variable(signal, length, 2),
            "Flashing", MatFiles.Variable.of(flashing),
            "StimulusCode", MatFiles.Variable.of(code),
            "StimulusType", MatFiles.Variable.of(type)));
  }
}
