package discern.predict.internal;

import discern.config.Interval;
import discern.data.Epochs;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.Event;
import discern.io.internal.cutting.ModelInput;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Samples that come from a program and not from a file.
 *
 * @param values as (epoch, channel, time), with time running fastest; a recording is one epoch
 */
public record MemoryInput(double[] values, int epochs, int channels, int length) {
  private double get(int epoch, int channel, int point) {
    return values[(epoch * channels + channel) * length + point];
  }

  /** A row per epoch, as {@link Epochs} holds them. */
  public Matrix features() {
    return Matrix.of(epochs, channels * length, (i, j) -> get(i, j % channels, j / channels));
  }

  /** Its channels. What the caller leaves open is as in the model's training files. */
  public List<Contents.Channel> channels(FittedModel model, LiveScorer.Options given) {
    ModelInput input = model.description().input();
    return input.describe(
        channels,
        given.channels(),
        given.unit(),
        given.sampleRate().orElse(input.sampleRate()),
        model.place());
  }

  public Contents asRecording(FittedModel model, List<Contents.Channel> named, List<Event> events) {
    double rate = named.get(0).sampleRate();
    if (!(rate > 0)) {
      throw model.place().refuse("it has no sample rate, so give it (epoch, channel, time).");
    }
    return new Contents.Continuous(
        named,
        length / rate,
        c -> Arrays.copyOfRange(values, c * length, (c + 1) * length),
        events);
  }

  /**
   * Epochs that are still to be prepared.
   *
   * @param events one for each epoch
   * @param start the time of their first sample; by default, that of the training epochs
   */
  public Contents asEpochs(
      FittedModel model, List<Contents.Channel> named, List<Event> events, Optional<Double> start) {
    ModelInput input = model.description().input();
    Layout epoch = model.description().epoch();
    double rate = named.get(0).sampleRate();
    boolean studyCropped = !input.continuous() && model.block().get("epoch").isPresent();
    if (start.isEmpty() && epoch.isTimed() && !studyCropped) {
      double expected = epoch.length() * rate / epoch.sampleRate();
      // MNE's epochs include their last time, and resampling rounds the length.
      if (Math.abs(length - expected) > Math.max(1, rate / epoch.sampleRate())) {
        throw model
            .place()
            .refuse(
                "it takes epochs of %d samples at %s Hz, but these have %d. If they are longer on purpose, give the time of their first sample with start=."
                    .formatted(Math.round(expected), Interval.plain(rate), length));
      }
    }
    long first = Math.round(start.orElse(input.start()) * rate);
    return new Contents.Segmented(
        named,
        IntStream.range(0, epochs)
            .mapToObj(
                i ->
                    new Contents.Segment(
                        Event.of("epoch " + (i + 1), events.get(i).names(), events.get(i).fields()),
                        first,
                        length,
                        OptionalLong.empty(),
                        List.of()))
            .toList(),
        this::get);
  }

  /** The scores of epochs that are already as the model's preparation would leave them. */
  public Predictions scoreAsPrepared(FittedModel model) {
    ModelDescription about = model.description();
    if (channels != about.epoch().channels() || length != about.epoch().length()) {
      throw model
          .place()
          .refuse(
              "its prepared epochs have %d channels × %d points, but these have %d × %d."
                  .formatted(about.epoch().channels(), about.epoch().length(), channels, length));
    }
    Matrix features = features();
    Matrix covariates = Matrix.zeros(epochs, 0);
    ScoredEpochs scored = model.score(features, covariates);
    Optional<String> far =
        about.amplitudes().compare(FittedModel.epochs(about, features, covariates));
    return new Predictions(
        scored,
        List.of(),
        Map.of(),
        List.of(),
        Stream.concat(model.warnings().stream(), far.stream()).toList());
  }
}
