package discern.model;

import discern.api.Supported;
import java.util.List;

/**
 * A classifier that also learns from the sources that {@code protocol.sources} names: other
 * subjects, earlier sessions or other data sets. The steps before it have been fitted to each
 * source by itself.
 *
 * @param <S> what it keeps of one source; the smaller, the better
 */
@Supported
public interface TransferClassifier<S> extends Classifier {
  /**
   * What one source contributes. It is computed once for all targets and sizes. Every class occurs
   * in the source; one that lacks a class is left out.
   */
  S summarize(Training source);

  /**
   * The classifier for one target, which is made once for all its sizes and is used by several
   * threads. It is fitted on the target's own rows, which may lack a class or be none at all.
   */
  Classifier given(List<S> sources);

  /** Learns without any source. */
  @Override
  default Rule fit(Training training) {
    return given(List.of()).fit(training);
  }
}
