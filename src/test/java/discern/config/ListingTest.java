package discern.config;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.internal.Listing;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | ''                 | ''                 | ''                  | ''",
        "1 | a                  | a                  | a                   | a",
        "3 | a, b and c         | a, b, c            | a; b; c             | a, b, c",
        "5 | a, b, c and 2 more | a, b, c and 2 more | a; b; c; and 2 more | a, b, c, ..."
      })
  void threeItemsAtMostAreSpelledOut(
      int count, String and, String commas, String semicolons, String ellipsis) {
    List<String> items = List.of("a", "b", "c", "d", "e").subList(0, count);
    assertThat(Listing.withAnd(items, 3)).isEqualTo(and);
    assertThat(Listing.withCommas(items, 3)).isEqualTo(commas);
    assertThat(Listing.withSemicolons(items, 3)).isEqualTo(semicolons);
    assertThat(Listing.withEllipsis(items.stream(), 3)).isEqualTo(ellipsis);
  }
}
