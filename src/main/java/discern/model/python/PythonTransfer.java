package discern.model.python;

import discern.config.Parameter;
import discern.config.Type;
import discern.data.Epochs;
import discern.model.Classifier;
import discern.model.Stage;
import discern.model.Training;
import discern.model.TransferClassifier;
import java.util.List;
import java.util.stream.Stream;

/** A Python classifier whose {@code fit} takes the sources' rows, apart from the subject's own. */
record PythonTransfer(PythonMethod method)
    implements TransferClassifier<Epochs>, PythonMethod.Placed<Classifier> {
  static final Parameter<Boolean> KEY =
      Parameter.withDefault(
          "sources",
          Type.flag(),
          "false",
          "Whether to call `fit(X, y, sources=[(X, y), ...])`, with a pair for each of `protocol.sources`.");

  @Override
  public Classifier after(List<Stage> stages) {
    return new PythonTransfer(method.after(stages));
  }

  @Override
  public Epochs summarize(Training source) {
    return source.epochs();
  }

  @Override
  public Classifier given(List<Epochs> sources) {
    return own -> {
      if (sources.isEmpty()) {
        own.requireEveryClass();
      }
      return new PythonFit(
          method, own, Stream.concat(Stream.of(own.epochs()), sources.stream()).toList());
    };
  }
}
