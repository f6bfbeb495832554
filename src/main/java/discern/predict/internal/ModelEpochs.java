package discern.predict.internal;

import discern.config.Node;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.io.DataKeys;
import discern.io.internal.cutting.ModelInput;
import discern.model.Projection;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Training;
import discern.model.features.Chain;
import discern.study.Cell;
import discern.study.Source;
import discern.study.StudyKeys;
import discern.study.internal.Defaults;
import discern.study.protocol.internal.TestSeconds;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The epochs that a model scores. With {@code test-seconds} they end as the study's test epochs do,
 * so that a stream answers that early.
 *
 * @param training whole epochs that it was fitted on
 */
record ModelEpochs(Cell cell, Epochs training) {
  static Optional<TestSeconds> testSeconds(Cell cell) {
    return TestSeconds.of(cell.protocolSettings(), cell::protocolPlugin);
  }

  private Node.Mapping block() {
    return cell.settings()
        .get(StudyKeys.DATA)
        .withDefaults(cell.settings().get(Defaults.KEY).data());
  }

  /** Where windows are laid and covariates are measured depends on the whole epoch's length. */
  private Optional<TestSeconds> earlyEnd() {
    return testSeconds(cell)
        .filter(
            test ->
                Stream.of(DataKeys.WINDOWS, DataKeys.COVARIATES)
                    .allMatch(key -> block().get(key.name()).isEmpty()));
  }

  /** The training epochs, as long as the model takes them. */
  Epochs sample() {
    return earlyEnd().map(test -> test.shorten(training)).orElse(training);
  }

  ModelInput input(String subject) {
    Layout epoch = earlyEnd().map(test -> test.of(training.layout())).orElse(training.layout());
    if (!(cell.source() instanceof Source.Recorded files)) {
      return ModelInput.ofArrays(epoch);
    }
    Node.Mapping block = block();
    if (earlyEnd().isPresent()) {
      String seconds = "[%s, %s]".formatted(epoch.start(), epoch.seconds().to());
      block = block.with(DataKeys.EPOCH.name(), YamlReader.value(seconds, block.place()));
    }
    return ModelInput.of(files.recordings().firstFile(subject), block, epoch);
  }

  /** A rule after its leading steps, which are made for whole epochs and do not fold into it. */
  Rule ofFirstSeconds(List<Stage> steps, Rule learned, String name) {
    TestSeconds test = testSeconds(cell).orElseThrow();
    Epochs one = training.select(new int[] {0});
    Rule rule = learned.after(new Chain(steps).fit(Training.of(one)));
    test.require(name, rule, one);
    if (earlyEnd().isPresent()) {
      return rule;
    }
    Layout kept = test.of(one.layout());
    List<Projection.Output> first =
        IntStream.range(0, kept.features())
            .mapToObj(feature -> new Projection.Output(new int[] {feature}, new double[] {1}))
            .toList();
    return rule.after(new Projection(one.layout().features(), first, kept));
  }
}
