package discern.cli;

import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.model.ClassifierPlugin;
import discern.model.StepPlugin;
import discern.simulate.GeneratorPlugin;
import discern.study.analysis.AnalysisPlugin;
import discern.study.metric.MetricPlugin;
import discern.study.protocol.ProtocolPlugin;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Lists the steps, classifiers and other plugins that a study file can name. */
final class PluginListing {
  /** The kinds of plugin, by their heading. */
  static final List<Map.Entry<String, Class<? extends Plugin<?>>>> KINDS =
      List.of(
          Map.entry("Generators", GeneratorPlugin.class),
          Map.entry("Protocols", ProtocolPlugin.class),
          Map.entry("Steps", StepPlugin.class),
          Map.entry("Classifiers", ClassifierPlugin.class),
          Map.entry("Metrics", MetricPlugin.class),
          Map.entry("Analyses", AnalysisPlugin.class));

  private PluginListing() {}

  /** Each name with its keys, for {@code --help}. */
  static String overview() {
    Catalogue catalogue = Catalogue.load();
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, Class<? extends Plugin<?>>> kind : KINDS) {
      text.append('\n').append(kind.getKey()).append(":\n");
      for (Plugin<?> plugin : catalogue.all(kind.getValue())) {
        Declaration declaration = plugin.declaration();
        String keys =
            declaration.parameters().stream()
                .map(Parameter::name)
                .collect(Collectors.joining(", "));
        text.append(
                String.format(Locale.ROOT, "  %-24s %s", declaration.name(), keys).stripTrailing())
            .append('\n');
      }
    }
    return text.toString();
  }
}
