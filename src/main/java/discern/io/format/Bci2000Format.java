package discern.io.format;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Proposal;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import discern.io.format.Bci2000Header.State;
import discern.io.internal.ReadWarning;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** BCI2000's data files: each sample of all channels is followed by the bits of its states. */
@AutoService(Format.class)
@Internal
public final class Bci2000Format implements Format {
  private static final Map<String, Double> MICROVOLTS =
      Map.of("", 1.0, "muv", 1.0, "uv", 1.0, "µv", 1.0, "nv", 1e-3, "mv", 1e3, "v", 1e6);
  private static final String GUESSED = "a guess: check it";

  /** Events and labels as BCI2000's speller, stimulus and feedback tasks record them. */
  private static final List<List<String>> USUAL =
      List.of(
          List.of("StimulusCode", "StimulusType"),
          List.of("Flashing", "StimulusType"),
          List.of("Feedback", "TargetCode"),
          List.of("StimulusBegin", "StimulusCode"),
          List.of("StimulusCode", "StimulusCode"),
          List.of("TargetCode", "TargetCode"));

  @Override
  public List<String> endings() {
    return List.of(".dat");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    return recording(file);
  }

  private static Contents.Continuous recording(DataFile file) {
    Bytes bytes = Bytes.of(file, ByteOrder.LITTLE_ENDIAN);
    if (!Bci2000Header.starts(bytes)) {
      String header = CompanionFiles.stem(file.location().name()) + ".vhdr";
      throw file.refuse(
          CompanionFiles.exists(file, header)
              ? "it holds the samples of a BrainVision recording: name "
                  + header
                  + ", which belongs to it."
              : "not a BCI2000 file: it does not start as one. If it holds BrainVision's samples, name the .vhdr file that belongs to it. If it is a table of text, let its name end in .txt.");
    }
    Bci2000Header header = Bci2000Header.read(bytes);
    SampleType type = header.type();
    int signalBytes = header.channels() * type.size();
    int frame = signalBytes + header.stateBytes();
    int length = (bytes.length() - header.length()) / frame;
    if (length == 0) {
      throw file.refuse("truncated: no sample follows its header.");
    }
    if ((bytes.length() - header.length()) % frame != 0) {
      file.warn(
          ReadWarning.ODD_FILE,
          "it ends within a sample, so it was cut off, and trials may be lost. Its "
              + length
              + " whole samples were read. Look for a complete copy.");
    }
    file.requireRoom(length, 1);
    double rate = header.sampleRate();
    Optional<double[]> stated = header.perChannel("SourceChGain", MICROVOLTS);
    double[] gains =
        stated.orElseGet(() -> DoubleStream.generate(() -> 1).limit(header.channels()).toArray());
    double[] offsets =
        header.perChannel("SourceChOffset", Map.of("", 1.0)).orElse(new double[header.channels()]);
    ByteBuffer buffer = bytes.buffer();
    Map<String, Supplier<double[]>> states = new LinkedHashMap<>();
    int firstStates = header.length() + signalBytes;
    for (Map.Entry<String, State> state : header.states().entrySet()) {
      IntToDoubleFunction at = t -> value(buffer, firstStates + t * frame, state.getValue());
      states.put(state.getKey(), () -> IntStream.range(0, length).mapToDouble(at).toArray());
    }
    return new Contents.Continuous(
            Channel.named(names(header), rate, stated.isPresent() ? "µV" : ""),
            length / rate,
            c -> {
              double[] values = new double[length];
              int first = header.length() + c * type.size();
              Arrays.setAll(
                  values, t -> gains[c] * (type.read(buffer, first + t * frame) - offsets[c]));
              return values;
            },
            List.of())
        .withSeries(states);
  }

  private static List<String> names(Bci2000Header header) {
    List<String> given = header.list("ChannelNames");
    return IntStream.range(0, header.channels())
        .mapToObj(
            c ->
                c < given.size() && !given.get(c).isBlank()
                    ? given.get(c)
                    : Integer.toString(c + 1))
        .toList();
  }

  private static double value(ByteBuffer buffer, int states, State state) {
    double value = 0;
    for (int bit = state.firstBit() + state.bits() - 1; bit >= state.firstBit(); bit--) {
      value = 2 * value + ((buffer.get(states + bit / 8) >> (bit % 8)) & 1);
    }
    return value;
  }

  @Override
  public void propose(DataFile file, Proposal proposal) {
    Map<String, Supplier<double[]>> states = recording(file).series();
    List<List<String>> candidates = new ArrayList<>(USUAL);
    states.forEach(
        (name, values) -> {
          List<String> levels =
              Arrays.stream(values.get())
                  .distinct()
                  .limit(Proposal.MOST_CLASSES + 1)
                  .sorted()
                  .mapToObj(Event::text)
                  .toList();
          boolean few = levels.size() <= Proposal.MOST_CLASSES;
          proposal.part(
              name,
              few
                  ? "a state with the values " + String.join(", ", levels)
                  : "a state with many values");
          if (few) {
            candidates.add(List.of(name, name));
          }
        });
    for (List<String> pair : candidates) {
      Supplier<double[]> events = states.get(pair.get(0));
      Supplier<double[]> labels = states.get(pair.get(1));
      if (events != null && labels != null && differsAtEvents(events.get(), labels.get())) {
        proposal.set(DataKeys.EVENTS, Proposal.quote(pair.get(0)), GUESSED);
        if (!pair.get(0).equals(pair.get(1))) {
          proposal.set(DataKeys.LABEL, Proposal.quote(pair.get(1)), GUESSED);
        }
        return;
      }
    }
  }

  private static boolean differsAtEvents(double[] events, double[] labels) {
    return IntStream.range(1, events.length)
            .filter(t -> events[t] != 0 && events[t] != events[t - 1])
            .mapToDouble(t -> labels[t])
            .distinct()
            .limit(2)
            .count()
        == 2;
  }
}
