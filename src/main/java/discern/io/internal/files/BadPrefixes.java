package discern.io.internal.files;

import discern.config.Settings;
import discern.config.internal.Listing;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Takes an annotation such as "BAD-blink" for bad data, as MNE does, though "bad" is no word of its
 * own there.
 */
final class BadPrefixes {
  private final Settings data;
  private final Set<String> found = new TreeSet<>();

  BadPrefixes(Settings data) {
    this.data = data;
  }

  /** Such an annotation as a mark, unless the study asks for it. Any other event stays as it is. */
  Event marked(Event event) {
    // MNE exports its annotations to BrainVision as comments.
    boolean comment = event.label().startsWith("Comment/") && event.names().size() > 1;
    String text = event.names().get(comment ? 1 : 0);
    if (!text.regionMatches(true, 0, "bad", 0, 3)
        || !(comment || event.type().isEmpty())
        || event.isMark()
        || isSpared(event)) {
      return event;
    }
    found.add(DataFile.excerpt(text));
    String mark = "BAD_" + text.substring(3).replaceFirst("^\\W+", "");
    return event
        .withType("")
        .withNames(Stream.concat(Stream.of(mark), event.names().stream()).toList());
  }

  private boolean isSpared(Event event) {
    return data.get(AmbiguityKeys.BAD_ANNOTATIONS).orElse(null) == AmbiguityKeys.BadAnnotations.WORD
        || event.names().stream().anyMatch(DataKeys.namedByClasses(data))
        || data.get(DataKeys.EVENTS).orElse(List.of()).stream()
            .anyMatch(name -> !name.equals(event.type()) && event.isCalled(name));
  }

  void warn(DataFile file) {
    if (!found.isEmpty() && !data.has(AmbiguityKeys.BAD_ANNOTATIONS)) {
      file.caveats()
          .add(
              ReadWarning.BAD_ANNOTATIONS.ofChangedReading(
                  file,
                  "the annotations %s start with 'bad', so as in MNE they mark bad data, and are no classes. Write 'bad-annotations: prefix' under data to confirm, or 'bad-annotations: word' if they are ordinary events."
                      .formatted(Listing.withAnd(List.copyOf(found), 5))));
    }
  }
}
