package discern.results.internal.prose;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Citation;
import discern.config.Declaration;
import discern.config.Settings;
import discern.config.YamlReader;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.gaussian.Lda;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Methods text of whole studies, against what their data and settings are known to be. */
class MethodsParagraphTest {
  private static final String RECORDING =
      """
      data:
        files: train.csv
        events: marker
        sample-rate: 100
        classes: {left: 1, right: 2}
        epoch: [-0.1, 0.4]
      %s
      protocol: %s
      pipelines: {power: [log-variance, lda]}
      """;

  @TempDir Path folder;

  /** Events a second apart, of two classes in turn, with an artefact after the third. */
  private void record(String name, int events) throws IOException {
    Random random = new Random(events);
    StringBuilder text = new StringBuilder("C3,Cz,C4,marker\n");
    for (int t = 0; t < 100 * (events + 1); t++) {
      int marker = t > 0 && t % 100 == 0 ? 1 + (t / 100 + 1) % 2 : 0;
      text.append((t / 10 == 31 ? 900 : 0) + random.nextGaussian() + "," + random.nextGaussian())
          .append("," + random.nextGaussian() + "," + marker + "\n");
    }
    Files.writeString(folder.resolve(name), text);
  }

  private String methods(String study) {
    return Outline.read(Derived.of(study, folder).folder()).methods();
  }

  @Test
  void aRecordingHasEveryStepOfItsPreparationAndItsTestSetsDifferences() throws IOException {
    record("train.csv", 20);
    record("test.csv", 12);
    String keys =
        """
        unit: uV
        filter: {band: [1, 20], order: 2, notch: 40, causal: true}
        resample: 50
        reference: [Cz]
        channels: [C3, C4]
        baseline: [-0.1, 0]
        reject: {peak-to-peak: 400}
        test: {files: test.csv, reject: {absolute: 9000}}
        """;
    assertThat(methods(RECORDING.formatted(keys.indent(2), "holdout")))
        .containsSubsequence(
            "continuous recordings, read from 2 files and sampled at 100 Hz",
            "2 channels (C3, C4)",
            "notch filtered at 40 Hz",
            "band-pass filtered at 1–20 Hz (Butterworth, order 2, forward only)",
            "resampled to 50 Hz",
            "from −0.1 to 0.4 s relative to each event. An epoch had 25 samples",
            "re-referenced to the channel Cz",
            "mean from −0.1 to 0 s was subtracted",
            "amplitude exceeded 400 µV",
            "In the separate test set, epochs were rejected if a channel exceeded ±9000 µV",
            "1 trial was left out",
            "31 trials, the separate test set included: 15 of the class “left” and 16 of",
            "first 19 trials and tested on the subject's separate test set",
            "A test set had 12 trials");
  }

  @Test
  void whatWasNotDoneOrIsNotKnownIsSaidSo() throws IOException {
    record("train.csv", 20);
    assertThat(methods(RECORDING.formatted("  reject: {flat: 0.001}", "{type: k-fold, folds: 4}")))
        .containsSubsequence(
            "before the data were supplied is not described",
            "not filtered further, and kept their sampling rate",
            "reference was left unchanged, and no further baseline",
            "below 0.001 (in the data's own unit)",
            "None of the supplied trials was left out",
            "drawn at random and stratified",
            "A test set had 5 trials")
        .doesNotContain("µV", "All pipelines", "compared", "overlapped", "as fixed");
  }

  @Test
  void theFoldsAreThoseThatTheDataGot() throws IOException {
    record("train.csv", 20);
    assertThat(methods(RECORDING.formatted("", "k-fold").replace("0.4]", "0.95]")))
        .contains("The folds were contiguous", "were left out of that split")
        .doesNotContain("stratified");
  }

  @Test
  void anOverlapBetweenTrainingAndTestIsToldUnlessItWasPurged() throws IOException {
    record("train.csv", 20);
    String study = RECORDING.replace("0.4]", "0.95]");
    assertThat(methods(study.formatted("", "{type: holdout, train: 10}")))
        .contains("first test epochs could share samples")
        .doesNotContain("left out of that split");
    assertThat(methods(study.formatted("", "{type: holdout, train: 10, purge: true}")))
        .contains("left out of that split")
        .doesNotContain("could share samples");
  }

  @Test
  void theTestOfAMeanOverSubjectsAgainstChanceIsSaidToBeAboutThemAlone() {
    assertThat(
            methods(
                "{data: {simulate: gaussian, epochs: 20, subjects: 2}, protocol: k-fold, pipelines: {a: [lda]}}"))
        .contains("treats the subjects as fixed");
  }

  @Test
  void aGridAndInnerCrossValidationAreInWordsAndTheFilesHoldWhatIsCited() throws IOException {
    Derived results =
        Derived.of(
            """
            grid: {bins: [2, 4], split: [auto, shuffled]}
            data: {simulate: separable-erp, channels: 2, times: 8, epochs: 40, target-rate: 0.5}
            protocol: {type: holdout, train: 30, split: $split}
            pipelines:
              <b>: [{bin-means: $bins}, {shrinkage-lda: 0.1}]
              kNN: [{bin-means: $bins}, {knn: {k: {cv: [1, 3], folds: 2}}}]
            metrics: [kappa]
            """,
            folder);
    Report.write(results.folder());
    String text = Outline.read(results.folder()).methods();
    assertThat(text)
        .contains(
            "With split = auto, pipelines were trained on a subject's first 30",
            "With split = shuffled, pipelines were trained on a stratified draw",
            "Each began with averaging of each channel in 2 or 4 consecutive time bins.",
            "k = 1 or 3",
            "(up to 2 folds) chose “k” by AUC")
        .doesNotContainPattern("[${}\\[\\]]|bin-means|shrinkage-lda");
    List<String> cited =
        Pattern.compile("[(;] ?(\\p{Lu}\\p{L}+)(?: et al\\.| and \\p{L}+)?, (\\d{4})")
            .matcher(text)
            .results()
            .map(hit -> hit.group(1).toLowerCase(Locale.ROOT) + hit.group(2))
            .distinct()
            .toList();
    assertThat(cited)
        .contains("blankertz2011", "cohen1960", "holm1979")
        .doesNotContain("ledoit2004");
    assertThat(keys(results.path())).containsExactlyInAnyOrderElementsOf(cited);
    assertThat(Files.readString(results.path().resolve("methods.txt")))
        .startsWith(text)
        .contains("Cohen, J. (1960). A coefficient");
    assertThat(Files.readString(results.path().resolve("report.html")))
        .contains("<li>Cohen, J. (1960). A coefficient", "“&lt;b&gt;”");
  }

  @Test
  void decodingOverTimeHasItsWindows() {
    assertThat(
            methods(
                """
            data: {simulate: separable-erp, channels: 2, times: 16, epochs: 20, target-rate: 0.5}
            protocol: {type: k-fold, folds: 2}
            over-time: 0.1
            pipelines: {a: [lda]}
            """))
        .contains(
            "cropping to 0–0.1, 0.1–0.2, 0.2–0.3, … or 0.7–0.8 s; then linear",
            "each of 8 windows of 0.1 s, centred at 0.05, 0.15, 0.25, … or 0.75 s")
        .doesNotContain("“time”");
  }

  /** A user's classifier that declares its words and its source. */
  public static final class Cited implements ClassifierPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("cited", "")
          .phrased(
              "the lab's discriminant [1]",
              Citation.of("book", "Duda, R. O. and Hart, P. E.", "1973", "Pattern classification"));
    }

    @Override
    public Classifier configure(Settings settings) {
      return new Lda()
          .configure(
              Settings.read(
                  new Lda().declaration(),
                  YamlReader.value("{}", settings.place()),
                  settings.catalogue()));
    }
  }

  @Test
  void aUsersSourceAndThatOfPatternsAreAmongTheReferences() throws IOException {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, epochs: 20}, protocol: k-fold, patterns: true, pipelines: {a: [%s]}}"
                .formatted(Cited.class.getName()),
            folder);
    Report.write(results.folder());
    assertThat(Outline.read(results.folder()).methods())
        .contains(
            "used the lab's discriminant (Duda and Hart, 1973).", "pattern (Haufe et al., 2014)");
    assertThat(keys(results.path())).contains("duda1973", "haufe2014");
  }

  @Test
  void anEarlierReleasesFolderGetsTheWorksThatItsOwnTextCites() throws IOException {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, epochs: 20}, protocol: k-fold, pipelines: {a: [lda]}}",
            folder);
    Files.copy(
        Path.of("src/test/resources/released/results/recorded/outline.json"),
        results.path().resolve(Outline.FILE),
        StandardCopyOption.REPLACE_EXISTING);
    Report.write(results.folder());
    assertThat(keys(results.path())).containsExactly("holm1979", "nadeau2003");
  }

  private static List<String> keys(Path results) throws IOException {
    return Pattern.compile("(?m)^@\\w+\\{(.*),$")
        .matcher(Files.readString(results.resolve("references.bib")))
        .results()
        .map(hit -> hit.group(1))
        .toList();
  }
}
