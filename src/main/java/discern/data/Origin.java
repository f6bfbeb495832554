package discern.data;

import discern.api.Supported;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The trial, subject, session and samples that a row came from. Splits use them to keep related
 * rows on one side.
 *
 * @param trial the epoch's position in its data set; the packets of one trial share it
 * @param packet the packet's position in its trial; 0 for a whole trial
 * @param span the samples that it was cut from; null if it was not cut from a continuous recording
 * @param heldOut whether the study declares it part of the test set
 * @param group equal for a subject's trials that stay on one side of every split; empty for a trial
 *     that stands alone
 * @param serial whether neighbouring trials may be alike, so that test sets must be contiguous
 */
@Supported
public record Origin(
    int trial,
    int packet,
    String subject,
    String session,
    @Nullable Span span,
    boolean heldOut,
    String group,
    boolean serial)
    implements Serializable {
  /**
   * Samples of one recording, the end excluded. Recordings are told apart by name.
   *
   * @param reach how many samples apart a filter has made two samples alike; 0 without a filter
   */
  public record Span(String recording, long start, long end, int reach) implements Serializable {
    public Span(String recording, long start, long end) {
      this(recording, start, end, 0);
    }
  }

  /** A trial that is in no group. */
  public Origin(
      int trial, int packet, String subject, String session, @Nullable Span span, boolean heldOut) {
    this(trial, packet, subject, session, span, heldOut, "", false);
  }

  /** A trial that shares nothing with any other. */
  public static Origin independent(int trial) {
    return new Origin(trial, 0, "", "", null, false);
  }

  public Origin withTrial(int index) {
    return new Origin(index, packet, subject, session, span, heldOut, group, serial);
  }

  /** A packet of this trial. It keeps the trial's span, since it goes wherever the trial goes. */
  public Origin withPacket(int index) {
    return new Origin(trial, index, subject, session, span, heldOut, group, serial);
  }

  public Origin withSpan(@Nullable Span other) {
    return new Origin(trial, packet, subject, session, other, heldOut, group, serial);
  }

  public Origin withGroup(String other) {
    return new Origin(trial, packet, subject, session, span, heldOut, other, serial);
  }

  public Origin asSerial() {
    return new Origin(trial, packet, subject, session, span, heldOut, group, true);
  }
}
