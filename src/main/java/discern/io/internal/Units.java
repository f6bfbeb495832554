package discern.io.internal;

import java.util.Locale;
import java.util.OptionalDouble;

/** Units of voltage, as files spell them. */
public final class Units {
  private Units() {}

  /** The microvolts in one such unit, if it is one of voltage. */
  public static OptionalDouble microvolts(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT).replaceAll("volts?$", "v")) {
      case "v" -> OptionalDouble.of(1e6);
      case "mv", "milliv" -> OptionalDouble.of(1e3);
      case "uv", "µv", "μv", "microv" -> OptionalDouble.of(1);
      case "nv", "nanov" -> OptionalDouble.of(1e-3);
      default -> OptionalDouble.empty();
    };
  }
}
