package discern.data.internal;

import discern.data.Layout;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where the electrodes of the 10-20, 10-10 and 10-05 systems lie on a spherical head (Oostenveld
 * and Praamstra 2001). A name gives a row from the nose backward, and a column from the midline
 * outward.
 */
public final class Electrodes {
  /** The rows, 5 % of the way from nasion to inion apart. */
  private static final List<String> ROWS =
      List.of("n nfp fp afp af aff f ffc fc fcc c ccp cp cpp p ppo po poo o oi i".split(" "));

  private static final int FP = ROWS.indexOf("fp");
  private static final int AF = ROWS.indexOf("af");
  private static final int F = ROWS.indexOf("f");
  private static final int CENTRAL = ROWS.indexOf("c");
  private static final int O = ROWS.indexOf("o");

  /** The column of F7, T7 and P7, which lie on a ring with Fpz and Oz. */
  private static final int RING = 4;

  /** A tenth of the way from nasion to inion, in radians. */
  private static final double STEP = Math.PI / 10;

  /** Older names, and the nearest places to the mastoids and ear lobes. */
  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          Map.entry("t1", "ft9"),
          Map.entry("t2", "ft10"),
          Map.entry("t3", "t7"),
          Map.entry("t4", "t8"),
          Map.entry("t5", "p7"),
          Map.entry("t6", "p8"),
          Map.entry("o9", "i1"),
          Map.entry("o10", "i2"),
          Map.entry("m1", "tp9"),
          Map.entry("m2", "tp10"),
          Map.entry("a1", "ttp9"),
          Map.entry("a2", "ttp10"));

  /** A name with what amplifiers put around it, as in "EEG Fz-Ref". Fp1-F7 has no one place. */
  private static final Pattern DECORATED =
      Pattern.compile(
          "(?:eeg[\\s._:-]*)?([a-z]{1,4}\\d{0,2}h?)\\.*"
              + "(?:[\\s_:-]+(?:ref\\d?|le|ar|av|avg|avr|car|eeg|[am][12](?:[+/]?[am]2)?))?");

  private static final Pattern NAME = Pattern.compile("([a-z]+?)(?:z|([1-9]|10)(h?))");
  private static final Pattern EYE = Pattern.compile(".*eog.*|[hv]eo|[lr]oc");

  private Electrodes() {}

  /**
   * A place seen from above, with the nose at +y and the right ear at +x. Its distance from Cz is
   * that along the scalp, and is 1 at the nasion.
   */
  public record Position(double x, double y) {}

  /**
   * An electrode's place in the system.
   *
   * @param column 0 on the midline, 1 for F1 and F2, 2 for F3 and F4; a half less with an h
   * @param side −1 on the left
   */
  private record Site(int row, double column, int side) {
    Position position() {
      double front = (CENTRAL - row) * STEP / 2;
      if (row <= FP || row >= O) {
        return at(Math.abs(front), front > 0 ? column * STEP : Math.PI - column * STEP);
      }
      double azimuth = row * STEP / 2;
      if (column >= RING) {
        return at(column * STEP, azimuth);
      }
      // A row is the circular arc from its midline electrode to the ring, in equal parts.
      double radius = Math.sin(RING * STEP);
      double inY = radius * Math.cos(azimuth) - Math.sin(front);
      double inZ = Math.cos(RING * STEP) - Math.cos(front);
      double height = Math.hypot(inY, inZ);
      double whole = 2 * Math.atan2(height, radius * Math.sin(azimuth));
      double angle = whole * column / RING;
      double inward = (1 - Math.cos(angle)) / (1 - Math.cos(whole));
      double x = radius * Math.sin(azimuth) * Math.sin(angle) / Math.sin(whole);
      double y = Math.sin(front) + inward * inY;
      return at(Math.atan2(Math.hypot(x, y), Math.cos(front) + inward * inZ), Math.atan2(x, y));
    }

    private Position at(double fromVertex, double fromNose) {
      double distance = fromVertex / (Math.PI / 2);
      return new Position(side * distance * Math.sin(fromNose), distance * Math.cos(fromNose));
    }

    /** The rows up to AF, those up to F from F5 and F6 outward, and the rim as far as T7 and T8. */
    boolean isAtEyesOrTemples() {
      return row <= AF
          || (row <= F && column >= RING - 1)
          || (row <= CENTRAL && column >= RING - 0.5);
    }
  }

  /** The positions of a recording's channels that have standard names. */
  public static Map<String, Position> positions(List<String> channels) {
    Map<String, Position> positions = new LinkedHashMap<>();
    sites(channels).forEach((channel, site) -> positions.put(channel, site.position()));
    return positions;
  }

  /** Those of a recording's channels that lie around the eyes or on the temples, EOG included. */
  public static Set<String> atEyesOrTemples(List<String> channels) {
    Map<String, Site> sites = sites(channels);
    Set<String> found = new HashSet<>();
    for (String channel : channels) {
      Site site = sites.get(channel);
      if (site != null ? site.isAtEyesOrTemples() : isEye(channel)) {
        found.add(channel);
      }
    }
    return found;
  }

  private static boolean isEye(String channel) {
    return EYE.matcher(Layout.plainName(channel)).matches();
  }

  /**
   * Names that merely look standard give no site: C3 among BioSemi's A1 to D32, or the columns f1,
   * f2, f3 of a table.
   */
  private static Map<String, Site> sites(List<String> channels) {
    Map<String, Site> sites = new LinkedHashMap<>();
    channels.forEach(channel -> site(channel).ifPresent(site -> sites.put(channel, site)));
    List<String> plain = channels.stream().map(Layout::plainName).toList();
    boolean counted =
        plain.stream()
            .filter(name -> name.matches("[a-z]1"))
            .map(name -> name.substring(0, 1))
            .anyMatch(letter -> isCounted(letter, plain));
    return counted ? Map.of() : sites;
  }

  /**
   * Whether a letter is followed by running numbers, beyond what the system has or in all names.
   */
  private static boolean isCounted(String letter, List<String> names) {
    long run = IntStream.iterate(1, n -> names.contains(letter + n), n -> n + 1).limit(11).count();
    boolean alone =
        names.stream().noneMatch(name -> !name.startsWith(letter) && site(name).isPresent());
    return run > 10 || (run > 2 && alone && !names.contains(letter + "z"));
  }

  private static Optional<Site> site(String channel) {
    Matcher bare = DECORATED.matcher(Layout.plainName(channel));
    Matcher name =
        NAME.matcher(bare.matches() ? ALIASES.getOrDefault(bare.group(1), bare.group(1)) : "");
    if (!name.matches()) {
      return Optional.empty();
    }
    int number = name.group(2) == null ? 0 : Integer.parseInt(name.group(2));
    double column = Math.ceil(number / 2.0) - ("h".equals(name.group(3)) ? 0.5 : 0);
    // From column 7 outward, a T stands for each C of the row's name.
    String letters = name.group(1);
    int row = ROWS.indexOf(letters.replace('t', 'c'));
    boolean exists =
        row >= 0
            && (number >= 7 ? !letters.contains("c") : !letters.contains("t"))
            && (number <= 2 || (row > FP && row < O));
    return exists ? Optional.of(new Site(row, column, number % 2 == 1 ? -1 : 1)) : Optional.empty();
  }
}
