package discern.predict.internal;

import discern.config.Interval;
import discern.config.Node;
import discern.config.Place;
import discern.config.internal.Listing;
import discern.data.Layout;
import discern.io.internal.cutting.ModelInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model in words, as {@code fit} and {@code inspect} print it. */
public final class ModelText {
  private static final int MOST_LISTED = 16;

  /** The names of a study that was given none. */
  private static final Set<String> UNNAMED = Set.of("", "study");

  private ModelText() {}

  public static List<String> lines(ModelDescription model) {
    ModelDescription.Provenance from = model.provenance();
    Node.Mapping block = model.input().block(model.epoch(), model.classes(), new Place("model", 0));
    List<String> lines = new ArrayList<>();
    BiConsumer<String, String> add =
        (name, text) -> {
          if (!text.isEmpty()) {
            lines.add(String.format(Locale.ROOT, "%-12s %s", name + ":", text));
          }
        };
    add.accept("pipeline", model.pipeline() + " = " + model.definition());
    add.accept("chosen", pairs(from.choices()));
    add.accept(
        "classes",
        Listing.withCommas(
            IntStream.range(0, model.classes().size())
                .mapToObj(k -> model.classes().get(k) + " (" + model.trials().get(k) + " trials)")
                .toList(),
            MOST_LISTED));
    add.accept("fitted on", fittedOn(model));
    add.accept(
        "channels",
        Listing.withCommas(model.input().channels(), MOST_LISTED) + units(model.input()));
    add.accept("epochs", epochs(model));
    add.accept(
        "preparation",
        Stream.of("filter", "resample", "reference", "baseline", "reject")
            .flatMap(key -> block.get(key).map(value -> key + " " + value.text()).stream())
            .collect(Collectors.joining("; ")));
    add.accept("covariates", String.join(", ", model.covariates()));
    add.accept("live", live(model));
    from.results()
        .ifPresent(
            score -> {
              add.accept("score", score(score));
              add.accept("choice", score.chosen());
            });
    add.accept(
        "made",
        "%s by discern %s%s"
            .formatted(
                from.created(),
                from.discernVersion(),
                UNNAMED.contains(from.study()) ? "" : ", from the study " + from.study()));
    add.accept("software", pairs(from.environment()));
    return lines;
  }

  private static String live(ModelDescription model) {
    return LiveScorer.obstacle(model)
        .map(why -> "no; " + why)
        .orElse(
            model.input().continuous()
                ? "yes"
                : "yes, if you prepare the stream as these epochs were prepared before discern read them");
  }

  private static String pairs(Map<String, String> values) {
    return values.entrySet().stream()
        .map(own -> own.getKey() + " " + own.getValue())
        .collect(Collectors.joining(", "));
  }

  private static String fittedOn(ModelDescription model) {
    List<String> all = model.provenance().subjects();
    if (model.subject().isEmpty()) {
      return "the subjects " + Listing.withAnd(all, MOST_LISTED);
    }
    return "subject "
        + model.subject().get()
        + (all.size() > 1
            ? ", with the sources " + Listing.withAnd(all.subList(1, all.size()), MOST_LISTED)
            : "");
  }

  private static String units(ModelInput input) {
    List<String> units = input.units().stream().filter(unit -> !unit.isBlank()).distinct().toList();
    return (units.isEmpty() ? "" : "; in " + Listing.withAnd(units, 3))
        + (input.sampleRate() > 0 ? "; at " + Interval.plain(input.sampleRate()) + " Hz" : "");
  }

  private static String epochs(ModelDescription model) {
    Layout epoch = model.epoch();
    if (epoch.length() == 1) {
      return "rows of " + epoch.channels() + " features";
    }
    return "%d channels × %d samples%s"
        .formatted(
            epoch.channels(),
            epoch.length(),
            epoch.isTimed()
                ? String.format(
                    Locale.ROOT,
                    ", %.3f to %.3f s from the event",
                    epoch.start(),
                    epoch.seconds().to())
                : "");
  }

  private static String score(ModelDescription.StudyScore score) {
    if (Double.isNaN(score.mean())) {
      return "none in " + score.folder();
    }
    return String.format(
        Locale.ROOT,
        "%s %.3f%s %s%s, under %s in %s",
        score.metric(),
        score.mean(),
        Double.isNaN(score.ciLow())
            ? ""
            : String.format(
                Locale.ROOT, " (95 %% interval %.3f to %.3f)", score.ciLow(), score.ciHigh()),
        score.subject().map(own -> "for subject " + own).orElse("as a mean over subjects"),
        score.trainSize().map(size -> " with " + size + " training trials").orElse(""),
        score.protocol(),
        score.folder());
  }
}
