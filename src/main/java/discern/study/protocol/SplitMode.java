package discern.study.protocol;

import discern.config.Parameter;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Splits;
import discern.data.internal.TrialGroups;
import discern.linalg.Vectors;
import org.apache.commons.lang3.ArrayUtils;

/** How trials get into test sets: the values of {@code protocol.split}. */
enum SplitMode {
  AUTO,
  SHUFFLED,
  CONTIGUOUS,
  CONTIGUOUS_BY_CLASS;

  /** The key, for a protocol with one test set. */
  static Parameter<SplitMode> key(String description) {
    return Parameter.withDefault(
        "split",
        Type.choice(SplitMode.class)
            .where("auto or shuffled or contiguous", own -> own != CONTIGUOUS_BY_CLASS),
        "auto",
        description);
  }

  boolean keepsOrder() {
    return this == CONTIGUOUS || this == CONTIGUOUS_BY_CLASS;
  }

  /** The protocol, made to keep neighbouring trials together if this mode is contiguous. */
  Resampling of(Resampling protocol) {
    return new Resampling() {
      @Override
      public Splitter plan(Epochs epochs, String subject, RandomKey key) {
        return protocol.plan(epochs, subject, key);
      }

      @Override
      public boolean keepsOrder() {
        return SplitMode.this.keepsOrder();
      }
    };
  }

  boolean testsOnTheLast(Epochs epochs) {
    return keepsOrder() || (this == AUTO && Splits.needOrder(epochs));
  }

  /** About {@code size} test trials, in whole groups: the last ones, or a stratified draw. */
  int[] testSet(Epochs epochs, int size, RandomKey key) {
    TrialGroups groups = new TrialGroups(epochs);
    int[] order;
    if (testsOnTheLast(epochs)) {
      order = groups.inOrderOfTime();
      ArrayUtils.reverse(order);
    } else {
      order =
          Splits.stratifiedOrder(
              groups.labels(), Vectors.range(0, groups.count()), key.and("test").stream());
    }
    return groups.rowsOfFirst(order, size);
  }
}
