package discern.model.distance;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FitException;
import discern.model.Rule;
import java.util.Arrays;
import java.util.List;

/** The k nearest training rows vote, by equations 6 and 7 of Bhattacharyya et al. (2010). */
@AutoService(Plugin.class)
@Internal
public final class Knn implements ClassifierPlugin {
  private enum Vote {
    MAJORITY,
    SIMILARITY
  }

  private static final Parameter<Integer> K =
      Parameter.withDefault("k", Type.integer(1), "5", "The number of neighbours.");
  private static final Parameter<Vote> VOTE =
      Parameter.withDefault(
          "vote",
          Type.choice(Vote.class),
          "majority",
          "`similarity` weighs each neighbour by one over its distance.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "knn", "A vote of the k nearest training epochs, by Euclidean distance.", K, VOTE)
        .phrased(
            "k-nearest-neighbour classification [1] with k = {k}, Euclidean distance and {vote|majority:a majority vote|votes weighted by inverse distance [2]}",
            Works.COVER_1967,
            Works.BHATTACHARYYA_2010);
  }

  @Override
  public Classifier configure(Settings settings) {
    int k = settings.get(K);
    boolean bySimilarity = settings.get(VOTE) == Vote.SIMILARITY;
    return training -> {
      if (k > training.size()) {
        throw new FitException(
            "k is " + k + ", but the training set has only " + training.size() + " epochs");
      }
      return new Voting(
          training.epochs().features(),
          training.epochs().labels(),
          training.classes().size(),
          k,
          bySimilarity);
    };
  }

  /** Scores are the classes' shares of the vote. */
  private record Voting(Matrix rows, int[] labels, int classes, int k, boolean bySimilarity)
      implements Rule {
    /** Shares this close are tied. The winner of a tie is given twice this lead. */
    private static final double TIE = 1e-12;

    @Override
    public Matrix scores(Epochs epochs) {
      Matrix shares = Matrix.zeros(epochs.size(), classes);
      Neighbours.among(rows)
          .search(epochs.features(), k, (nearest, row) -> shares.setRow(row, vote(nearest)));
      return Rule.fromDiscriminants(shares);
    }

    private double[] vote(List<Neighbours.Neighbour> nearest) {
      double least = nearest.get(0).distance();
      double[] shares = new double[classes];
      for (Neighbours.Neighbour neighbour : nearest) {
        // Relative to the nearest, so that rows at distance 0 take the whole vote.
        double similarity = neighbour.distance() == least ? 1 : least / neighbour.distance();
        shares[labels[neighbour.row()]] += neighbour.weight() * (bySimilarity ? similarity : 1);
      }
      double total = Vectors.sum(shares);
      Arrays.setAll(shares, label -> shares[label] / total);
      double most = Arrays.stream(shares).max().orElseThrow();
      if (Arrays.stream(shares).filter(share -> share >= most - TIE).count() > 1) {
        List<Neighbours.Neighbour> tied =
            nearest.stream().filter(n -> shares[labels[n.row()]] >= most - TIE).toList();
        // Classes that are equally near as well stay tied, so that the rows' order decides nothing.
        tied.stream()
            .filter(n -> n.distance() <= tied.get(0).distance() * (1 + TIE))
            .forEach(n -> shares[labels[n.row()]] = most + 2 * TIE);
      }
      return shares;
    }
  }
}
