package discern.study.internal.audit;

import discern.data.internal.Caveat;
import discern.data.internal.Selections;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a survey has learned of a subject's data beyond its shape.
 *
 * @param sketch what {@link Twins} compares
 * @param testShares each class's share of the test rows, by training size
 * @param usesNewDefault whether release 0.1.0 would have read or split the subject otherwise
 * @param selections those of a speller; null for other data
 */
public record Scrutiny(
    List<Caveat> caveats,
    long[] sketch,
    Map<Integer, double[]> testShares,
    boolean usesNewDefault,
    Selections.@Nullable Census selections)
    implements Serializable {
  public static final Scrutiny NONE = new Scrutiny(List.of(), new long[0], Map.of(), false, null);
}
