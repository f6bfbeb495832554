package discern.study.run;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.stats.internal.Median;
import discern.study.internal.audit.DuplicateSubjectCheck;
import discern.study.internal.audit.HiddenOverlapCheck;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small summary of one subject's data (class counts, hashes and amplitude), used to check that
 * subjects can learn from each other without holding their epochs.
 *
 * @param firstEpoch has the layout, classes and covariates of all
 * @param counts its epochs by class
 * @param rows a hash of each epoch
 * @param sketch what {@link DuplicateSubjectCheck} compares; it holds whatever the filter
 * @param recordings those that the epochs were cut from
 * @param isPlain whether it has every class and declares no test set
 * @param amplitude the median range of a channel within an epoch; 0 for a table of features
 */
record SubjectProfile(
    OneEpoch firstEpoch,
    Map<String, Integer> counts,
    Map<String, String> hashes,
    long[] rows,
    long[] sketch,
    Set<String> recordings,
    boolean serial,
    boolean isPlain,
    double amplitude)
    implements Serializable {
  private static final int EPOCHS_MEASURED = 15;

  /** An epoch in parts that can be serialized. */
  record OneEpoch(
      Matrix features,
      Layout layout,
      int label,
      List<String> classes,
      List<String> covariates,
      Matrix covariateValues,
      Origin origin)
      implements Serializable {
    static OneEpoch firstOf(Epochs all) {
      Epochs one = all.select(new int[] {0});
      return new OneEpoch(
          one.features(),
          one.layout(),
          one.labels()[0],
          one.classes(),
          List.copyOf(one.covariates().names()),
          one.covariates().values(),
          one.origin(0).withTrial(0));
    }

    Epochs epochs() {
      return new Epochs(
          features,
          layout,
          new int[] {label},
          classes,
          new Covariates(covariates, covariateValues),
          row -> origin);
    }
  }

  static SubjectProfile of(AuditedEpochs subject) {
    Epochs epochs = subject.loaded().epochs();
    List<Origin> origins = IntStream.range(0, epochs.size()).mapToObj(epochs::origin).toList();
    return new SubjectProfile(
        OneEpoch.firstOf(epochs),
        Arrays.stream(epochs.labels())
            .mapToObj(epochs.classes()::get)
            .collect(Collectors.toMap(name -> name, name -> 1, Integer::sum)),
        subject.loaded().hashes(),
        HiddenOverlapCheck.hashes(epochs),
        subject.own().sketch(),
        origins.stream()
            .flatMap(origin -> Stream.ofNullable(origin.span()))
            .map(Origin.Span::recording)
            .collect(Collectors.toSet()),
        origins.stream().anyMatch(Origin::serial),
        epochs.hasAllClasses(Vectors.range(0, epochs.size()))
            && origins.stream().noneMatch(Origin::heldOut),
        amplitude(epochs));
  }

  private static double amplitude(Epochs epochs) {
    int channels = epochs.layout().channels();
    int count = Math.min(EPOCHS_MEASURED, epochs.size());
    return Median.upper(
        IntStream.range(0, count)
            .map(i -> (int) ((long) i * epochs.size() / count))
            .boxed()
            .flatMap(row -> IntStream.range(0, channels).mapToObj(c -> epochs.channel(row, c)))
            .map(points -> Arrays.stream(points).summaryStatistics())
            .mapToDouble(values -> values.getMax() - values.getMin()));
  }

  int trials() {
    return counts.values().stream().mapToInt(count -> count).sum();
  }

  Epochs first() {
    return firstEpoch.epochs();
  }

  Layout layout() {
    return firstEpoch.layout();
  }
}
