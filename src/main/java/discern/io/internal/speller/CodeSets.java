package discern.io.internal.speller;

import discern.config.InputException;
import discern.config.internal.Listing;
import discern.io.DataFile;
import discern.io.internal.events.NumericNames;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.SpellerKeys;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The code of each of a subject's flashes. Codes are numbered through the sets in order. */
final class CodeSets {
  static final int MISSING = -1;

  private final List<List<String>> sets;
  private final List<String> names;
  private final int[] setOf;
  private final int[] codes;

  /** Refuses a flash that is in no set, and a code of a set that never flashes. */
  CodeSets(List<Flash> flashes, SpellerKeys keys, Function<String, InputException> refusal) {
    List<String> found =
        NumericNames.sorted(
            flashes.stream()
                .map(flash -> flash.code().get(0))
                .filter(code -> !code.isBlank())
                .toList());
    if (found.size() < 2) {
      throw refusal.apply(
          "the flashes have only the code "
              + listed(found)
              + ". Name what tells them apart with speller.code.");
    }
    this.sets = keys.sets().isEmpty() ? List.of(found) : keys.sets();
    this.names = sets.stream().flatMap(List::stream).toList();
    this.setOf =
        IntStream.range(0, sets.size())
            .flatMap(set -> sets.get(set).stream().mapToInt(code -> set))
            .toArray();
    Map<String, Integer> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, numbers.size()));
    this.codes = new int[flashes.size()];
    BitSet seen = new BitSet();
    for (int i = 0; i < codes.length; i++) {
      Flash flash = flashes.get(i);
      codes[i] =
          flash.code().stream()
              .flatMap(spelling -> Stream.ofNullable(numbers.get(ClassMap.plain(spelling))))
              .findFirst()
              .orElse(MISSING);
      if (codes[i] != MISSING) {
        seen.set(codes[i]);
      } else if (!flash.code().get(0).isBlank()) {
        throw refusal.apply(
            "%s has the code '%s', which is in none of speller.sets. The codes are %s."
                .formatted(flash.place(), DataFile.excerpt(flash.code().get(0)), listed(found)));
      }
    }
    if (seen.cardinality() < names.size()) {
      throw refusal.apply(
          "speller.sets has the code '%s', which never flashes. The codes are %s."
              .formatted(name(seen.nextClearBit(0)), listed(found)));
    }
  }

  private static String listed(List<String> codes) {
    return "[" + Listing.withEllipsis(codes.stream().map(DataFile::excerpt), 20) + "]";
  }

  int count() {
    return names.size();
  }

  List<Integer> sizes() {
    return sets.stream().map(List::size).toList();
  }

  /** The code of the flash at a position, or {@link #MISSING}. */
  int of(int flash) {
    return codes[flash];
  }

  int setOf(int code) {
    return setOf[code];
  }

  String name(int code) {
    return DataFile.excerpt(names.get(code));
  }

  /** Whether some flashes have every code. */
  boolean allIn(List<Integer> flashes) {
    return flashes.stream().mapToInt(this::of).filter(code -> code != MISSING).distinct().count()
        == count();
  }
}
