package discern.study;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.io.Loaded;
import discern.simulate.Generator;
import discern.simulate.GeneratorPlugin;
import discern.simulate.Population;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Epochs from a generator. Monte Carlo draws them anew for each repetition. For the other protocols
 * it stands in for recordings: each subject is one draw from a population of its own.
 */
@Internal
public record Simulation(Generator generator, Settings settings) implements Source {
  /** The subject of Monte-Carlo rows. */
  public static final String SUBJECT = "simulated";

  static final String KEY = "simulate";

  private static final Parameter<Integer> EPOCHS =
      Parameter.withDefault("epochs", Type.integer(2), "1000", "Epochs per subject.");
  private static final Parameter<Integer> SUBJECTS =
      Parameter.withDefault("subjects", Type.integer(1, 100_000), "1", "The number of subjects.");
  private static final Parameter<Integer> SESSIONS =
      Parameter.withDefault(
          "sessions", Type.integer(1), "1", "Sessions that a subject's epochs are divided into.");

  /** The keys that every generator takes under protocols other than Monte Carlo. */
  public static final Declaration AS_RECORDINGS =
      Declaration.of(
          "data",
          "Simulated subjects, for protocols other than monte-carlo.",
          EPOCHS,
          SUBJECTS,
          SESSIONS);

  static Simulation read(Node.Mapping block, Catalogue catalogue) {
    Node name = block.get(KEY).orElseThrow();
    GeneratorPlugin plugin =
        catalogue.find(
            GeneratorPlugin.class, "generator", Type.text().read(KEY, name), name.place());
    Settings settings =
        Settings.read(
            catalogue.declaration(plugin).plus(AS_RECORDINGS.parameters()),
            block.without(KEY),
            catalogue);
    return new Simulation(plugin.configure(settings), settings);
  }

  void requireNoSubjects() {
    for (Parameter<?> key : AS_RECORDINGS.parameters()) {
      if (settings.has(key)) {
        throw settings.refuse(
            key, "monte-carlo draws its own epochs, so '" + key.name() + "' has no meaning here.");
      }
    }
  }

  @Override
  public String definition() {
    return settings.definition(SUBJECTS);
  }

  /** What the draws are keyed by. */
  String streamName() {
    return settings.streamName(SUBJECTS);
  }

  @Override
  public boolean isSimulated() {
    return true;
  }

  @Override
  public List<String> subjects() {
    return Layout.numbered(settings.get(SUBJECTS));
  }

  @Override
  public Loaded load(String subject, RandomKey key) {
    int size = settings.get(EPOCHS);
    long sessions = settings.get(SESSIONS);
    UniformRandomProvider random = key.and("subject " + subject).stream();
    Population population = generator.population(random);
    Limits.requireRoom(
        size, population.draw(1, random).layout().features(), why -> settings.refuse(EPOCHS, why));
    Epochs epochs =
        population
            .draw(size, random)
            .withOrigins(
                row ->
                    new Origin(
                        row, 0, subject, Long.toString(row * sessions / size + 1), null, false));
    return new Loaded(epochs, Map.of(), Map.of());
  }
}
