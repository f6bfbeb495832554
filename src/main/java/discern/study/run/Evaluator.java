package discern.study.run;

import discern.api.Internal;
import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.stats.Performance;
import discern.study.Cell;
import discern.study.metric.Evaluation;
import discern.study.metric.Measure;
import discern.study.metric.internal.BitRate;
import discern.study.protocol.SplitData;
import discern.study.protocol.internal.TestSeconds;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits pipelines on a split and measures them. A fit that fails becomes an outcome like any other.
 */
@Internal
public final class Evaluator {
  private final Cell cell;
  private final List<String> classes;
  private final List<Measure> measures;
  private final boolean storesPredictions;
  private final Optional<TestSeconds> testSeconds;
  private final boolean measuresBitRate;

  /** The seconds that each pipeline's decisions take. */
  private final Map<String, Double> seconds = new HashMap<>();

  public Evaluator(Cell cell, List<String> classes) {
    this.cell = cell;
    this.classes = classes;
    this.measures = cell.measures(classes);
    this.storesPredictions = cell.storesPredictions();
    this.testSeconds = TestTime.of(cell);
    this.measuresBitRate = BitRate.among(cell.metrics()).isPresent();
  }

  public Cell cell() {
    return cell;
  }

  public List<String> classes() {
    return classes;
  }

  /** The cell's {@link Cell#storesPredictions}, read once for all rows. */
  public boolean storesPredictions() {
    return storesPredictions;
  }

  /** What {@link Outcome.Scored#values} are values of. */
  public List<Measure> measures() {
    return measures;
  }

  /** An outcome for each named pipeline, in order. */
  public List<Outcome> evaluate(SplitData split, List<String> pipelines) {
    return evaluate(split, pipelines, split);
  }

  /**
   * The same with the fits of another split, which is that of a cell that differs only in {@code
   * test-seconds}. They are made when the first cell asks for them.
   */
  public List<Outcome> evaluate(SplitData split, List<String> pipelines, SplitData fittedOn) {
    List<Fit> fits = new ArrayList<>();
    for (String name : pipelines) {
      Fit fit = new Fit(split, name);
      fit.attempt(() -> fit.train(fittedOn));
      fits.add(fit);
    }
    for (int part = 0; part < split.testParts(); part++) {
      int current = part;
      for (Fit fit : fits) {
        fit.attempt(() -> fit.test(current));
      }
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (Fit fit : fits) {
      fit.attempt(fit::measure);
      outcomes.add(Objects.requireNonNull(fit.outcome));
    }
    return outcomes;
  }

  private record Learned(Rule rule, Map<String, String> choices) {}

  /** One pipeline on its way through a split. */
  private final class Fit {
    private final SplitData split;
    private final String name;
    private final Pipeline pipeline;
    private final List<Outcome.Tested> parts = new ArrayList<>();
    private final Map<String, String> choices = new LinkedHashMap<>();
    private @Nullable Rule rule;
    private Optional<Performance> exact = Optional.empty();
    private @Nullable Outcome outcome;

    Fit(SplitData split, String name) {
      this.split = split;
      this.name = name;
      this.pipeline = cell.pipeline(name);
    }

    void attempt(Runnable action) {
      if (outcome != null) {
        return;
      }
      try {
        action.run();
      } catch (InputException | UncheckedIOException notTheFitsFault) {
        throw notTheFitsFault;
      } catch (FitException e) {
        outcome = new Outcome.Failed(name, String.valueOf(e.getMessage()));
      } catch (RuntimeException e) {
        outcome = new Outcome.Failed(name, e.toString());
      }
    }

    private Learned learn(SplitData on) {
      Map<String, String> made = new LinkedHashMap<>();
      return new Learned(on.training(pipeline).fit(on.learner(pipeline), on.key(), made), made);
    }

    void train(SplitData on) {
      Learned learned =
          testSeconds.isEmpty()
              ? learn(on)
              : on.training(pipeline).shared("fit of " + name, Learned.class, () -> learn(on));
      choices.putAll(learned.choices());
      Rule fitted = learned.rule();
      if (fitted instanceof LinearRule linear
          && !(linear.weights().isFinite() && Matrix.ofRows(linear.offsets()).isFinite())) {
        throw new FitException("the fitted weights are not finite");
      }
      rule = fitted;
      exact = split.exactly(fitted);
    }

    void test(int part) {
      if (exact.isEmpty()) {
        Supplier<Rule.Scored> scoring =
            () -> Rule.blindly(Objects.requireNonNull(rule), split.test(pipeline, part));
        Rule.Scored scored = testSeconds.map(test -> test.attempt(scoring)).orElseGet(scoring);
        Epochs rows = scored.rows();
        int[] epochs = new int[rows.size()];
        int[] packets = new int[rows.size()];
        for (int row = 0; row < epochs.length; row++) {
          Origin origin = rows.origin(row);
          epochs[row] = split.epochNumber(part, origin);
          packets[row] = origin.packet();
        }
        parts.add(new Outcome.Tested(scored.performance(), epochs, packets));
      }
    }

    void measure() {
      Optional<Outcome.Tested> tested =
          exact.isPresent() ? Optional.empty() : Optional.of(joined());
      Performance performance = exact.orElseGet(() -> tested.orElseThrow().performance());
      Evaluation evaluation =
          new Evaluation(
              performance,
              Objects.requireNonNull(rule),
              split.learner(pipeline),
              split.training(pipeline),
              split.population());
      if (measuresBitRate) {
        double taken = seconds.computeIfAbsent(name, n -> TestTime.seconds(cell, pipeline, split));
        BitRate.seconds(evaluation.training(), evaluation.pipeline(), () -> taken);
      }
      double[] values = new double[measures.size()];
      List<String> undefined = new ArrayList<>();
      for (int m = 0; m < values.length; m++) {
        Measure measure = measures.get(m);
        values[m] = measure.value().applyAsDouble(evaluation);
        if (!Double.isFinite(values[m]) && measure.goal() != Measure.Goal.NONE) {
          values[m] = Double.NaN;
          undefined.add(measure.column());
        }
      }
      Optional<String> remark =
          Optional.of(undefined)
              .filter(columns -> !columns.isEmpty())
              .map(
                  columns ->
                      String.join(", ", columns)
                          + (columns.size() == 1 ? " is" : " are")
                          + " undefined"
                          + absentClass(performance));
      outcome = new Outcome.Scored(name, values, tested, remark, choices);
    }

    private String absentClass(Performance performance) {
      List<String> classes = split.training(pipeline).classes();
      return IntStream.range(0, classes.size())
          .filter(label -> Double.isNaN(performance.confusion().error(label)))
          .mapToObj(label -> ": the test set has no epoch of class '" + classes.get(label) + "'")
          .findFirst()
          .orElse("");
    }

    private Outcome.Tested joined() {
      if (parts.size() == 1) {
        return parts.get(0);
      }
      Matrix scores =
          Matrix.stack(parts.stream().map(part -> part.performance().scores()).toList());
      return new Outcome.Tested(
          new Performance.Observed(
              join(part -> part.performance().labels()),
              scores,
              join(part -> part.performance().predicted())),
          join(Outcome.Tested::epochs),
          join(Outcome.Tested::packets));
    }

    private int[] join(Function<Outcome.Tested, int[]> values) {
      return parts.stream().map(values).flatMapToInt(Arrays::stream).toArray();
    }
  }

  /**
   * The released form of {@link #evaluate(SplitData, List)}.
   *
   * @deprecated A trial is an epoch, not a split.
   */
  @Deprecated
  public List<Outcome> evaluate(Trial trial, List<String> pipelines) {
    return evaluate((SplitData) trial, pipelines);
  }
}
