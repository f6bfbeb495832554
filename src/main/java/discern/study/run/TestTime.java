package discern.study.run;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FixedStep;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Training;
import discern.model.features.Chain;
import discern.study.Cell;
import discern.study.metric.internal.BitRate;
import discern.study.protocol.SplitData;
import discern.study.protocol.internal.TestSeconds;
import java.util.List;
import java.util.Optional;

/** How much of each test epoch a cell's pipelines get, and whether they can do with that. */
final class TestTime {
  /** Names a split's epochs before any step. */
  private static final Pipeline NO_STEPS =
      new Pipeline(
          List.of(),
          training -> {
            throw new IllegalStateException("this pipeline is never fitted");
          },
          "");

  private TestTime() {}

  static Optional<TestSeconds> of(Cell cell) {
    return TestSeconds.of(cell.protocolSettings(), cell::protocolPlugin);
  }

  /**
   * The seconds from the start of a test epoch to the last sample that a pipeline's leading steps
   * keep, as after {@code crop}.
   */
  static double seconds(Cell cell, Pipeline pipeline, SplitData split) {
    Training raw = split.training(NO_STEPS);
    Layout whole = raw.layout();
    double seconds = of(cell).map(TestSeconds::seconds).orElse(whole.length() / whole.sampleRate());
    Epochs none = Epochs.of(Matrix.zeros(0, whole.features()), whole, new int[0], raw.classes());
    for (Stage stage : pipeline.fixedStages()) {
      none = ((FixedStep) stage.step()).forLayout(none.layout()).apply(none);
      Layout kept = none.layout();
      if (!kept.isTimed()) {
        break;
      }
      seconds = Math.min(seconds, kept.start() - whole.start() + kept.length() / kept.sampleRate());
    }
    return seconds;
  }

  /** Refuses a bit rate or a test time for epochs that have no such time. */
  static void require(Cell cell, Layout layout) {
    of(cell).ifPresent(test -> test.of(layout));
    Optional<BitRate.PerMinute> rate = BitRate.among(cell.metrics());
    if (rate.isPresent() && !layout.isTimed()) {
      throw rate.get().settings().refuse("bit-rate needs epochs with a sample rate.");
    }
  }

  /** A pipeline fitted as a run fits it, with its leading steps apart from what it learns. */
  static Rule fit(Pipeline pipeline, Training training) {
    Stage.Fitted leading = new Chain(pipeline.fixedStages()).fitted(training);
    return pipeline.learningPart().fit(leading.output()).after(leading.transform());
  }
}
