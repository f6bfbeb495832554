package discern.study.protocol;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.Splits;
import discern.study.protocol.internal.TestSeconds;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Tests on one session or subject at a time, and trains on the others. */
@AutoService(Plugin.class)
@Internal
public final class LeaveOneOut implements ProtocolPlugin {
  private enum By {
    SESSION,
    SUBJECT
  }

  private static final Parameter<By> BY =
      Parameter.required(
          "by",
          Type.choice(By.class),
          "By `session`, a row's repetition counts the subject's sessions from 0; by `subject`, its subject is the one tested.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "leave-one-out",
        "Tests on one session or subject at a time, and trains on the others.",
        BY,
        TestSeconds.KEY);
  }

  @Override
  public Resampling configure(Settings settings) {
    return new Leaving(settings.get(BY), settings);
  }

  @Override
  public String sentence(Usage usage) {
    return "Pipelines were tested on one %s at a time and trained on %s (%s trials)."
        .formatted(
            usage.values(BY),
            usage.values(BY).equals("session")
                ? "the same subject's other sessions"
                : "all the others",
            usage.sizes());
  }

  private record Leaving(By by, Settings settings) implements Resampling {
    @Override
    public Splitter plan(Epochs epochs, String subject, RandomKey key) {
      if (FixedSplits.declared(epochs).isPresent()) {
        throw settings.refuse(
            "leave-one-out would train on the test set of data.test. Use holdout, or remove it.");
      }
      IntFunction<String> group =
          row -> crossesSubjects() ? epochs.origin(row).subject() : epochs.origin(row).session();
      List<String> groups = IntStream.range(0, epochs.size()).mapToObj(group).distinct().toList();
      if (groups.size() < 2) {
        throw settings.refuse(
            BY,
            "leaving one out needs two %1$ss or more, but %2$s has one. Put {%1$s} in data.files or, for a simulation, give data.%1$ss."
                .formatted(Type.word(by), crossesSubjects() ? "the data" : "subject " + subject));
      }
      Function<String, Split> leaving =
          left -> Splits.testingOn(epochs, epochs.rowsWhere(row -> group.apply(row).equals(left)));
      if (crossesSubjects()) {
        return Splitter.single(leaving.apply(subject));
      }
      List<Split> splits = groups.stream().map(leaving).toList();
      return Splitter.folds(splits.size(), 1, round -> splits);
    }

    @Override
    public boolean crossesSubjects() {
      return by == By.SUBJECT;
    }
  }
}
