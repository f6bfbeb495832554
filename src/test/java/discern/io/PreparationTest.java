package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreparationTest {
  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path).with("r1.csv", recording("C3..,Cz.", t -> t + "," + 10 * t));
  }

  /** 600 samples with the events a, rt, b, a, rt. */
  private static String recording(String header, IntFunction<String> samples) {
    Map<Integer, String> markers = Map.of(10, "a", 14, "rt", 200, "b", 400, "a", 407, "rt");
    StringBuilder text = new StringBuilder(header + ",m\n");
    for (int t = 0; t < 600; t++) {
      text.append(samples.apply(t)).append(',').append(markers.getOrDefault(t, "")).append('\n');
    }
    return text.toString();
  }

  private static String block(String more) {
    return "{files: 'r{run}.csv', events: m, sample-rate: 10, classes: [a, b], epoch: [0, 0.2], "
        + more
        + "}";
  }

  @Test
  void channelsMatchWhateverTheirCasePaddingAndOrder() {
    folder.with("r2.csv", recording("CZ,c3", t -> 10 * t + "," + t));
    Epochs all = folder.epochs(block(""));
    assertThat(all.layout().channelNames()).containsExactly("C3", "Cz");
    assertThat(all.features().row(3)).containsExactly(10, 100, 11, 110);
    assertThat(folder.epochs(block("channels: [cz, C3]")).features().row(3))
        .containsExactly(100, 10, 110, 11);
  }

  @Test
  void channelsThatDifferBetweenRunsAreNamed() {
    folder.with("r2.csv", recording("C3,Pz", t -> t + "," + t));
    folder.refuses(
        block(""), "r2.csv: its channels differ from those of r1.csv: it lacks Cz and adds Pz");
    folder.refuses(block("channels: [C3, c3]"), "twice");
    folder.refuses(block("channels: C4"), "no channel or column 'C4'", "Did you mean 'C3'?");
  }

  @Test
  void aBareNumberIsAPositionAndAQuotedOneAName() {
    folder.with("r1.csv", recording("0,1", t -> t + "," + 10 * t));
    assertThat(folder.epochs(block("channels: [1]")).features().row(0)).containsExactly(10, 11);
    assertThat(folder.epochs(block("channels: ['1']")).features().row(0)).containsExactly(100, 110);
    folder.refuses(block("channels: [0]"), "numbered from 1 to 2");
  }

  @Test
  void runsOfDifferentRatesAreNamed() {
    folder
        .with("1.edf", new Writers(new short[2][1][4]).edf(false))
        .with("2.edf", new Writers(new short[2][1][8]).edf(false));
    folder.refuses(
        "{files: '*.edf', epoch: [0, 1]}",
        "2.edf: mixed sample rates: it has 8 Hz, and 1.edf has 4 Hz");
  }

  @Test
  void aReferenceNeedNotBeAChosenChannel() {
    assertThat(folder.epochs(block("channels: Cz, reference: [C3]")).features().row(0))
        .containsExactly(90, 99);
  }

  @Test
  void aSpanCoversTheBaseline() {
    Epochs epochs = folder.epochs(block("channels: C3, baseline: [-0.4, -0.2]"));
    assertThat(epochs.features().row(0)).containsExactly(3.5, 4.5);
    assertThat(epochs.origin(0).span()).extracting("start", "end").containsExactly(6L, 12L);
  }

  @Test
  void eachLimitOnAmplitudeIsCounted() {
    assertThat(folder.load(block("reject: {absolute: 3000}")).dropped())
        .containsOnly(entry("a channel exceeds ±3000", 1), entry("its label is in no class", 2));
    folder.refuses(
        block("reject: {flat: 2}"),
        "no epoch of the class 'a' is left",
        "3 because a channel is flat");
  }

  @Test
  void aResponseBelongsToTheTrialJustBeforeIt() {
    folder.refuses(
        block("covariates: {latency: rt}"), "row 202 has no value for the covariate 'rt latency'");
    folder.with(
        "r1.csv",
        recording("C3", t -> "" + t).replace("\n300,", "\n300,b").replace("\n305,", "\n305,rt"));
    Epochs epochs = folder.epochs(block("covariates: {latency: rt}, missing: drop"));
    assertThat(epochs.covariates().values().data())
        .containsExactly(new double[] {0.4, 0.5, 0.7}, within(1e-9));
  }

  @Test
  void aChannelThatGivesACovariateIsNoFeatureByDefault() {
    Epochs epochs = folder.epochs(block("covariates: [{mean: Cz}, {power: Cz}]"));
    assertThat(epochs.layout().channelNames()).containsExactly("C3");
    assertThat(epochs.covariates().values().row(0)).containsExactly(105, 25);
  }

  @Test
  void aFilterDoesNotSpreadMissingSamples() {
    folder.with("r1.csv", recording("C3", t -> t == 401 ? "NaN" : "" + Math.sin(t)));
    folder.refuses(block("filter: [1, 3]"), "row 403, column 'C3'");
    Loaded loaded = folder.load(block("filter: [1, 3], missing: drop"));
    assertThat(loaded.epochs().features().row(1))
        .containsExactly(new double[] {Math.sin(200), Math.sin(201)}, within(1e-3));
    assertThat(loaded.dropped()).containsEntry("a value is missing or not a number", 1);
  }

  @Test
  void labelsFromAnotherFileMustMatchTheEventsInNumber() {
    String block =
        "{files: r1.csv, events: m, sample-rate: 10, epoch: [0, 0.2], label-file: y.txt}";
    assertThat(folder.with("y.txt", "2\n1\n1\n2\n2\n").epochs(block).labels())
        .containsExactly(1, 0, 0, 1, 1);
    folder.with("y.txt", "2\n1\n").refuses(block, "y.txt: it has 2 labels, but r1.csv has 5");
  }

  @Test
  void aTestSetCannotBeTheTrainingSet() {
    folder.refuses(block("test: {files: r1.csv}"), "the test set reads the same signal of r1.csv");
  }

  @Test
  void aClassWithoutEventsNamesTheLabelsThereAre() {
    folder.refuses(
        block("").replace("[a, b]", "{rest: a, task: c}"),
        "the labels are [a, b, rt], but classes.task asks for c");
  }
}
