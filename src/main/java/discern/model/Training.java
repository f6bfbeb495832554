package discern.model;

import discern.api.Internal;
import discern.api.Supported;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.internal.ClassPowers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A training set that computes what is asked of it once, for all pipelines that share it. What it
 * answers does not depend on what was asked before. It belongs to one thread.
 */
@Supported
public final class Training {
  /** No rows: the layout, classes and covariate names. */
  private final Epochs header;

  private final long[] counts;
  private final @Nullable Supplier<Epochs> rows;
  private final @Nullable Supplier<List<Moments>> perClass;
  final Supplier<Centred> jointCentred;
  final Supplier<Moments> jointMoments;
  private final boolean hasGivenMoments;
  private final @Nullable BiConsumer<String, Object> observer;
  private final Map<String, Object> shared = new HashMap<>();
  FitLog log = new FitLog();
  Sources sources = Sources.NONE;

  /** The subjects that the rows are those of, if they are held apart. */
  @Nullable Parts parts;

  /** Where the rows are in a pool, if they are from one. */
  Pool.@Nullable Subset subset;

  /** What this set was made from, if that was by a shear. */
  @Nullable Sheared sheared;

  record Sheared(Training base, Shear shear) {}

  private final Supplier<Matrix> jointMeans = new Lazy<>(this::findMeans);
  private final Supplier<double[]> jointSquares = new Lazy<>(this::findSquares);
  private final Supplier<Optional<Matrix>> knownGram =
      new Lazy<>(() -> subset == null ? Optional.empty() : subset.contrastGram());

  /** How a training set comes by its statistics; those that are null are computed from the rows. */
  private record Given(
      @Nullable Supplier<Epochs> rows,
      @Nullable Supplier<Centred> jointCentred,
      @Nullable Supplier<Moments> jointMoments,
      @Nullable Supplier<List<Moments>> perClass) {}

  private Training(
      Epochs header, long[] counts, Given given, @Nullable BiConsumer<String, Object> observer) {
    this.header = header;
    this.counts = counts;
    this.rows = given.rows == null ? null : new Lazy<>(given.rows);
    this.perClass = given.perClass == null ? null : new Lazy<>(given.perClass);
    this.observer = observer;
    this.hasGivenMoments = given.jointMoments != null;
    Supplier<Centred> centred =
        new Lazy<>(
            given.jointCentred != null
                ? given.jointCentred
                : () -> Centred.of(epochs().joint(), epochs().labels(), counts.length));
    this.jointCentred = centred;
    this.jointMoments =
        new Lazy<>(given.jointMoments != null ? given.jointMoments : () -> centred.get().moments());
  }

  public static Training of(Epochs epochs) {
    return of(epochs, null);
  }

  /** A training set that tells an observer what fits on it {@link #note}. */
  public static Training of(Epochs epochs, @Nullable BiConsumer<String, Object> observer) {
    int[] perClass = epochs.classCounts();
    long[] counts = new long[perClass.length];
    Arrays.setAll(counts, k -> perClass[k]);
    return new Training(
        epochs.select(new int[0]), counts, new Given(() -> epochs, null, null, null), observer);
  }

  /**
   * A training set too large to hold, known by its moments alone.
   *
   * @param header epochs without rows that give the layout, classes and covariate names
   * @param perClass for each class, the moments of features and covariates of its rows alone, with
   *     the other classes' counts at zero
   */
  public static Training ofMoments(Epochs header, List<Moments> perClass) {
    Moments pooled = perClass.stream().reduce(Moments::merge).orElseThrow();
    return new Training(
        header, pooled.counts(), new Given(null, null, () -> pooled, () -> perClass), null);
  }

  /** A training set whose moments are known, and whose rows are made only if they are needed. */
  public static Training ofMoments(Epochs header, Moments joint, Supplier<Epochs> rows) {
    return new Training(header, joint.counts(), new Given(rows, null, () -> joint, null), null);
  }

  /** A training set of rows of features and covariates, whose epochs are made only if needed. */
  @Internal
  public static Training ofCentred(Epochs header, Centred joint, Supplier<Epochs> rows) {
    return new Training(header, joint.counts(), new Given(rows, () -> joint, null, null), null);
  }

  /** The rows of several subjects, for the fits of one that has {@code own}. */
  static Training ofParts(Parts parts, Training own) {
    Supplier<List<Moments>> perClass =
        () ->
            IntStream.range(0, parts.counts().length)
                .mapToObj(label -> ClassPowers.moments(parts.powers(), other -> other == label))
                .toList();
    Given given =
        parts.areSummed()
            ? new Given(
                parts::joined,
                null,
                () -> ClassPowers.moments(parts.powers(), label -> true),
                perClass)
            : new Given(parts::joined, null, null, null);
    Training training = new Training(own.header, parts.counts(), given, own.observer);
    training.parts = parts;
    return training.within(own);
  }

  /** Whether the {@link #moments} come from subjects' sums, and so cost far less than the rows. */
  @Internal
  public boolean isSummed() {
    return perClass != null;
  }

  public Layout layout() {
    return header.layout();
  }

  public List<String> classes() {
    return header.classes();
  }

  public List<String> covariateNames() {
    return header.covariates().names();
  }

  public int features() {
    return header.features().cols();
  }

  public long size() {
    long size = 0;
    for (long count : counts) {
      size += count;
    }
    return size;
  }

  public long count(int label) {
    return counts[label];
  }

  /** The share of each class in the training rows. */
  public double[] frequencies() {
    double[] shares = new double[counts.length];
    Arrays.setAll(shares, k -> (double) counts[k] / size());
    return shares;
  }

  /** Whether {@link #epochs} can be had, and not only their moments. */
  public boolean hasRows() {
    return rows != null;
  }

  /** The rows themselves. */
  public Epochs epochs() {
    if (rows == null) {
      throw new FitException("this method needs the training rows, not only their moments");
    }
    return rows.get();
  }

  /** Whether there are too few rows for a regular covariance, so that the dual form is smaller. */
  public boolean isWide() {
    return rows != null && size() - counts.length < features();
  }

  /** The features' class means, a row per class. */
  public Matrix means() {
    return jointMeans().columns(0, features());
  }

  /** The features' pooled within-class variances. */
  public double[] variances() {
    double[] squares = jointSquares.get();
    double[] variances = new double[features()];
    double size = (double) size();
    for (int j = 0; j < variances.length; j++) {
      variances[j] = squares[j] / size;
    }
    return variances;
  }

  private double[] findSquares() {
    if (!hasGivenMoments) {
      return jointCentred.get().sumsOfSquares();
    }
    return sheared == null
        ? jointMoments.get().scatter().diagonal()
        : sheared.shear.sumsOfSquares(sheared.base.jointMoments.get());
  }

  /** The features' moments. */
  public Moments moments() {
    return shared("moments", Moments.class, () -> jointMoments.get().leading(features()));
  }

  /** Rows whose scatter is the features' pooled within-class scatter; see {@link Centred}. */
  public Matrix contrasts() {
    return shared(
        "contrasts", Matrix.class, () -> jointCentred.get().contrasts().columns(0, features()));
  }

  /** The dot products of the {@link #contrasts}. */
  public Matrix gram() {
    return shared("gram", Matrix.class, () -> knownGram.get().orElseGet(() -> contrasts().gram()));
  }

  /** Whether {@link #gram} is looked up, and so costs far less than the {@link #moments}. */
  @Internal
  public boolean knowsGram() {
    return knownGram.get().isPresent();
  }

  /** XᵀX of each epoch X as a row, if those were computed once for many training sets. */
  @Internal
  public Optional<Matrix> knownEpochScatters() {
    return subset == null ? Optional.empty() : subset.epochScatters();
  }

  /** Each row's features less the mean of its class. */
  public Matrix residuals() {
    return shared(
        "residuals",
        Matrix.class,
        () -> epochs().features().plus(-1, means().selectRows(epochs().labels())));
  }

  /** The features' covariance within one class, divided by its number of rows. */
  public Matrix classCovariance(int label) {
    return shared(
        "covariance of class " + label,
        Matrix.class,
        () -> {
          if (perClass != null) {
            return perClass.get().get(label).leading(features()).covariance();
          }
          int[] own = epochs().rowsWhere(row -> epochs().labels()[row] == label);
          return Moments.of(epochs().features().selectRows(own), new int[own.length], 1)
              .covariance();
        });
  }

  /** The class means of the features and then the covariates. */
  public Matrix jointMeans() {
    return jointMeans.get();
  }

  private Matrix findMeans() {
    if (sheared != null) {
      Matrix means = sheared.base.jointMeans();
      return sheared.shear.apply(new Centred(counts, means, Matrix.zeros(0, means.cols()))).means();
    }
    return hasGivenMoments ? jointMoments.get().means() : jointCentred.get().means();
  }

  /** The pooled scatter of each covariate (a row) with the features and then the covariates. */
  public Matrix covariateScatter() {
    int width = features() + covariateNames().size();
    if (!isWide()) {
      return jointMoments.get().scatter().block(features(), width, 0, width);
    }
    Matrix contrasts = jointCentred.get().contrasts();
    return contrasts.columns(features(), width).transpose().times(contrasts);
  }

  /** Some of the features, without covariates. */
  public Training select(int[] features) {
    return selected(features).within(this);
  }

  private Training selected(int[] features) {
    UnaryOperator<Epochs> selection =
        epochs ->
            epochs
                .withFeatures(
                    epochs.features().selectColumns(features), Layout.flat(features.length))
                .withCovariates(Covariates.none(epochs.size()));
    if (isSummed()) {
      return summed(selection, moments -> moments.select(features));
    }
    Given selected =
        new Given(
            () -> selection.apply(epochs()), () -> jointCentred.get().select(features), null, null);
    return new Training(selection.apply(header), counts, selected, null);
  }

  /** This training set after a transform. An affine one touches the rows only if it has to. */
  public Training map(Transform transform) {
    return mapped(transform).within(this);
  }

  private Training within(Training outer) {
    log = outer.log;
    return this;
  }

  private Training mapped(Transform transform) {
    if (transform instanceof Affine affine) {
      if (isSummed()) {
        return summed(epochs -> Blind.apply(affine, epochs), affine::apply);
      }
      boolean byMoments = affine.reusesMoments() && !isWide();
      Shear shear = affine instanceof Shear own ? own : null;
      if (byMoments || shear != null) {
        Given given =
            new Given(
                () -> Blind.apply(affine, epochs()),
                shear == null ? null : () -> shear.apply(jointCentred.get()),
                byMoments ? () -> affine.apply(jointMoments.get()) : null,
                null);
        Training mapped = new Training(affine.apply(header), counts, given, observer);
        mapped.sheared = shear == null ? null : new Sheared(this, shear);
        return mapped;
      }
    }
    return of(Blind.apply(transform, epochs()), observer);
  }

  /** This training set after a change that the moments can follow without the rows. */
  private Training summed(UnaryOperator<Epochs> ofRows, UnaryOperator<Moments> ofMoments) {
    Supplier<List<Moments>> classes = Objects.requireNonNull(perClass);
    return new Training(
        ofRows.apply(header),
        counts,
        new Given(
            rows == null ? null : () -> ofRows.apply(epochs()),
            null,
            () -> ofMoments.apply(jointMoments.get()),
            () -> classes.get().stream().map(ofMoments).toList()),
        observer);
  }

  /** A result computed once for this training set; {@code key} must define it fully. */
  public <T> T shared(String key, Class<T> type, Supplier<T> computation) {
    Object value = shared.get(key);
    if (value == null) {
      value = computation.get();
      shared.put(key, value);
    }
    return type.cast(value);
  }

  /** Reports a diagnostic, such as a chosen setting. It is computed only if someone observes. */
  public void note(String name, Supplier<Object> value) {
    if (observer != null) {
      observer.accept(name, value.get());
    }
  }

  /**
   * Where a method takes its randomness from. It is the same for all pipelines of one row's split.
   */
  public RandomKey key() {
    return log.key;
  }

  /** Reports a value that was chosen on these rows. A run stores it in {@code choices/}. */
  public void chose(String parameter, String value) {
    log.choices.put(parameter, value);
  }

  /** Makes a fit with a {@link #key}, and adds what it {@link #chose} to {@code choices}. */
  public Rule fit(Classifier classifier, RandomKey key, Map<String, String> choices) {
    log.key = key;
    log.choices.clear();
    Rule rule = classifier.fit(this);
    choices.putAll(log.choices);
    return rule;
  }

  /** Fails the fit unless every class occurs. */
  @Internal
  public void requireEveryClass() {
    if (size() == 0) {
      throw new FitException(
          "there are no training epochs; only what learns from sources can do without");
    }
    for (int label = 0; label < counts.length; label++) {
      if (counts[label] == 0) {
        throw new FitException(
            "the training set has no epoch of class '" + classes().get(label) + "'");
      }
    }
  }
}
