package discern.io.internal.channels;

import discern.config.Node;
import discern.data.Layout;
import discern.io.NaturalOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The channels that a study's pipelines and analyses may ask for, in any cell of its grid.
 *
 * @param channels what stands under a key that takes channels: names, and positions from 1
 * @param words all other text, since a plug-in may take a channel's name under any key
 * @param pipelines the same for each pipeline by itself
 */
public record RequestedChannels(
    Set<String> channels, Set<String> words, Map<String, RequestedChannels> pipelines) {
  public static final RequestedChannels NONE = new RequestedChannels(Set.of(), Set.of(), Map.of());

  private static final Pattern TAKES_CHANNELS =
      Pattern.compile("(.*-)?(channels?|columns?)|channel-difference|pairs|groups|picks");

  /** Of a whole study file. */
  public static RequestedChannels of(Node.Mapping study) {
    Map<String, Node> axes = new HashMap<>();
    if (study.get("grid").orElse(null) instanceof Node.Mapping grid) {
      grid.entries().forEach(axis -> axes.put("$" + axis.key(), axis.value()));
    }
    RequestedChannels found =
        new RequestedChannels(new HashSet<>(), new HashSet<>(), new LinkedHashMap<>());
    study.get("analyses").ifPresent(node -> found.collect(node, false, axes));
    Optional<Node> pipelines = study.get("pipelines");
    if (pipelines.orElse(null) instanceof Node.Mapping named) {
      // The keys here are the pipelines' own names.
      for (Node.Entry pipeline : named.entries()) {
        RequestedChannels own = new RequestedChannels(new HashSet<>(), new HashSet<>(), Map.of());
        own.collect(pipeline.value(), false, axes);
        found.collect(pipeline.value(), false, axes);
        found.pipelines.put(pipeline.key(), own);
      }
    } else {
      pipelines.ifPresent(node -> found.collect(node, false, axes));
    }
    return found;
  }

  private void collect(Node node, boolean ofChannels, Map<String, Node> axes) {
    if (node instanceof Node.Mapping mapping) {
      for (Node.Entry entry : mapping.entries()) {
        if (!entry.key().equals("group-by")) {
          collect(entry.value(), ofChannels || TAKES_CHANNELS.matcher(entry.key()).matches(), axes);
        }
      }
    } else if (node instanceof Node.Sequence list) {
      list.items().forEach(item -> collect(item, ofChannels, axes));
    } else if (axes.containsKey(node.text())) {
      Map<String, Node> others = new HashMap<>(axes);
      collect(Objects.requireNonNull(others.remove(node.text())), ofChannels, others);
    } else if (ofChannels) {
      channels.add(Layout.plainName(node.text().replaceFirst("^\\$\\$", "\\$")));
    } else if (!NaturalOrder.isNumber(node.text())) {
      words.add(node.text());
    }
  }

  /** Whether the channel with this name, at this position from 1, is asked for. */
  boolean asksFor(String name, int position) {
    return words.contains(name)
        || Stream.of(Layout.plainName(name), "" + position, "#" + position)
            .anyMatch(channels::contains);
  }

  /**
   * The highest position asked for, or 0. Leaving out a channel up to it would shift its meaning.
   */
  int lastPosition() {
    return channels.stream()
        .filter(word -> word.matches("#?\\d{1,9}"))
        .mapToInt(word -> Integer.parseInt(word.replace("#", "")))
        .max()
        .orElse(0);
  }

  /** The pipelines that choose no channels and do not name this one, and so get it unasked. */
  List<String> unaskedFor(String name) {
    return pipelines.entrySet().stream()
        .filter(own -> own.getValue().channels.isEmpty() && !own.getValue().words.contains(name))
        .map(Map.Entry::getKey)
        .toList();
  }
}
