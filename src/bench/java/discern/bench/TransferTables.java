package discern.bench;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.io.Storage;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.FitException;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.simulate.Draws;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Prints transfer-erp's AUC by own trials, with spoiled first epochs and with spoiled sources,
 * which docs/baselines.md quotes. Its argument is the folder of the recordings of
 * jobs/rank-p300.yaml.
 */
public final class TransferTables {
  private static final Catalogue CATALOGUE = Catalogue.load();
  private static final String FIXED = "transfer-erp";
  private static final String ADAPTIVE = "{transfer-erp: {adapt: true}}";
  private static final int[] SIZES = {0, 25, 50, 100, 200, 400};

  private TransferTables() {}

  /** A data set's binned epochs by subject, and where their test sets start. */
  private record Recordings(String name, Map<String, Epochs> subjects, int testFrom) {
    /** A classifier for each subject, whose sources are the others after a change. */
    List<Classifier> classifiers(String yaml, UnaryOperator<Epochs> change) {
      Pipeline pipeline = pipeline(yaml);
      return pipeline.classifier() instanceof TransferClassifier<?> transfer
          ? withOthers(transfer, subjects.values().stream().map(change).toList())
          : subjects.values().stream().<Classifier>map(own -> pipeline).toList();
    }

    /** Each subject's AUC after its first epochs and a change to those; NaN if the fit fails. */
    double[] aucs(List<Classifier> classifiers, int size, UnaryOperator<Epochs> change) {
      List<Epochs> all = List.copyOf(subjects.values());
      double[] aucs = new double[all.size()];
      for (int s = 0; s < aucs.length; s++) {
        Epochs own = all.get(s);
        try {
          Rule rule =
              classifiers.get(s).fit(Training.of(change.apply(own.select(Vectors.range(0, size)))));
          aucs[s] =
              Rule.blindly(rule, own.select(Vectors.range(testFrom, own.size())))
                  .performance()
                  .auc();
        } catch (FitException e) {
          aucs[s] = Double.NaN;
        }
      }
      return aucs;
    }
  }

  private record Change(String name, UnaryOperator<Epochs> change) {}

  public static void main(String[] args) {
    Storage storage = Storage.fromEnvironment();
    Study study =
        Study.of(
            StudyFile.read(storage.local("jobs/rank-p300.yaml"), "rank-p300.yaml")
                .withDataRoot(storage.local(args[0])));
    Recordings keys = read(study, "keys", 420);
    Recordings gtec = read(study, "g.tec", 420);
    Recordings guess = read(study, "guess-the-number", 50);
    List<String> files = List.copyOf(guess.subjects.keySet());
    bySize(keys, List.of("B", "D", "H", "J")::contains);
    bySize(gtec, "2"::equals);
    bySize(guess, file -> files.indexOf(file) % 2 == 1);
    poorStarts(List.of(keys, gtec));
    badSources(List.of(keys, gtec));
  }

  private static void bySize(Recordings data, Predicate<String> heldOut) {
    List<String> names = List.copyOf(data.subjects.keySet());
    for (String yaml : List.of(ADAPTIVE, FIXED, "auto-erp", "toeplitz-lda")) {
      List<Classifier> classifiers = data.classifiers(yaml, epochs -> epochs);
      List<double[]> curve =
          Arrays.stream(SIZES)
              .filter(size -> size <= data.testFrom)
              .mapToObj(size -> data.aucs(classifiers, size, epochs -> epochs))
              .toList();
      for (boolean held : new boolean[] {false, true}) {
        int[] some =
            IntStream.range(0, names.size())
                .filter(s -> heldOut.test(names.get(s)) == held)
                .toArray();
        print(
            data.name + (held ? " † | " : " | ") + yaml,
            curve.stream().map(aucs -> mean(Vectors.select(aucs, some))).toList());
      }
    }
  }

  /** The worst subject's AUC from 50 spoiled epochs, less its AUC from none. */
  private static void poorStarts(List<Recordings> all) {
    for (Change start :
        List.of(
            new Change("as recorded", epochs -> epochs),
            new Change("large drifts", TransferTables::drifting),
            new Change("labels shuffled", TransferTables::shuffled),
            new Change("labels swapped", TransferTables::swapped),
            new Change("voltages × −3", epochs -> times(epochs, -3)))) {
      List<Double> row = new ArrayList<>();
      for (String yaml : List.of(FIXED, ADAPTIVE)) {
        double worst = Double.POSITIVE_INFINITY;
        for (Recordings data : all) {
          List<Classifier> classifiers = data.classifiers(yaml, epochs -> epochs);
          double[] gains =
              Vectors.minus(
                  data.aucs(classifiers, 50, start.change),
                  data.aucs(classifiers, 0, epochs -> epochs));
          worst = Math.min(worst, Arrays.stream(gains).min().orElseThrow());
        }
        row.add(worst);
      }
      print(start.name, row);
    }
  }

  /** The mean AUC less that of auto-erp, in the worse data set. */
  private static void badSources(List<Recordings> all) {
    for (Change sources :
        List.of(
            new Change("labels shuffled", TransferTables::shuffled),
            new Change("labels swapped", TransferTables::swapped),
            new Change("voltages inverted", epochs -> times(epochs, -1)))) {
      List<Double> row = new ArrayList<>();
      for (String yaml : List.of(FIXED, ADAPTIVE)) {
        for (int size : new int[] {50, 400}) {
          double worst = Double.POSITIVE_INFINITY;
          for (Recordings data : all) {
            double[] with =
                data.aucs(data.classifiers(yaml, sources.change), size, epochs -> epochs);
            double[] alone =
                data.aucs(data.classifiers("auto-erp", sources.change), size, epochs -> epochs);
            worst = Math.min(worst, mean(Vectors.minus(with, alone)));
          }
          row.add(worst);
        }
      }
      print(sources.name, row);
    }
  }

  /** Adds an offset and a slope in two scalp patterns, each at three times the epochs' SD. */
  private static Epochs drifting(Epochs epochs) {
    int channels = epochs.layout().channels();
    Matrix features = epochs.features();
    Matrix patterns = Draws.normal(2, channels, RandomKey.of(1).stream());
    Matrix shapes =
        Matrix.of(
            4,
            features.cols(),
            (k, j) ->
                patterns.get(k % 2, j % channels) * (k < 2 ? 1 : 2.0 * j / features.cols() - 1));
    Matrix drifts = Draws.normal(epochs.size(), 4, RandomKey.of(2).stream()).times(shapes);
    double deviation = Math.sqrt(features.squaredNorm() / features.data().length);
    return epochs.withFeatures(features.plus(3 * deviation, drifts), epochs.layout());
  }

  private static Epochs shuffled(Epochs epochs) {
    int[] labels = epochs.labels().clone();
    ArraySampler.shuffle(
        RandomKey.of(Double.doubleToLongBits(epochs.features().get(0, 0))).stream(), labels);
    return epochs.withLabels(labels);
  }

  private static Epochs swapped(Epochs epochs) {
    return epochs.withLabels(Arrays.stream(epochs.labels()).map(label -> 1 - label).toArray());
  }

  private static Epochs times(Epochs epochs, double factor) {
    return epochs.withFeatures(epochs.features().times(factor), epochs.layout());
  }

  private static Recordings read(Study study, String dataset, int testFrom) {
    Cell cell =
        study.cells().stream()
            .filter(own -> own.dataset().orElseThrow().equals(dataset))
            .findFirst()
            .orElseThrow();
    Map<String, Epochs> subjects = new TreeMap<>();
    for (String subject : cell.subjects()) {
      Training all = Training.of(cell.source().load(subject, cell.key()).epochs());
      subjects.put(
          subject, pipeline("[{bin-means: 20}, lda]").stages().get(0).fit(all).output().epochs());
    }
    return new Recordings(dataset, subjects, testFrom);
  }

  private static <S> List<Classifier> withOthers(TransferClassifier<S> method, List<Epochs> all) {
    List<S> summaries = all.stream().map(Training::of).map(method::summarize).toList();
    List<Classifier> classifiers = new ArrayList<>();
    for (int target = 0; target < all.size(); target++) {
      List<S> others = new ArrayList<>(summaries);
      others.remove(target);
      classifiers.add(method.given(others));
    }
    return classifiers;
  }

  private static Pipeline pipeline(String yaml) {
    return Pipeline.read(YamlReader.file(yaml, yaml), CATALOGUE);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  private static void print(String start, List<Double> values) {
    StringBuilder row = new StringBuilder("| " + start + " |");
    values.forEach(v -> row.append(v.isNaN() ? " |" : String.format(Locale.ROOT, " %.3f |", v)));
    System.out.println(row);
  }
}
