package discern.io.format;

import static discern.io.binary.SampleType.FLOAT32;

import discern.config.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a FIF file records of the processing that its samples have had. */
final class FifHistory {
  private static final int LOW_PASS = 219;
  private static final int HIGH_PASS = 223;
  private static final int CUSTOM_REFERENCE = 3567;
  private static final int BASELINE_FROM = 3568;
  private static final int BASELINE_TO = 3569;

  private FifHistory() {}

  /** Without a filter, MNE records a pass band from 0 to half the sample rate. */
  static List<String> of(FifInfo info) {
    FifTags fif = info.fif();
    List<String> history = new ArrayList<>();
    number(fif, FifInfo.BLOCK, HIGH_PASS)
        .filter(hertz -> hertz > 0)
        .ifPresent(hertz -> history.add("a high-pass at " + plain(hertz) + " Hz"));
    number(fif, FifInfo.BLOCK, LOW_PASS)
        .filter(hertz -> hertz > 0 && hertz < 0.4999 * info.rate())
        .ifPresent(hertz -> history.add("a low-pass at " + plain(hertz) + " Hz"));
    number(fif, FifEpochs.EPOCHS_BLOCK, FifEpochs.RAW_SAMPLE_RATE)
        .filter(rate -> rate != info.rate())
        .ifPresent(rate -> history.add("an original sampling rate of " + plain(rate) + " Hz"));
    if (fif.find(FifInfo.BLOCK, CUSTOM_REFERENCE)
        .filter(tag -> tag.size() == Integer.BYTES && fif.integer(tag) != 0)
        .isPresent()) {
      history.add("a change of reference");
    }
    Optional<Double> from = number(fif, FifEpochs.EPOCHS_BLOCK, BASELINE_FROM);
    Optional<Double> to = number(fif, FifEpochs.EPOCHS_BLOCK, BASELINE_TO);
    if (from.isPresent() && to.isPresent()) {
      history.add(
          "a baseline correction from %s to %s s".formatted(plain(from.get()), plain(to.get())));
    }
    return history;
  }

  private static Optional<Double> number(FifTags fif, int block, int kind) {
    return fif.find(block, kind)
        .filter(tag -> tag.size() == FLOAT32.size())
        .map(tag -> fif.number(tag, FLOAT32, 0))
        .filter(Double::isFinite);
  }

  /** To the digits that a float has. */
  private static String plain(double value) {
    return Interval.plain(new BigDecimal(value, new MathContext(6)).doubleValue())
        .replace('-', '−');
  }
}
