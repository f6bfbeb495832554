package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.keys.EitherKey;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Cuts each trial into packets, each a row with its trial's label, covariates and origin. */
@AutoService(Plugin.class)
@Internal
public final class Packets implements StepPlugin {
  private static final Parameter<Optional<Integer>> SAMPLES =
      Parameter.optional("samples", Type.integer(1), "A packet's length.");
  private static final Parameter<Optional<Double>> SECONDS =
      Parameter.optional(
          "seconds", Type.positive(), "Its length in place of `samples`, rounded to a sample.");
  private static final Parameter<Integer> OVERLAP =
      Parameter.withDefault(
          "overlap", Type.integer(0), "0", "Samples that neighbouring packets share.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "packets",
            "Cuts each trial into packets that are classified singly; what is left over is dropped.",
            SAMPLES,
            SECONDS,
            OVERLAP)
        .phrased(
            "division of each trial into packets of {samples|{samples} sample(s)}{seconds|{seconds} s}{overlap|0:| overlapping by {overlap} sample(s)}, each then counting as an epoch");
  }

  @Override
  public FixedStep configure(Settings settings) {
    EitherKey.require(settings, "packets", SAMPLES, SECONDS);
    int overlap = settings.get(OVERLAP);
    return layout -> {
      int length = length(settings, layout);
      if (overlap >= length) {
        throw settings.refuse(
            OVERLAP, "packets of " + length + " samples cannot overlap by " + overlap + ".");
      }
      return new Cutting(length, length - overlap, settings.place());
    };
  }

  /** Packets of a length that begin {@code hop} samples apart. */
  private record Cutting(int length, int hop, Place place) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Layout layout = epochs.layout();
      Layout packet =
          new Layout(layout.channelNames(), length, layout.sampleRate(), layout.start());
      int count = (layout.length() - length) / hop + 1;
      Limits.requireRoom(
          (long) epochs.size() * count, packet.features(), why -> place.refuse("packets: " + why));
      return cut(epochs, packet, count, hop);
    }
  }

  private static int length(Settings settings, Layout layout) {
    long length =
        settings
            .get(SAMPLES)
            .map(Integer::longValue)
            .orElseGet(
                () ->
                    (long)
                        Math.rint(
                            settings.get(SECONDS).orElseThrow()
                                * TimeAxis.sampleRate(layout, settings)));
    if (length < 1 || length > layout.length()) {
      throw settings.refuse(
          "cannot cut packets of " + length + " samples from epochs of " + layout.length() + ".");
    }
    return (int) length;
  }

  private static Epochs cut(Epochs epochs, Layout packet, int count, int hop) {
    int[] parents = IntStream.range(0, epochs.size() * count).map(row -> row / count).toArray();
    Matrix whole = epochs.features();
    Matrix rows = Matrix.zeros(parents.length, packet.features());
    for (int row = 0; row < parents.length; row++) {
      int from = parents[row] * whole.cols() + packet.index(0, (row % count) * hop);
      System.arraycopy(whole.data(), from, rows.data(), row * rows.cols(), rows.cols());
    }
    IntFunction<Origin> origins = epochs.origins();
    return new Epochs(
        rows,
        packet,
        Arrays.stream(parents).map(parent -> epochs.labels()[parent]).toArray(),
        epochs.classes(),
        epochs.covariates().select(parents),
        row -> {
          Origin parent = origins.apply(row / count);
          return parent.withPacket(parent.packet() * count + row % count);
        });
  }
}
