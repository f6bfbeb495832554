package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Epochs from which many training sets are taken, on any thread. The dot products of the rows, and
 * the scatter of each epoch's channels, are computed once, and each training set looks up those of
 * its own rows.
 */
@Internal
public final class Pool {
  private static final int MOST_ROWS = 4096;
  private static final int LEAST_POINTS_PER_CHANNEL = 3;

  /** Centring after multiplying loses the digits by which it shrinks the products. */
  private static final double LEAST_CENTRED_SHARE = 1e-2;

  private final Epochs epochs;
  private final @Nullable Pool original;
  private @Nullable Matrix products;
  private @Nullable Matrix scatters;

  public Pool(Epochs epochs) {
    this(epochs, null);
  }

  private Pool(Epochs epochs, @Nullable Pool original) {
    this.epochs = epochs;
    this.original = original;
  }

  /** These rows, and their products, with another label for each trial. */
  public Pool relabelled(int[] byTrial) {
    int[] labels = new int[epochs.size()];
    Arrays.setAll(labels, row -> byTrial[epochs.origin(row).trial()]);
    return new Pool(epochs.withLabels(labels), this);
  }

  public Epochs epochs() {
    return epochs;
  }

  /** A training set of some rows, which are copied only if a method asks for them. */
  public Training training(int[] rows) {
    return new Training(
        new Subset(rows, Arrays.stream(rows).map(row -> epochs.labels()[row]).toArray()));
  }

  /** What the rows, their products and their scatters can come to. */
  public long mostBytes() {
    long width =
        epochs.features().cols()
            + (sharesProducts() ? epochs.size() : 0L)
            + (sharesScatters() ? scatterWidth() : 0);
    return width * epochs.size() * Double.BYTES;
  }

  /** Of many more rows than features, few products would ever be looked up. */
  private boolean sharesProducts() {
    return epochs.size() <= Math.min(MOST_ROWS, 2 * epochs.features().cols());
  }

  /** Those of short epochs would take too much room beside the epochs. */
  private boolean sharesScatters() {
    return epochs.layout().length() >= LEAST_POINTS_PER_CHANNEL * epochs.layout().channels();
  }

  private int scatterWidth() {
    return epochs.layout().channels() * epochs.layout().channels();
  }

  /** The rows of one training set, and what it can look up for them. */
  private final class Subset extends TrainingData {
    private final int[] rows;
    private final int[] labels;
    private final Supplier<Optional<Matrix>> gram = Lazy.of(this::contrastGram);

    Subset(int[] rows, int[] labels) {
      super(
          epochs.select(new int[0]),
          Centred.counts(labels, epochs.classes().size()),
          () -> epochs.select(rows));
      this.rows = rows;
      this.labels = labels;
    }

    @Override
    Centred findCentred() {
      return epochs.covariates().count() > 0
          ? super.findCentred()
          : Centred.of(epochs.features(), rows, labels, counts.length);
    }

    @Override
    Epochs withoutFeatures() {
      return epochs.withoutFeatures().select(rows);
    }

    @Override
    double fourthPowers(Matrix means) {
      return FourthPowers.of(epochs.features(), rows, labels, means, null);
    }

    @Override
    Optional<Matrix> knownGram() {
      return gram.get();
    }

    /** With HX the contrasts of the rows X, their Gram matrix is H(XXᵀ)Hᵀ. */
    private Optional<Matrix> contrastGram() {
      if (!sharesProducts()) {
        return Optional.empty();
      }
      Matrix all = products();
      Matrix centred = Centred.ofProducts(all, rows, labels, epochs.classes().size());
      double uncentred = Arrays.stream(rows).mapToDouble(row -> all.get(row, row)).sum();
      return Optional.of(centred)
          .filter(g -> Vectors.sum(g.diagonal()) > LEAST_CENTRED_SHARE * uncentred);
    }

    @Override
    Optional<Matrix> knownEpochScatters() {
      return sharesScatters() ? Optional.of(scatters().selectRows(rows)) : Optional.empty();
    }
  }

  private synchronized Matrix scatters() {
    if (scatters == null && original != null) {
      scatters = original.scatters();
    } else if (scatters == null) {
      Matrix all = Matrix.zeros(epochs.size(), scatterWidth());
      for (int row = 0; row < all.rows(); row++) {
        all.setRow(row, epochs.epoch(row).scatter().data());
      }
      scatters = all;
    }
    return scatters;
  }

  private synchronized Matrix products() {
    if (products == null) {
      products = original != null ? original.products() : epochs.features().gram();
    }
    return products;
  }
}
