package discern.study.analysis;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.io.parquet.Column;
import discern.model.Stage;
import discern.model.Training;
import discern.model.features.BandAmplitudes;
import discern.model.features.Chain;
import discern.signal.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The experiment of Martínez Pérez and Barrientos Cruz. In each of the protocol's repetitions, each
 * channel's band amplitudes under each window are projected on Fisher's axes, and each coordinate
 * is contrasted between each pair of classes.
 */
@AutoService(Plugin.class)
@Internal
public final class Contrasts implements AnalysisPlugin {
  /** Which values are tested. */
  enum Procedure {
    /** The test trials, with one value each. */
    HELD_OUT,
    /** The paper's: the packets that the axes were fitted on, as if they were independent. */
    IN_SAMPLE
  }

  static final Parameter<List<Window.Shape>> WINDOWS =
      Parameter.withDefault(
          "windows",
          Type.choice(Window.Shape.class).distinctList(),
          "[rectangular, triangular, blackman, hamming, hann, kaiser, tukey]",
          "The tapers to compare.");
  static final Parameter<Node> STEPS =
      Parameter.withDefault(
          "steps",
          Type.node("a list of steps"),
          "[]",
          "What comes before the FFT, such as `[{packets: 128}]`.");
  static final Parameter<List<Procedure>> PROCEDURE =
      Parameter.withDefault(
          "procedure",
          Type.choice(Procedure.class).distinctList(),
          "held-out",
          "`held-out` tests one value per test trial. `in-sample` is the paper's: it tests the packets that the projection was fitted on, and rejects far too often.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "contrasts",
            "Tests each pair of classes on Fisher's coordinates of each channel's band amplitudes, window by window.",
            WINDOWS,
            STEPS,
            BandAmplitudes.BANDS,
            PROCEDURE,
            Contrast.SIGNIFICANCE,
            Contrast.FREEDOM)
        .plus(Window.OPTIONS)
        .phrased(
            "contrasts between each pair of classes [1] on Fisher's coordinates of each channel's FFT amplitudes at {bands:range} Hz{steps| after {steps:steps}}, under {symmetric|true:symmetric|periodic} windows ({windows}; Kaiser's β = {beta}, Tukey's α = {alpha}) and tested {procedure|held-out:on held-out trials|in-sample:in sample|both on held-out trials and in sample} by "
                + Contrast.PHRASE,
            Works.MARTINEZ_PEREZ);
  }

  @Override
  public Analysis configure(Settings settings) {
    List<Stage> before = Chain.read(settings.get(STEPS), settings.catalogue()).stages();
    Map<String, Chain> byWindow = new LinkedHashMap<>();
    for (Window.Shape shape : settings.get(WINDOWS)) {
      Stage amplitudes =
          new Stage(
              "amplitudes " + Window.of(shape, settings) + settings.get(BandAmplitudes.BANDS),
              BandAmplitudes.of(shape, settings));
      byWindow.put(
          Type.word(shape),
          new Chain(Stream.concat(before.stream(), Stream.of(amplitudes)).toList()));
    }
    return new ByWindow(byWindow, settings);
  }

  private record ByWindow(Map<String, Chain> windows, Settings settings) implements Replicated {
    @Override
    public Map<String, List<Column>> tables() {
      return ContrastTables.columns();
    }

    @Override
    public void probe(Training few) {
      windows.values().forEach(chain -> ValueOrFailure.of(() -> chain.fit(few)));
    }

    @Override
    public void replicate(Replication replication, BiConsumer<String, List<?>> rows) {
      ContrastTables tables = new ContrastTables(settings, replication, rows);
      windows.forEach(
          (window, steps) ->
              tables.add(
                  window, ValueOrFailure.of(() -> FeatureSet.of(replication.split(), steps))));
    }

    @Override
    public void summarize(Stored stored, BiConsumer<String, List<?>> rows) {
      ContrastTables.summarize(stored, settings.get(Contrast.SIGNIFICANCE), rows);
    }
  }
}
