package discern.study.run;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.internal.InputTrial;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.simulate.Population;
import discern.stats.Performance;
import discern.study.protocol.SplitData;
import java.util.Optional;

/**
 * The former name of {@link SplitData}.
 *
 * @deprecated A trial is an epoch. Use {@link SplitData}.
 */
@Deprecated
@Internal
public interface Trial extends SplitData {
  static Trial of(SplitData split) {
    return new Trial() {
      @Override
      public RandomKey key() {
        return split.key();
      }

      @Override
      public int trainCount() {
        return split.trainCount();
      }

      @Override
      public Pipeline learner(Pipeline pipeline) {
        return split.learner(pipeline);
      }

      @Override
      public Training training(Pipeline pipeline) {
        return split.training(pipeline);
      }

      @Override
      public int testParts() {
        return split.testParts();
      }

      @Override
      public Epochs test(Pipeline pipeline, int part) {
        return split.test(pipeline, part);
      }

      @Override
      public int epochNumber(int part, Origin origin) {
        return split.epochNumber(part, origin);
      }

      @Override
      public InputTrial input(int epoch) {
        return split.input(epoch);
      }

      @Override
      public Optional<Population> population() {
        return split.population();
      }

      @Override
      public Optional<Performance> exactly(Rule rule) {
        return split.exactly(rule);
      }
    };
  }
}
