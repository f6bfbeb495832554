package discern.model;

import discern.api.Internal;
import discern.api.Supported;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.linalg.internal.SolvedScatter;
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
  final TrainingData data;
  final FitContext context;
  private final Map<String, Object> shared = new HashMap<>();

  Training(TrainingData data, FitContext context) {
    this.data = data;
    this.context = context;
  }

  Training(TrainingData data) {
    this(data, new FitContext(new FitContext.Log(), Sources.NONE, null));
  }

  public static Training of(Epochs epochs) {
    return of(epochs, null);
  }

  /** A training set that tells an observer what fits on it {@link #note}. */
  public static Training of(Epochs epochs, @Nullable BiConsumer<String, Object> observer) {
    return new Training(
        TrainingData.of(epochs), new FitContext(new FitContext.Log(), Sources.NONE, observer));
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
        new SummedData(header, pooled.counts(), () -> pooled, () -> perClass, null));
  }

  /** A training set whose moments are known, and whose rows are made only if they are needed. */
  public static Training ofMoments(Epochs header, Moments joint, Supplier<Epochs> rows) {
    return new Training(new MomentData(header, joint.counts(), () -> joint, rows));
  }

  /**
   * The same, from a scatter that is formed on request.
   *
   * @deprecated Use {@link #ofMoments(Epochs, Moments, Supplier)}.
   */
  @Deprecated
  @Internal
  public static Training ofFactored(
      Epochs header,
      long[] counts,
      Matrix means,
      FactoredScatter factored,
      Supplier<Matrix> scatter,
      Supplier<Epochs> rows) {
    return ofMoments(header, new Moments(counts, means, scatter.get()), rows);
  }

  /** A training set whose scatter's inverse is known, so that the scatter may never be needed. */
  @Internal
  public static Training ofSolved(
      Epochs header,
      long[] counts,
      Matrix means,
      SolvedScatter solved,
      Supplier<Matrix> scatter,
      Supplier<Epochs> rows) {
    TrainingData data =
        new MomentData(header, counts, () -> new Moments(counts, means, scatter.get()), rows) {
          @Override
          Matrix findMeans() {
            return means;
          }

          @Override
          double[] findSquares() {
            return solved.diagonal();
          }

          @Override
          Optional<SolvedScatter> solved() {
            return Optional.of(solved);
          }
        };
    return new Training(data);
  }

  /** A training set of rows of features and covariates, whose epochs are made only if needed. */
  @Internal
  public static Training ofCentred(Epochs header, Centred joint, Supplier<Epochs> rows) {
    return new Training(TrainingData.ofCentred(header, joint.counts(), () -> joint, rows));
  }

  /** Whether the {@link #moments} come from subjects' sums, and so cost far less than the rows. */
  @Internal
  public boolean isSummed() {
    return data instanceof SummedData;
  }

  public Layout layout() {
    return data.header.layout();
  }

  public List<String> classes() {
    return data.header.classes();
  }

  public List<String> covariateNames() {
    return data.header.covariates().names();
  }

  public int features() {
    return data.features();
  }

  public long size() {
    return data.size();
  }

  public long count(int label) {
    return data.counts[label];
  }

  /** The share of each class in the training rows. */
  public double[] frequencies() {
    double[] shares = new double[data.counts.length];
    for (int k = 0; k < shares.length; k++) {
      shares[k] = (double) count(k) / size();
    }
    return shares;
  }

  /** Whether {@link #epochs} can be had, and not only their moments. */
  public boolean hasRows() {
    return data.hasRows();
  }

  /** The rows themselves. */
  public Epochs epochs() {
    return data.rows();
  }

  /** The rows' labels, covariates and origins, which can be had without copying their features. */
  @Internal
  public Epochs withoutFeatures() {
    return data.withoutFeatures();
  }

  /** Whether there are too few rows for a regular covariance, so that the dual form is smaller. */
  public boolean isWide() {
    return data.isWide();
  }

  /** The features' class means, a row per class. */
  public Matrix means() {
    return jointMeans().columns(0, features());
  }

  /** The features' pooled within-class variances. */
  public double[] variances() {
    double[] squares = data.squares();
    double[] variances = new double[features()];
    double size = (double) size();
    for (int j = 0; j < variances.length; j++) {
      variances[j] = squares[j] / size;
    }
    return variances;
  }

  /** The features' moments. */
  public Moments moments() {
    return shared("moments", Moments.class, () -> data.moments().leading(features()));
  }

  /** Rows whose scatter is the features' pooled within-class scatter; see {@link Centred}. */
  public Matrix contrasts() {
    return shared(
        "contrasts", Matrix.class, () -> data.centred().contrasts().columns(0, features()));
  }

  /** The dot products of the {@link #contrasts}. */
  public Matrix gram() {
    return shared("gram", Matrix.class, () -> data.knownGram().orElseGet(() -> contrasts().gram()));
  }

  /** Whether {@link #gram} is looked up, and so costs far less than the {@link #moments}. */
  @Internal
  public boolean knowsGram() {
    return data.knownGram().isPresent();
  }

  /** XᵀX of each epoch X as a row, if those were computed once for many training sets. */
  @Internal
  public Optional<Matrix> knownEpochScatters() {
    return data.knownEpochScatters();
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
        "covariance of class " + label, Matrix.class, () -> data.ofClass(label).covariance());
  }

  /** The class means of the features and then the covariates. */
  public Matrix jointMeans() {
    return data.means();
  }

  /** The pooled scatter of each covariate (a row) with the features and then the covariates. */
  public Matrix covariateScatter() {
    return shared(
        "covariate scatter",
        Matrix.class,
        () -> {
          if (!isWide()) {
            return data.solved()
                .map(SolvedScatter::covariateRows)
                .orElseGet(
                    () -> {
                      Matrix scatter = data.moments().scatter();
                      return scatter.block(features(), scatter.rows(), 0, scatter.cols());
                    });
          }
          Matrix contrasts = data.centred().contrasts();
          return contrasts.columns(features(), contrasts.cols()).transpose().times(contrasts);
        });
  }

  /** Some of the features, without covariates. */
  public Training select(int[] features) {
    return new Training(data.select(features), new FitContext(context.log(), Sources.NONE, null));
  }

  /** This training set after a transform. An affine one touches the rows only if it has to. */
  public Training map(Transform transform) {
    return derived(
        transform instanceof Affine affine
            ? data.after(affine, this)
            : TrainingData.of(LabelBlinding.apply(transform, epochs())));
  }

  /** Other data for the same fit. Its sources are left to the step that made it. */
  Training derived(TrainingData other) {
    return new Training(other, context.with(Sources.NONE));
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
    if (context.observer() != null) {
      context.observer().accept(name, value.get());
    }
  }

  /**
   * Where a method takes its randomness from. It is the same for all pipelines of one row's split.
   */
  public RandomKey key() {
    return context.log().key();
  }

  /** Reports a value that was chosen on these rows. A run stores it in {@code choices/}. */
  public void chose(String parameter, String value) {
    context.log().choices().put(parameter, value);
  }

  /** Makes a fit with a {@link #key}, and adds what it {@link #chose} to {@code choices}. */
  public Rule fit(Classifier classifier, RandomKey key, Map<String, String> choices) {
    context.log().begin(key);
    Rule rule = classifier.fit(this);
    choices.putAll(context.log().choices());
    return rule;
  }

  /** Fails the fit unless every class occurs. */
  @Internal
  public void requireEveryClass() {
    if (size() == 0) {
      throw new FitException(
          "there are no training epochs; only what learns from sources can do without");
    }
    for (int label = 0; label < data.counts.length; label++) {
      if (count(label) == 0) {
        throw new FitException(
            "the training set has no epoch of class '" + classes().get(label) + "'");
      }
    }
  }
}
