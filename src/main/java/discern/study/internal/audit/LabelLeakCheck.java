package discern.study.internal.audit;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Caveat;
import discern.io.DataFile;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;

/**
 * Warns of a single feature that tells the classes apart all but perfectly, as no EEG channel does.
 */
public record LabelLeakCheck(int[] labels, int[] counts) {
  /** The share of each class's rows that may lie on the wrong side. */
  private static final double STRAYS = 0.01;

  private static final int MOST_CODES = 16;

  /** How seldom noise may separate the classes, in any of the features. */
  private static final double LEVEL = 1e-5;

  /** A rhythm's power can separate classes too, but not with a tenfold gap between them. */
  private static final double POWER_GAP = Math.log(10);

  /** Looks at all classes together, and at each against the rest. */
  public static Optional<Caveat> in(Epochs epochs) {
    int classes = epochs.classes().size();
    Matrix levels =
        epochs.layout().length() > 1 ? ChannelLevels.of(epochs) : Matrix.zeros(epochs.size(), 0);
    Stream<Epochs> singly =
        IntStream.range(0, classes > 2 && classes <= MOST_CODES ? classes : 0)
            .mapToObj(
                k ->
                    epochs.withLabels(
                        Arrays.stream(epochs.labels()).map(label -> label == k ? 1 : 0).toArray()));
    return Stream.concat(Stream.of(epochs), singly)
        .flatMap(own -> in(own, levels).stream())
        .findFirst();
  }

  private static Optional<Caveat> in(Epochs epochs, Matrix levels) {
    LabelLeakCheck search = new LabelLeakCheck(epochs.labels(), epochs.classCounts());
    Layout layout = epochs.layout();
    // Few features have codes, so those need fewer rows to be told from chance.
    if (!search.hasRowsEnough(0.1)) {
      return Optional.empty();
    }
    int channels = layout.channels();
    int[] coded = search.coded(epochs.features()).map(j -> j % channels).distinct().toArray();

    int[] parting =
        IntStream.concat(
                search.parting(epochs.features(), j -> 0),
                search.parting(levels, j -> j < channels ? 0 : POWER_GAP))
            .map(j -> j % channels)
            .distinct()
            .toArray();
    // Where many channels separate the classes, the signal is just strong.
    int[] telling =
        coded.length > 0 || channels == 1 || parting.length > Math.max(1, channels / 4)
            ? coded
            : parting;
    Matrix covariates = epochs.covariates().values();
    List<String> names =
        Stream.concat(
                Arrays.stream(telling).mapToObj(layout.channelNames()::get),
                IntStream.concat(search.coded(covariates), search.parting(covariates, j -> 0))
                    .distinct()
                    .mapToObj(epochs.covariates().names()::get))
            .limit(5)
            .map(name -> "'" + DataFile.excerpt(name) + "'")
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            AuditWarning.GIVEAWAY_FEATURE.of(
                String.join(", ", names)
                    + " alone tells classes apart almost without error, as a marker, a clock or a copy of the label would. The scores may then say nothing of the EEG. If it is not EEG, leave it out with data.ignore."));
  }

  /** Noise puts k classes of n rows in some order of blocks with the chance k! Πnᵢ! / n!. */
  private boolean hasRowsEnough(double features) {
    int[] present = Arrays.stream(counts).filter(count -> count > 0).toArray();
    double logChance =
        Gamma.logGamma(present.length + 1.0)
            - Gamma.logGamma(labels.length + 1.0)
            + Arrays.stream(present).mapToDouble(count -> Gamma.logGamma(count + 1.0)).sum();
    return present.length > 1 && logChance + Math.log(features) < Math.log(LEVEL);
  }

  /** The columns with a few values, each of which stands for one class. */
  private IntStream coded(Matrix values) {
    int most = Math.min(Math.max(MOST_CODES, counts.length), labels.length / 4);
    return IntStream.range(0, values.cols()).filter(j -> isCode(values, j, most));
  }

  private boolean isCode(Matrix values, int column, int most) {
    double[] codes = new double[most];
    int[][] uses = new int[most][];
    int known = 0;
    for (int row = 0; row < labels.length; row++) {
      int code = 0;
      while (code < known && codes[code] != values.get(row, column)) {
        code++;
      }
      if (code == most) {
        return false;
      }
      if (code == known) {
        codes[known] = values.get(row, column);
        uses[known++] = new int[counts.length];
      }
      uses[code][labels[row]]++;
    }
    int[] right = new int[counts.length];
    for (int[] use : Arrays.copyOf(uses, known)) {
      int label =
          IntStream.range(0, use.length).reduce((a, b) -> use[b] > use[a] ? b : a).orElseThrow();
      right[label] += use[label];
    }
    return IntStream.range(0, counts.length).allMatch(k -> right[k] >= (1 - STRAYS) * counts[k]);
  }

  /** The columns in which the classes' ranges are more than a gap apart. */
  private IntStream parting(Matrix values, IntToDoubleFunction gap) {
    int[][] rows =
        IntStream.range(0, counts.length)
            .filter(k -> counts[k] > 0)
            .mapToObj(
                k -> IntStream.range(0, labels.length).filter(row -> labels[row] == k).toArray())
            .toArray(int[][]::new);
    // A few rows of each class rule out nearly every column.
    return IntStream.range(0, hasRowsEnough(values.cols()) ? values.cols() : 0)
        .filter(
            j ->
                areApart(values, j, rows, 9, 0.25, 0)
                    && areApart(values, j, rows, 33, 0.125, 0)
                    && areApart(values, j, rows, labels.length, STRAYS, gap.applyAsDouble(j)));
  }

  /** Judges by up to {@code most} rows of each class, less a share at either end. */
  private static boolean areApart(
      Matrix values, int column, int[][] classes, int most, double strays, double gap) {
    double[][] ranges = new double[classes.length][];
    for (int k = 0; k < classes.length; k++) {
      double[] own = new double[Math.min(most, classes[k].length)];
      for (int i = 0; i < own.length; i++) {
        own[i] = values.get(classes[k][(int) ((long) i * classes[k].length / own.length)], column);
      }
      Arrays.sort(own);
      int cut = (int) (strays * own.length);
      ranges[k] = new double[] {own[cut], own[own.length - 1 - cut] + gap};
      for (int other = 0; other < k; other++) {
        if (ranges[k][0] <= ranges[other][1] && ranges[other][0] <= ranges[k][1]) {
          return false;
        }
      }
    }
    return true;
  }
}
