package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Node;
import discern.config.Place;
import discern.config.Settings;
import discern.config.Type;
import discern.config.YamlReader;
import discern.config.YamlWriter;
import discern.config.internal.Listing;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.Names;
import discern.io.internal.Units;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.files.Sidecars;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.Covariate;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What a saved model reads, and how it prepares that.
 *
 * @param data the study's data block as YAML, with every channel given by its name
 * @param channels those that it needs, for features, reference and covariates, in the files' order
 * @param units of those channels as the files state them; empty where they state none
 * @param recorded all channels of the first training file
 * @param sampleRate that of the files, before any resampling; 0 if they have none
 * @param continuous whether the files were recordings, and not epochs or tables
 * @param start the time of the first sample of an epoch as the files hold it, or else as it is cut
 */
public record ModelInput(
    String data,
    List<String> channels,
    List<String> units,
    List<String> recorded,
    double sampleRate,
    boolean continuous,
    double start) {
  /** Keys that find or divide the study's files, and say nothing of a new one. */
  private static final List<String> OF_THE_STUDY =
      List.of("source", "subjects", "task", "test", "subject", "ignore", "stimuli");

  public ModelInput {
    if (channels.isEmpty() || units.size() != channels.size()) {
      throw new IllegalArgumentException("each channel needs a unit");
    }
  }

  /** That of epochs which come from no file, and are scored as they are. */
  public static ModelInput ofArrays(Layout epoch) {
    List<String> names = epoch.channelNames();
    return new ModelInput(
        "{}",
        names,
        Collections.nCopies(names.size(), ""),
        names,
        epoch.sampleRate(),
        false,
        epoch.start());
  }

  /** That of a training file, which a block has made these epochs of. */
  public static ModelInput of(SubjectFile part, Node.Mapping block, Layout epoch) {
    Settings keys = part.keys();
    DataFile file = part.match().open(new HashMap<>());
    Contents contents = Sidecars.read(file, keys);
    ChannelChoice choice = new ChannelChoice(file, keys, contents.channels());
    BitSet needed = new BitSet();
    Arrays.stream(choice.find(DataKeys.CHANNELS, epoch.channelNames())).forEach(needed::set);
    // A new file may have its channels in another order, so positions become names.
    UnaryOperator<Node> byName =
        node -> {
          int[] found = choice.find(DataKeys.CHANNELS, Names.CHANNEL_LIST.read("channels", node));
          Arrays.stream(found).forEach(needed::set);
          return list(choice.names(found), node.place());
        };
    Node.Mapping named = without(block, OF_THE_STUDY);
    if (keys.get(DataKeys.REFERENCE)
        .filter(names -> !names.equals(List.of("average")))
        .isPresent()) {
      named = replaced(named, DataKeys.REFERENCE.name(), byName);
    }
    named =
        replaced(
            named,
            DataKeys.COVARIATES.name(),
            all -> all.replace(one -> measuredByName(one, byName)));
    int[] channels = needed.stream().toArray();
    double rate =
        Arrays.stream(channels)
            .mapToDouble(c -> contents.channels().get(c).sampleRate())
            .max()
            .orElseThrow();
    return new ModelInput(
        YamlWriter.write(named),
        choice.names(channels),
        Arrays.stream(channels).mapToObj(c -> contents.channels().get(c).unit()).toList(),
        choice.names(Vectors.range(0, contents.channels().size())),
        rate,
        contents instanceof Contents.Continuous,
        contents instanceof Contents.Segmented cut && rate > 0
            ? (double) cut.segments().get(0).first() / rate
            : epoch.start());
  }

  private static Optional<Node> measuredByName(Node covariate, UnaryOperator<Node> byName) {
    if (!(covariate instanceof Node.Mapping keys)) {
      return Optional.empty();
    }
    Node.Mapping named = keys;
    for (Covariate.Statistic statistic : Covariate.Statistic.values()) {
      named = replaced(named, Type.word(statistic), byName);
    }
    return Optional.of(named);
  }

  private static Node.Mapping replaced(Node.Mapping block, String key, UnaryOperator<Node> change) {
    return block.get(key).map(node -> block.with(key, change.apply(node))).orElse(block);
  }

  /** The data block that gives these epochs; its refusals point at {@code place}. */
  public Node.Mapping block(Layout epoch, List<String> classes, Place place) {
    if (!(YamlReader.value(data, place) instanceof Node.Mapping block)) {
      throw place.refuse("damaged: its data block is not a mapping.");
    }
    Node.Mapping whole =
        block
            .withDefaults(Map.of(DataKeys.FILES.name(), "*"))
            .with(DataKeys.CHANNELS.name(), list(epoch.channelNames(), place));
    return whole.get(ClassMap.CLASSES.name()).isPresent()
        ? whole
        : whole.with(ClassMap.CLASSES.name(), list(classes, place));
  }

  /**
   * The channels of samples that come without a file.
   *
   * @param names by default, {@link #channels} or, if there are that many, all that were recorded
   * @param unit of them all; by default, each has that of the training files
   */
  public List<Contents.Channel> describe(
      int count, Optional<List<String>> names, Optional<String> unit, double rate, Place place) {
    List<String> given = names.orElse(count == recorded.size() ? recorded : channels);
    if (given.size() != count) {
      throw place.refuse(
          "the samples have %d channels, but there should be %d: %s. Give them as channels × time."
              .formatted(
                  count,
                  given.size(),
                  Listing.withCommas(given.stream().map(DataFile::excerpt).toList(), 8)));
    }
    if (unit.filter(own -> Units.microvolts(own).isEmpty()).isPresent()) {
      throw place.refuse(
          "the unit must be V, mV, uV or nV, but is '" + DataFile.excerpt(unit.get()) + "'.");
    }
    List<String> plain = channels.stream().map(Layout::plainName).toList();
    return given.stream()
        .map(
            name ->
                new Contents.Channel(
                    name,
                    rate,
                    unit.orElse(units.get(Math.max(0, plain.indexOf(Layout.plainName(name))))),
                    false))
        .toList();
  }

  static Node list(List<String> names, Place place) {
    return new Node.Sequence(
        names.stream().<Node>map(name -> new Node.Scalar(name, Node.Kind.TEXT, place)).toList(),
        place);
  }

  static Node.Mapping without(Node.Mapping block, List<String> keys) {
    return new Node.Mapping(
        block.entries().stream().filter(entry -> !keys.contains(entry.key())).toList(),
        block.place());
  }

  /** A block that cuts an epoch at each event, also where the study cut windows. */
  static Node.Mapping atEvents(Node.Mapping block, Layout epoch) {
    return !epoch.isTimed() || block.get(DataKeys.EPOCH.name()).isPresent()
        ? block
        : block
            .without(DataKeys.WINDOWS.name())
            .with(
                DataKeys.EPOCH.name(),
                YamlReader.value(
                    "[%s, %s]".formatted(epoch.start(), epoch.seconds().to()), block.place()));
  }

  /** New epochs with a model's layout, or a refusal that says what differs. */
  static RunEpochs requireLayout(RunEpochs run, Layout wanted) {
    Layout own = run.layout();
    boolean timed = own.isTimed() && wanted.isTimed();
    if (timed && Math.abs(own.sampleRate() / wanted.sampleRate() - 1) > 1e-4) {
      throw run.file()
          .refuse(
              "it has %s Hz, and the model was fitted at %s Hz. Only a model whose study has data.resample takes other rates."
                  .formatted(
                      Interval.plain(own.sampleRate()), Interval.plain(wanted.sampleRate())));
    }
    if (own.length() != wanted.length()
        || (timed && Math.abs(own.start() - wanted.start()) * wanted.sampleRate() > 0.5)) {
      throw run.file()
          .refuse(
              "its epochs have %d samples from %s s, and the model's %d from %s s."
                  .formatted(
                      own.length(),
                      Interval.plain(own.start()),
                      wanted.length(),
                      Interval.plain(wanted.start())));
    }
    if (own.channelNames().equals(wanted.channelNames())) {
      return run;
    }
    for (int c = 0; c < wanted.channels(); c++) {
      // A name that is a number may have been taken for a position.
      if (!Layout.plainName(own.channelNames().get(c))
          .equals(Layout.plainName(wanted.channelNames().get(c)))) {
        throw run.file()
            .refuse(
                "it has no channel named '%s', which the model needs."
                    .formatted(DataFile.excerpt(wanted.channelNames().get(c))));
      }
    }
    return run;
  }
}
