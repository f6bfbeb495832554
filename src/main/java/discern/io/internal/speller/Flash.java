package discern.io.internal.speller;

import java.util.List;

/**
 * A stimulus of a speller, as it was presented.
 *
 * @param run tells its run from the subject's others
 * @param place where a user finds it, with its file
 * @param onset in seconds; NaN for an epoch that was already cut
 * @param code its spellings; the first is blank if it is missing
 * @param selection its value of the variable that tells selections apart; empty without one
 * @param className empty if its label is missing
 * @param kept whether it has become an epoch
 */
public record Flash(
    Part part,
    String run,
    String place,
    double onset,
    List<String> code,
    String selection,
    String className,
    boolean kept) {
  /** What no selection reaches beyond. */
  public record Part(String subject, String session, boolean heldOut) {}
}
