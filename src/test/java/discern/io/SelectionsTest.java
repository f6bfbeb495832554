package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.internal.SpellerSelections;
import discern.testing.MatFiles;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the flashes of each kind of file are divided into selections. */
class SelectionsTest {
  private static final int ROUNDS = 2;

  /** Of four selections of two rounds with three codes; the third is idle. */
  private static final int[] TARGETS = {2, 3, 0, 2};

  private static final int FLASHES = 24;
  private static final List<String> WHOLE =
      List.of(
          "0: [[0, 5], [1, 3], [2, 4]] -> [1]",
          "1: [[6, 11], [7, 9], [8, 10]] -> [2]",
          "3: [[18, 23], [19, 21], [20, 22]] -> [1]");
  private static final String ROWS = "{files: '*.csv', label: y, ignore: [n], ";

  @TempDir Path path;

  private static int code(int flash) {
    return 1 + (flash + flash / 3 % ROUNDS) % 3;
  }

  private static int label(int flash) {
    return code(flash) == TARGETS[flash / 6] ? 1 : 0;
  }

  private static String row(int flash) {
    return flash / 6 + "," + code(flash) + "," + label(flash) + "," + Lab.noise(flash);
  }

  private Folder rows(int... fileEnds) {
    Folder folder = new Folder(path);
    for (int f = 0; f < fileEnds.length; f++) {
      int from = f == 0 ? 0 : fileEnds[f - 1];
      folder.with(f + ".csv", Lab.table("n,code,y,x", fileEnds[f] - from, i -> row(from + i)));
    }
    return folder;
  }

  private static List<String> found(Loaded loaded) {
    return loaded.selections().orElseThrow().counted().stream()
        .map(
            own ->
                own.number()
                    + ": "
                    + Arrays.deepToString(own.epochs())
                    + " -> "
                    + Arrays.toString(own.targets()))
        .toList();
  }

  private static SpellerSelections.Census census(Loaded loaded) {
    return loaded.selections().orElseThrow().census();
  }

  /** A value at the start of each flash's ten samples. */
  private static int[] perSample(IntUnaryOperator ofFlash) {
    return IntStream.range(0, 10 * FLASHES)
        .map(t -> t % 10 == 1 || t % 10 == 2 ? ofFlash.applyAsInt(t / 10) : 0)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"n", "6", "{variable: n}"})
  void aSelectionMayGoOnInTheNextFile(String selection) {
    Loaded loaded =
        rows(8, 18, 24).load(ROWS + "speller: {code: code, selection: " + selection + "}}");

    assertThat(found(loaded)).isEqualTo(WHOLE);
    assertThat(census(loaded))
        .isEqualTo(new SpellerSelections.Census(List.of(3), 4, 3, 2, 2, 24, 4, Double.NaN));
  }

  @Test
  void eachFileOrValueOfAColumnCalledRunIsARun() {
    assertThat(found(rows(6, 12, 18, 24).load(ROWS + "speller: {code: code}}"))).isEqualTo(WHOLE);
    Folder one =
        new Folder(path)
            .with(
                "a.tsv",
                Lab.table("Run,code,y,x", FLASHES, SelectionsTest::row).replace(',', '\t'));
    assertThat(found(one.load("{files: a.tsv, label: y, speller: {code: code, selection: run}}")))
        .isEqualTo(WHOLE);
  }

  @Test
  void countingStartsAnewAfterASelectionThatWasBrokenOff() {
    Folder folder = rows(9).with("1.csv", Lab.table("n,code,y,x", 6, i -> row(18 + i)));

    assertThat(found(folder.load(ROWS + "speller: {code: code, selection: 6}}")))
        .containsExactly(
            WHOLE.get(0), "1: [[6], [7], [8]] -> [2]", "2: [[9, 14], [10, 12], [11, 13]] -> [1]");
  }

  @Test
  void aValueThatComesBackIsANewSelectionUnlessTheRowsAreSorted() {
    Folder folder =
        new Folder(path)
            .with(
                "a.csv",
                Lab.table("n,code,y,x", FLASHES, i -> TARGETS[i / 6] + row(i).substring(1)));
    String block = ROWS + "speller: {code: code, selection: n}}";
    assertThat(found(folder.load(block))).isEqualTo(WHOLE);

    List<Integer> sorted =
        IntStream.range(0, FLASHES)
            .boxed()
            .sorted(Comparator.comparing(SelectionsTest::code))
            .toList();
    folder.with("a.csv", Lab.table("n,code,y,x", FLASHES, i -> row(sorted.get(i))));
    assertThat(found(folder.load(block)))
        .hasSize(3)
        .first()
        .isEqualTo("0: [[0, 1], [8, 9], [16, 17]] -> [1]");
  }

  @Test
  void aCounterThatStartsAnewInEachFileJoinsNothing() {
    Folder folder = new Folder(path);
    IntStream.of(0, 3)
        .forEach(
            s ->
                folder.with(
                    s + ".csv",
                    Lab.table("n,code,y,x", 6, i -> "1" + row(6 * s + i).substring(1))));

    assertThat(census(folder.load(ROWS + "speller: {code: code, selection: n}}")).counted())
        .isEqualTo(2);
  }

  @Test
  void subjectsOfOneTableHaveTheirOwnSelections() {
    Folder folder =
        new Folder(path)
            .with("a.csv", Lab.table("who,n,code,y,x", 2 * FLASHES, i -> i % 2 + "," + row(i / 2)));
    Recordings recordings =
        folder.recordings(ROWS + "subject: who, speller: {code: code, selection: 6}}");

    assertThat(recordings.subjects())
        .hasSize(2)
        .allSatisfy(subject -> assertThat(found(recordings.load(subject))).isEqualTo(WHOLE));
  }

  @Test
  void theSpellerLeavesEpochsAndTheNumbersOfColumnsAsTheyWere() {
    Folder folder = rows(24);
    for (String keys : List.of("channels: [3]", "ignore: [n, code]")) {
      Loaded plain = folder.load("{files: 0.csv, label: y, " + keys + "}");
      Loaded spelled =
          folder.load(
              "{files: 0.csv, label: y, speller: {code: code, selection: n}, " + keys + "}");
      assertThat(spelled.epochs().features().data()).isEqualTo(plain.epochs().features().data());
      assertThat(Lab.origins(spelled, origin -> origin))
          .isEqualTo(Lab.origins(plain, origin -> origin));
      assertThat(spelled.hashes()).isEqualTo(plain.hashes());
    }
    assertThat(
            Lab.channels(
                folder.load("{files: 0.csv, label: y, speller: {code: code, selection: n}}")))
        .containsExactly("x");
  }

  @Test
  void droppedFlashesKeepTheirPlaces() {
    Folder folder =
        new Folder(path)
            .with(
                "a.csv",
                Lab.table(
                    "n,code,y,x",
                    FLASHES,
                    i ->
                        switch (i) {
                          case 0 -> "0,1,0,999";
                          case 4 -> "0,3,,1";
                          default -> row(i);
                        }));
    Loaded loaded =
        folder.load(
            ROWS
                + "missing: drop, reject: {absolute: 100}, speller: {code: code, selection: 6, idle: drop}}");

    assertThat(found(loaded))
        .containsExactly(
            "0: [[-1, 3], [0, 2], [1, -1]] -> [1]",
            "1: [[4, 9], [5, 7], [6, 8]] -> [2]",
            "3: [[10, 15], [11, 13], [12, 14]] -> [1]");
    assertThat(loaded.dropped()).containsEntry("its selection has no target", 6);
    assertThat(loaded.epochs().features().get(10, 0)).isEqualTo(Lab.noise(18));
    assertThat(loaded.epochs().origin(10).trial()).isEqualTo(10);
    assertThat(census(loaded))
        .isEqualTo(new SpellerSelections.Census(List.of(3), 4, 3, 2, 2, 18, 3, Double.NaN));
  }

  @Test
  void theTargetsMayBeTheFirstClass() {
    Loaded loaded =
        rows(24).load(ROWS + "classes: {hit: 1, other: 0}, speller: {code: code, selection: 6}}");

    assertThat(found(loaded)).isEqualTo(WHOLE);
    assertThat(loaded.selections().orElseThrow().targetClass()).isZero();
  }

  @Test
  void arraysMayBeContinuousInBlocksOrCut() {
    double[] signal = Lab.series(10 * FLASHES, Lab::noise);
    Map<String, int[]> states =
        Map.of(
            "on",
            perSample(i -> 1),
            "code",
            perSample(SelectionsTest::code),
            "y",
            perSample(SelectionsTest::label),
            "n",
            perSample(i -> i / 6));
    Map<String, MatFiles.Variable> variables = new HashMap<>();
    variables.put("X", new MatFiles.Variable(signal, signal.length, 1));
    variables.put("blockX", new MatFiles.Variable(signal, 1, 60, 4));
    variables.put("cutX", new MatFiles.Variable(signal, 1, 10, FLASHES));
    states.forEach(
        (name, values) -> {
          variables.put(name, MatFiles.Variable.of(values));
          variables.put(
              "block" + name, new MatFiles.Variable(MatFiles.Variable.of(values).values(), 60, 4));
          variables.put(
              "cut" + name,
              MatFiles.Variable.of(
                  IntStream.range(0, FLASHES).map(i -> values[10 * i + 1]).toArray()));
        });
    MatFiles.write(path.resolve("a.mat"), variables);
    Folder folder = new Folder(path);
    String start = "{files: a.mat, sample-rate: 100, epoch: [0, 0.05], ";

    for (String keys :
        List.of(
            "signal: X, events: on, label: y, speller: {code: code, selection: n}",
            "signal: X, events: code, label: y, speller: {selection: 6}",
            "signal: blockX, axes: [channel, time, run], events: blockon, label: blocky, speller: {code: blockcode}",
            "signal: cutX, axes: [channel, time, epoch], label: cuty, speller: {code: cutcode, selection: cutn}")) {
      Loaded loaded = folder.load(start + keys + "}");
      assertThat(found(loaded)).as(keys).isEqualTo(WHOLE);
      assertThat(Double.valueOf(census(loaded).secondsPerFlash()))
          .isEqualTo(Double.valueOf(keys.contains("cutX") ? Double.NaN : 0.1));
    }
    String tested =
        start
            + "signal: X, events: on, label: y, speller: {code: code, selection: 6}, test: {signal: cutX, axes: [channel, time, epoch], label: cuty, events: ''";
    folder.refuses(tested + "}}", "the training set's 'speller'");
    folder.refuses(tested + ", speller: {selection: 3}}}", "may differ only");
    assertThat(census(folder.load(tested + ", speller: {code: cutcode}}}")).counted()).isEqualTo(6);
  }

  @Test
  void aRecordingMayHaveItsCodesInAColumnAChannelAnEventsNameOrAField() {
    Folder folder = new Folder(path);
    int[] codes = perSample(SelectionsTest::code);
    int[] labels = perSample(SelectionsTest::label);
    folder.with(
        "a.csv",
        Lab.table("x,code,y", codes.length, t -> Lab.noise(t) + "," + codes[t] + "," + labels[t]));
    // The first marker is there twice.
    List<String> markers =
        IntStream.concat(IntStream.of(0), IntStream.range(0, FLASHES))
            .mapToObj(i -> Lab.marker("Stimulus", "S  " + code(i), 10 * i + 1, 1))
            .toList();
    Lab.record(
        folder,
        "a",
        100,
        "Cz,code,y",
        markers,
        Lab.series(codes.length, Lab::noise),
        Lab.series(codes.length, t -> codes[t]),
        Lab.series(codes.length, t -> labels[t]));
    folder.with(
        "e.tsv",
        Lab.table(
            "onset\ttrial_type\tkey\tletter",
            FLASHES,
            i ->
                (10 * i + 1) / 100.0
                    + "\t"
                    + (label(i) == 1 ? "Target" : "NonTarget")
                    + "\t"
                    + code(i)
                    + "\t"
                    + "ABCD".charAt(i / 6)));

    for (String keys :
        List.of(
            "files: a.csv, sample-rate: 100, events: code, label: y, speller: {code: code, selection: 6}",
            "files: a.vhdr, label: y, ignore: [code], speller: {selection: 6, sets: [1, 2, 3]}",
            "files: a.vhdr, label: y, ignore: [code], speller: {code: Stimulus, selection: 6}",
            "files: a.vhdr, label: y, speller: {code: code, selection: 6}",
            "files: a.vhdr, events-file: e.tsv, channels: [Cz], speller: {code: key, selection: letter}")) {
      Loaded loaded = folder.load("{epoch: [0, 0.05], " + keys + "}");
      assertThat(found(loaded)).as(keys).isEqualTo(WHOLE);
      assertThat(Lab.channels(loaded)).hasSize(1);
    }
    assertThat(
            found(
                folder.load(
                    "{files: a.vhdr, epoch: [0, 0.15], label: y, speller: {code: code, selection: 6}}")))
        .last()
        .isEqualTo("3: [[18, -1], [19, 21], [20, 22]] -> [1]");
  }

  @Test
  void edfAnnotationsAndFifEpochsAreCodesToo() {
    short[][][] samples = new short[8][1][10];
    IntStream.range(0, 80).forEach(i -> samples[i / 10][0][i % 10] = (short) (10 * Lab.noise(i)));
    Writers writers = new Writers(samples);
    Folder folder =
        new Folder(path)
            .with("a.edf", writers.edf(false))
            .with("a-epo.fif", writers.fif())
            .with("t.csv", "file,target\na,2\na-epo,2\n");

    for (String file : List.of("a.edf", "a-epo.fif")) {
      assertThat(
              found(
                  folder.load(
                      "{files: "
                          + file
                          + ", epoch: [0, 0.5], targets: t.csv, speller: {selection: 4}}")))
          .containsExactly("0: [[0, 2], [1, 3]] -> [1]", "1: [[4, 6], [5, 7]] -> [1]");
    }
  }

  @Test
  void theStatesOfBci2000AreCodesAndSelections() {
    String header =
        """
        HeaderLen= 400 SourceCh= 1 StatevectorLen= 3
        [ State Vector Definition ]
        StimulusCode 8 0 0 0
        StimulusType 1 0 1 0
        Letter 8 0 2 0
        [ Parameter Definition ]
        Source int SamplingRate= 100
        Source floatlist SourceChGain= 1 1
        Source floatlist SourceChOffset= 1 0
        """
            .replace("\n", "\r\n");
    ByteBuffer out = ByteBuffer.allocate(400 + 50 * FLASHES).order(ByteOrder.LITTLE_ENDIAN);
    out.put(
        (header + " ".repeat(398 - header.length()) + "\r\n").getBytes(StandardCharsets.US_ASCII));
    int[] codes = perSample(SelectionsTest::code);
    int[] labels = perSample(SelectionsTest::label);
    IntStream.range(0, codes.length)
        .forEach(
            t ->
                out.putShort((short) Lab.noise(t))
                    .put((byte) codes[t])
                    .put((byte) labels[t])
                    .put((byte) (t / 60)));

    assertThat(
            found(
                new Folder(path)
                    .with("a.dat", out.array())
                    .load(
                        "{files: a.dat, events: StimulusCode, label: StimulusType, epoch: [0, 0.05], speller: {code: StimulusCode, selection: Letter}}")))
        .isEqualTo(WHOLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      code: code                                     | the selection of 24 flashes that starts at row 2 of 0.csv has
      code: code, selection: 12                      | has both 2 and 3 as targets in one set
      code: code, selection: 2                       | none of the 12 selections has a flash of each of the 3 codes
      code: code, selection: 0                       | a whole number of flashes, at least 2
      code: code, selection: 6.5                     | a whole number of flashes
      code: code, selection: block                   | no column 'block'
      code: cod                                      | Did you mean 'code'
      selection: 6                                   | row 2 of 0.csv has no value of its own
      code: y, selection: 6                          | only tell targets from non-targets
      code: code, selection: 6, sets: [1, 2]         | row 4 of 0.csv has the code '3', which is in none of speller.sets
      code: code, selection: 6, sets: [1, 2, 3, 4]   | the code '4', which never flashes
      code: code, sets: [[1, 2], [2, 3]]             | the code 2 is given twice
      code: code, sets: [[1, 2], [3]]                | lists of two codes or more
      code: code, seconds-per-flash: 0               | a number above 0
      code: code, pause: -1                          | at least 0
      code: code, paus: 1                            | Did you mean 'pause'
      """)
  void keysThatDoNotFitAreRefused(String keys, String cause) {
    rows(24).refuses(ROWS + "speller: {" + keys + "}}", cause);
  }

  @Test
  void dataThatAreNoSpellersAreRefused() {
    Folder folder = rows(24);
    String block = ROWS + "speller: {code: code, selection: 6}}";
    folder.refuses(block.replace("label: y", "label: code"), "two classes", "there are 3");
    folder.refuses(
        block.replace("label: y", "windows: {seconds: 1}"), "data.epoch in place of data.windows");
    folder
        .with("0.csv", Lab.table("n,code,y,x", FLASHES, i -> i == 3 ? "0,2,0,1" : row(i)))
        .refuses(block, "the code 2 both as a target and as a non-target");
    folder
        .with("0.csv", Lab.table("n,code,y,x", FLASHES, i -> i == 3 ? "0,,1,1" : row(i)))
        .refuses(block, "0.csv: row 5 has no value in 'code'");
    folder
        .with(
            "0.csv",
            Lab.table("n,code,y,x", 8, i -> "0," + i % 4 + "," + (i % 4 == 1) + "," + Lab.noise(i)))
        .refuses(
            ROWS + "speller: {code: code, sets: [[0, 1], [2, 3]]}}",
            "a target in only 1 of the 2 sets");
  }

  @Test
  void theTimesDoNotDefineTheData() {
    Folder folder = new Folder(path);
    UnaryOperator<String> definition =
        keys -> folder.recordings(ROWS + "speller: {code: code" + keys + "}}").definition();

    assertThat(definition.apply(", pause: 2, seconds-per-flash: 1"))
        .isEqualTo(definition.apply(""))
        .isNotEqualTo(definition.apply(", selection: 6"));
  }
}
