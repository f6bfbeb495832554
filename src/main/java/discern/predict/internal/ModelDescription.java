package discern.predict.internal;

import discern.data.Layout;
import discern.data.Limits;
import discern.io.internal.cutting.ModelInput;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All of a model but its fitted values: the contents of {@code model.json}.
 *
 * @param pipeline its name in the study
 * @param definition its steps and classifier, with their settings
 * @param trials the training trials of each class, without those of sources
 * @param epoch the epochs as they are prepared, before any step
 * @param subject the one whose trials it was fitted on; empty if it was fitted on all
 * @param readsTestRows whether a score depends on later epochs too
 */
public record ModelDescription(
    String pipeline,
    String definition,
    List<String> classes,
    List<Integer> trials,
    ModelInput input,
    Layout epoch,
    List<String> covariates,
    Amplitudes amplitudes,
    Optional<String> subject,
    boolean readsTestRows,
    Provenance provenance) {
  public ModelDescription {
    if (classes.size() < 2
        || trials.size() != classes.size()
        || epoch.length() < 1
        || (long) epoch.length() * epoch.channels() > Limits.FEATURES
        || amplitudes.sizes().length != epoch.channels()
        || amplitudes.centres().length != epoch.channels()) {
      throw new IllegalArgumentException("the sizes of a model's parts differ");
    }
  }

  /**
   * Where a model came from.
   *
   * @param subjects those whose trials it learned from, sources too
   * @param choices the values that inner cross-validation chose
   * @param dataHashes the SHA-256 of each file that it learned from, by its path
   * @param environment the version of other software that the pipeline uses
   * @param warnings what reading and checking the training data found, and where the study's score
   *     does not hold
   */
  public record Provenance(
      String study,
      String discernVersion,
      String created,
      long seed,
      List<String> subjects,
      Map<String, String> choices,
      Map<String, String> dataHashes,
      Map<String, String> environment,
      List<String> warnings,
      Optional<StudyScore> results) {}

  /**
   * How the pipeline did in the result folder that it was taken from, at one training size. What is
   * not known is NaN.
   *
   * @param chosen how it was chosen, as a sentence
   * @param subject the one whom the score is of; empty for the mean over subjects
   */
  public record StudyScore(
      String folder,
      String chosen,
      String protocol,
      Optional<String> subject,
      Optional<Integer> trainSize,
      String metric,
      double mean,
      double ciLow,
      double ciHigh) {}
}
