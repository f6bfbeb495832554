package discern.results;

import discern.api.Internal;
import discern.config.Citation;
import discern.config.internal.citations.Bibliography;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of {@code outline.json}: what a reader of the tables must know of the study, and the
 * results in words.
 *
 * @param fits the rows of scores that the derived tables cover
 * @param verdict the first of the findings, which say what wins where
 * @param tellingScore the calibration's score that the findings speak of
 * @param analyses the names of the analyses' tables
 * @param failures the commonest of {@code failureKinds} kinds
 * @param storedFits the rows of scores in the folder when the tables were made, planned or not
 * @param warnings those that the study does not accept, as they are shown
 * @param accepted a sentence for each code that it accepts, and that was raised
 * @param datasets their names, if the study has {@code datasets}; the first axis then holds them
 * @param answer the outcome in three lines at most; empty in a folder of release 0.1.0
 * @param references the works that {@code methods} cites
 */
@Internal
public record Outline(
    int formatVersion,
    String name,
    long fits,
    List<String> verdict,
    List<String> findings,
    @Nullable Double tellingScore,
    String methods,
    List<String> axes,
    List<String> pipelines,
    List<Metric> measures,
    List<String> analyses,
    boolean severalSubjects,
    int failureKinds,
    List<Failure> failures,
    long storedFits,
    List<String> warnings,
    List<String> accepted,
    List<String> datasets,
    List<String> answer,
    List<Citation> references) {

  public static final String FILE = "outline.json";

  /** A file that lacks a part fails here, and so is refused as damaged. */
  public Outline {
    Stream.of(name, verdict, findings, methods, axes, pipelines, measures, analyses, failures)
        .forEach(Objects::requireNonNull);
    storedFits = Math.max(storedFits, fits);
    warnings = Objects.requireNonNullElse(warnings, List.of());
    accepted = Objects.requireNonNullElse(accepted, List.of());
    datasets = Objects.requireNonNullElse(datasets, List.of());
    answer = Objects.requireNonNullElse(answer, List.of());
    // Earlier releases cited a few works, and listed none.
    references = references == null ? Bibliography.citedIn(methods, List.of()) : references;
  }

  /** An outline whose references are found in its Methods text. */
  public Outline(
      int formatVersion,
      String name,
      long fits,
      List<String> verdict,
      List<String> findings,
      @Nullable Double tellingScore,
      String methods,
      List<String> axes,
      List<String> pipelines,
      List<Metric> measures,
      List<String> analyses,
      boolean severalSubjects,
      int failureKinds,
      List<Failure> failures,
      long storedFits,
      List<String> warnings,
      List<String> accepted,
      List<String> datasets,
      List<String> answer) {
    this(
        formatVersion,
        name,
        fits,
        verdict,
        findings,
        tellingScore,
        methods,
        axes,
        pipelines,
        measures,
        analyses,
        severalSubjects,
        failureKinds,
        failures,
        storedFits,
        warnings,
        accepted,
        datasets,
        answer,
        Bibliography.citedIn(methods, List.of()));
  }

  /** An outline without warnings. */
  public Outline(
      int formatVersion,
      String name,
      long fits,
      List<String> verdict,
      List<String> findings,
      @Nullable Double tellingScore,
      String methods,
      List<String> axes,
      List<String> pipelines,
      List<Metric> measures,
      List<String> analyses,
      boolean severalSubjects,
      int failureKinds,
      List<Failure> failures) {
    this(
        formatVersion,
        name,
        fits,
        verdict,
        findings,
        tellingScore,
        methods,
        axes,
        pipelines,
        measures,
        analyses,
        severalSubjects,
        failureKinds,
        failures,
        fits,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        Bibliography.citedIn(methods, List.of()));
  }

  /** A metric's column, whose goal is {@code higher}, {@code lower} or {@code none}. */
  public record Metric(String name, String goal) {}

  public static Outline read(ResultFolder folder) {
    return VersionedJson.read(folder.root().child(FILE), Outline.class);
  }
}
