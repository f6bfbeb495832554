package discern.model;

import discern.api.Internal;
import discern.api.Supported;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A training set that computes what is asked of it once, for all pipelines that share it. What it
 * answers does not depend on what was asked before. It belongs to one thread.
 */
@Supported
public final class Training {
  /** No rows: the layout, classes and covariate names. */
  final Epochs header;

  final long[] counts;
  final JointStatistics joint;
  private final @Nullable Supplier<Epochs> rows;
  private final Map<String, Object> shared = new HashMap<>();
  private @Nullable BiConsumer<String, Object> observer;

  FitLog log = new FitLog();
  Sources sources = Sources.NONE;

  /** Each class's own moments, if they are known without the rows. */
  @Nullable Supplier<List<Moments>> perClass;

  /** The subjects that the rows are those of, if they are held apart. */
  @Nullable Parts parts;

  /** Where the rows are in a pool, if they are from one. */
  Pool.@Nullable Subset subset;

  /** What this set was made from, if that was by a shear. */
  @Nullable Sheared sheared;

  record Sheared(Training base, Shear shear) {}

  private final Supplier<Optional<Matrix>> knownGram =
      Lazy.of(() -> subset == null ? Optional.empty() : subset.contrastGram());

  /** {@code rows} must give the same epochs each time, and make them only once. */
  Training(Epochs header, long[] counts, @Nullable Supplier<Epochs> rows, JointStatistics joint) {
    this.header = header;
    this.counts = counts;
    this.rows = rows;
    this.joint = joint;
  }

  public static Training of(Epochs epochs) {
    return of(epochs, null);
  }

  /** A training set that tells an observer what fits on it {@link #note}. */
  public static Training of(Epochs epochs, @Nullable BiConsumer<String, Object> observer) {
    Training training =
        new Training(
            epochs.select(new int[0]),
            Centred.counts(epochs.labels(), epochs.classes().size()),
            () -> epochs,
            JointStatistics.ofRows(() -> epochs));
    training.observer = observer;
    return training;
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
    Training training =
        new Training(header, pooled.counts(), null, JointStatistics.ofMoments(() -> pooled, null));
    training.perClass = () -> perClass;
    return training;
  }

  /** A training set whose moments are known, and whose rows are made only if they are needed. */
  public static Training ofMoments(Epochs header, Moments joint, Supplier<Epochs> rows) {
    Supplier<Epochs> once = Lazy.of(rows);
    return new Training(header, joint.counts(), once, JointStatistics.ofMoments(() -> joint, once));
  }

  /**
   * The same, where the scatter's factor is known too, so that the scatter itself may never be
   * needed.
   */
  @Internal
  public static Training ofFactored(
      Epochs header,
      long[] counts,
      Matrix means,
      FactoredScatter factored,
      Supplier<Matrix> scatter,
      Supplier<Epochs> rows) {
    Supplier<Epochs> once = Lazy.of(rows);
    return new Training(
        header,
        counts,
        once,
        JointStatistics.ofFactored(
            means, factored, () -> new Moments(counts, means, scatter.get()), once));
  }

  /** A training set of rows of features and covariates, whose epochs are made only if needed. */
  @Internal
  public static Training ofCentred(Epochs header, Centred joint, Supplier<Epochs> rows) {
    return new Training(
        header, joint.counts(), Lazy.of(rows), JointStatistics.ofCentred(() -> joint));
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
    for (int k = 0; k < shares.length; k++) {
      shares[k] = (double) counts[k] / size();
    }
    return shares;
  }

  /** Whether {@link #epochs} can be had, and not only their moments. */
  public boolean hasRows() {
    return rows != null;
  }

  /** The rows themselves. */
  public Epochs epochs() {
    return required(rows);
  }

  static Epochs required(@Nullable Supplier<Epochs> rows) {
    if (rows == null) {
      throw new FitException("this method needs the training rows, not only their moments");
    }
    return rows.get();
  }

  /** The rows' labels, covariates and origins, which can be had without copying their features. */
  @Internal
  public Epochs withoutFeatures() {
    return subset != null ? subset.withoutFeatures() : epochs().withoutFeatures();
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
    double[] squares = joint.squares();
    double[] variances = new double[features()];
    double size = (double) size();
    for (int j = 0; j < variances.length; j++) {
      variances[j] = squares[j] / size;
    }
    return variances;
  }

  /** The features' moments. */
  public Moments moments() {
    return shared("moments", Moments.class, () -> joint.moments().leading(features()));
  }

  /** Rows whose scatter is the features' pooled within-class scatter; see {@link Centred}. */
  public Matrix contrasts() {
    return shared(
        "contrasts", Matrix.class, () -> joint.centred().contrasts().columns(0, features()));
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
    return joint.means();
  }

  /** The pooled scatter of each covariate (a row) with the features and then the covariates. */
  public Matrix covariateScatter() {
    return shared(
        "covariate scatter",
        Matrix.class,
        () -> {
          if (!isWide()) {
            return joint.scatterRows(features());
          }
          Matrix contrasts = joint.centred().contrasts();
          return contrasts.columns(features(), contrasts.cols()).transpose().times(contrasts);
        });
  }

  /** Some of the features, without covariates. */
  public Training select(int[] features) {
    return Derived.selected(this, features);
  }

  /** This training set after a transform. An affine one touches the rows only if it has to. */
  public Training map(Transform transform) {
    return Derived.mapped(this, transform);
  }

  /** Makes this set a part of the fits on another. */
  Training within(Training outer) {
    log = outer.log;
    observer = outer.observer;
    return this;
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
