package discern.study.internal.audit;

import discern.data.internal.Caveat;
import discern.data.internal.SpellerSelections;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the checks for leaks have found in one subject's data.
 *
 * @param sketch what {@link DuplicateSubjectCheck} compares
 * @param testShares each class's share of the test rows, by training size
 * @param drawnTests the size of every test set, where each repetition draws its own; otherwise 0
 * @param usesNewDefault whether release 0.1.0 would have read or split the subject otherwise
 * @param selections those of a speller; null for other data
 */
public record SubjectAudit(
    List<Caveat> caveats,
    long[] sketch,
    Map<Integer, double[]> testShares,
    int drawnTests,
    boolean usesNewDefault,
    SpellerSelections.@Nullable Census selections,
    SubjectFacts facts)
    implements Serializable {
  public static final SubjectAudit NONE =
      new SubjectAudit(List.of(), new long[0], Map.of(), 0, false, null, SubjectFacts.NONE);
}
