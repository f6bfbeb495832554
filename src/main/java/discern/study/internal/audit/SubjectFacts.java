package discern.study.internal.audit;

import discern.data.internal.Acquisition;
import java.io.Serializable;
import java.util.List;

/**
 * What a Methods section says of a subject that only the data can tell.
 *
 * @param files each form that its files had; none if it is simulated
 * @param testSizes the trials of each test set in one round; none if they were not counted
 * @param splits how the protocol divided these trials where it had a choice, as a clause; or empty
 */
public record SubjectFacts(
    List<Acquisition> files, int sessions, List<Integer> testSizes, String splits, Overlap overlap)
    implements Serializable {
  public static final SubjectFacts NONE =
      new SubjectFacts(List.of(), 1, List.of(), "", Overlap.NONE);

  /** Which epochs are known to share samples, from the least to the most. */
  public enum Overlap {
    NONE,
    WITHIN_SIDES,
    ACROSS_SIDES
  }
}
