package discern.testing;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.model.Rule;
import discern.model.Training;
import discern.simulate.GeneratorPlugin;

/** Simulated responses to flicker. */
public final class Flickers {
  private Flickers() {}

  /**
   * Trials of one subject of the generator {@code flicker}, whose keys are written as in a study.
   */
  public static Epochs draw(String keys, int size, long subject, long seed) {
    return Catalogue.load()
        .configure(
            GeneratorPlugin.class,
            "generator",
            YamlReader.file("flicker: {" + keys + "}", "test.yaml"))
        .value()
        .population(RandomKey.of(subject).stream())
        .draw(size, RandomKey.of(seed).and("trials").stream());
  }

  /** The part of some epochs from one sample up to another, which keeps its times. */
  public static Epochs cut(Epochs epochs, int from, int to) {
    Layout whole = epochs.layout();
    Layout part =
        new Layout(
            whole.channelNames(),
            to - from,
            whole.sampleRate(),
            whole.start() + from / whole.sampleRate());
    return epochs.withFeatures(
        epochs.features().columns(whole.index(0, from), whole.index(0, to)), part);
  }

  public static double accuracy(String pipeline, Epochs train, Epochs test) {
    return Rule.blindly(Fixtures.pipeline(pipeline).fit(Training.of(train)), test)
        .performance()
        .confusion()
        .accuracy();
  }
}
