package discern.cli;

import discern.config.Catalogue;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.LinearRule;
import discern.model.Training;
import discern.model.python.PythonCode;
import discern.results.internal.CodeHashes;
import discern.results.replay.Diagnosis;
import discern.results.replay.Replay;
import java.io.PrintWriter;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code replay} prints. */
record ReplayText(Replay replay, Diagnosis diagnosis, List<String> remarks, PrintWriter out) {
  private static final int MOST_WEIGHTS = 40;

  /** The lines of a failed fit's traceback, and one for each piece of code that has been edited. */
  static List<String> remarks(Replay replay, Map<String, String> storedHashes) {
    List<String> lines = new ArrayList<>();
    Catalogue catalogue = replay.cell().settings().catalogue();
    if (replay.failure().isPresent()
        && catalogue.foreignCode().orElse(null) instanceof PythonCode python) {
      python.lastTraceback().ifPresent(text -> lines.addAll(text.lines().toList()));
    }
    Stream.concat(
            CodeHashes.changedClasses(storedHashes, catalogue).stream(),
            CodeHashes.changedFiles(storedHashes, replay.cell(), replay.stored().pipeline())
                .stream())
        .forEach(name -> lines.add(name + " has changed since these results were made."));
    return lines;
  }

  void print() {
    line("row: " + String.join(" ", replay.stored().keys()));
    line("data: " + replay.cell().source().definition());
    line("pipeline: " + replay.pipeline().definition());
    printTraining();
    for (Diagnosis.Part part : diagnosis.parts()) {
      if (!part.notes().isEmpty()) {
        out.println();
        line(part.name());
        part.notes().forEach(note -> line("  " + note.getKey() + ": " + shown(note.getValue())));
      }
    }
    diagnosis.rule().ifPresent(this::printWeights);
    printScores();
  }

  private Training training() {
    return replay.split().training(replay.pipeline());
  }

  private void printTraining() {
    Training training = training();
    line(
        "training set: %s rows (%s), %s features"
            .formatted(
                training.size(),
                IntStream.range(0, training.classes().size())
                    .mapToObj(k -> training.classes().get(k) + ": " + training.count(k))
                    .collect(Collectors.joining(", ")),
                training.features()));
  }

  private void printWeights(LinearRule rule) {
    Matrix weights = rule.weights();
    List<String> header = new ArrayList<>(List.of("feature"));
    header.addAll(weights.rows() == 1 ? List.of("weight") : training().classes());
    TextTable table = new TextTable(header);
    Matrix byFeature = weights.transpose();
    IntStream.range(0, weights.cols())
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Vectors.dot(byFeature.row(j), byFeature.row(j))))
        .limit(MOST_WEIGHTS)
        .sorted()
        .forEach(j -> table.add(row(featureName(j), byFeature.row(j))));
    table.add(row("offset", rule.offsets()));
    out.println();
    line(
        weights.cols() > MOST_WEIGHTS
            ? "weights: the " + MOST_WEIGHTS + " largest; --out writes all"
            : "weights");
    table.print(out);
  }

  private String featureName(int feature) {
    Layout layout = training().layout();
    if (feature >= layout.features()) {
      return "covariate " + training().covariateNames().get(feature - layout.features());
    }
    String channel = layout.channelNames().get(feature % layout.channels());
    return layout.length() == 1 ? channel : channel + "[" + feature / layout.channels() + "]";
  }

  private static List<String> row(String name, double[] values) {
    return Stream.concat(Stream.of(name), Arrays.stream(values).mapToObj(ReplayText::shown))
        .toList();
  }

  private void printScores() {
    Map<String, Double> stored = replay.stored().scores();
    Set<String> metrics = new LinkedHashSet<>(stored.keySet());
    metrics.addAll(replay.scores().keySet());
    out.println();
    if (!metrics.isEmpty()) {
      TextTable table = new TextTable(List.of("metric", "stored", "recomputed"));
      for (String metric : metrics) {
        table.add(
            List.of(
                metric,
                Objects.toString(stored.get(metric), "-"),
                Objects.toString(replay.scores().get(metric), "-")));
      }
      table.print(out);
    }
    remarks.forEach(this::line);
    replay.stored().failure().ifPresent(reason -> line("stored as failed: " + reason));
    replay.failure().ifPresent(reason -> line("fails now: " + reason));
    line(
        replay.agrees()
            ? "The recomputed row matches the stored one."
            : "The recomputed row DIFFERS from the stored one. Compare the versions in run.json, and any code of your own.");
  }

  private static String shown(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(ReplayText::shown).collect(Collectors.joining(", "));
    }
    if (value instanceof Matrix matrix) {
      return IntStream.range(0, matrix.rows())
          .mapToObj(row -> shown(matrix.row(row)))
          .collect(Collectors.joining("; "));
    }
    if (value.getClass().isArray()) {
      return shown(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    return value instanceof Double number
        ? String.format(Locale.ROOT, "%.6g", number)
        : value.toString();
  }

  /** Control characters in users' names would steer the terminal. */
  private void line(String text) {
    out.println(text.replaceAll("\\p{Cntrl}", "?"));
  }
}
