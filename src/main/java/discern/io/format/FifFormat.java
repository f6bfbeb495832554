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
import discern.io.format.FifTags.Tag;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** MNE-Python's recordings, epochs and lists of events, gzipped or not, whole or split. */
@AutoService(Format.class)
@Internal
public final class FifFormat implements Format {
  private static final int REFERENCE_BLOCK = 118;
  private static final int ROLE = 115;
  private static final int FILE_NAME = 118;
  private static final int PREVIOUS = 1;
  private static final int NEXT = 2;

  @Override
  public List<String> endings() {
    return List.of(".fif", ".fif.gz");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    FifTags first = FifTags.read(file);
    boolean epochs = FifEpochs.areIn(first);
    if (!epochs && !FifRaw.isIn(first)) {
      throw file.refuse(
          FifEvents.hasList(first)
              ? "it holds only events. Name the recording in data.files, and this file in data.events-file."
              : "it holds no recording and no epochs. Of FIF files, those of MNE's Raw.save and Epochs.save are read.");
    }
    Optional<String> previous = linked(first, PREVIOUS);
    if (previous.isPresent()) {
      throw file.refuse(
          "it is a later part of %s, and is read with it. Let data.files match first parts only."
              .formatted(
                  CompanionFiles.exists(file, previous.get())
                      ? "'" + DataFile.excerpt(previous.get()) + "'"
                      : "a split file"));
    }
    List<FifInfo> parts = parts(first);
    parts.get(0).warn(data);
    file.history().addAll(FifHistory.of(parts.get(0)));
    return epochs ? FifEpochs.read(parts) : FifRaw.read(parts);
  }

  private static List<FifInfo> parts(FifTags first) {
    DataFile file = first.file();
    List<FifInfo> parts = new ArrayList<>(List.of(FifInfo.of(first)));
    Set<String> seen = new HashSet<>(Set.of(file.path()));
    long held = first.bytes().length();
    for (Optional<String> name = linked(first, NEXT); name.isPresent(); ) {
      DataFile next = part(file, name.get(), parts.size());
      if (!seen.add(next.path())) {
        throw file.refuse("damaged: its parts continue each other in a circle.");
      }
      file.requireRoom((held + next.location().length()) / Double.BYTES, 1);
      FifInfo part = FifInfo.of(FifTags.read(next));
      if (!part.channels().equals(parts.get(0).channels())
          || FifRaw.isIn(part.fif()) != FifRaw.isIn(first)) {
        throw next.refuse(
            "its channels or its kind differ from those of " + file + ", which it continues.");
      }
      held += part.fif().bytes().length();
      parts.add(part);
      name = linked(part.fif(), NEXT);
    }
    return parts;
  }

  /** The name of the part before or after; empty text where the file gives only its number. */
  private static Optional<String> linked(FifTags fif, int role) {
    for (Map<Integer, Tag> link : fif.blocks(REFERENCE_BLOCK)) {
      Tag stated = link.get(ROLE);
      if (stated != null && fif.integer(stated) == role) {
        return Optional.of(
            Optional.ofNullable(link.get(FILE_NAME))
                .map(fif::text)
                .orElse("")
                .replaceAll("(?s).*[/\\\\]", ""));
      }
    }
    return Optional.empty();
  }

  /** A later part is called as the first with its number, unless the one before says otherwise. */
  private static DataFile part(DataFile first, String written, int number) {
    String name = first.location().name();
    String own = CompanionFiles.stem(name) + "-" + number + CompanionFiles.ending(name);
    boolean named = CompanionFiles.exists(first, written);
    if (CompanionFiles.exists(first, own)) {
      return named && !own.equalsIgnoreCase(written)
          ? CompanionFiles.insteadOf(first, written, own)
          : first.sibling(own);
    }
    if (!named) {
      throw first.refuse(
          "it continues in '"
              + DataFile.excerpt(written.isEmpty() ? own : written)
              + "', which is missing from its folder.");
    }
    String owner = written.replaceFirst("-\\d+(\\.\\w+)$", "$1");
    if (!owner.equals(written) && !owner.equals(name) && CompanionFiles.exists(first, owner)) {
      throw first.refuse(
          "it continues in %s, which belongs to %s. If it was renamed, call its next part %s."
              .formatted(written, owner, own));
    }
    return first.sibling(written);
  }

  /** MNE counts a FIF recording's samples on its clock, and any other's as they are stored. */
  @Override
  public Optional<List<Event>> events(DataFile file, Settings data, Contents.Continuous recording) {
    FifTags fif = FifTags.read(file);
    if (!FifEvents.hasList(fif)) {
      throw file.refuse("it holds no list of events, as mne.write_events saves one.");
    }
    double rate =
        recording.channels().stream().mapToDouble(Channel::sampleRate).max().orElseThrow();
    boolean onClock = recording.samples() instanceof FifRaw;
    NavigableMap<Long, Double> gaps = new TreeMap<>(Map.of(Long.MIN_VALUE, 0.0));
    if (!onClock) {
      recording
          .stretches()
          .forEach(s -> gaps.put(Math.round(s.start() * rate), s.clock() - s.start()));
    }
    List<Event> events = new ArrayList<>();
    for (FifEvents.Row row : FifEvents.list(fif)) {
      double gap = Objects.requireNonNull(gaps.floorEntry(row.sample())).getValue();
      events.add(Event.at(row.sample() / rate + gap, 0, "").withNames(row.names()));
    }
    return Optional.of(events);
  }

  /** Proposes the list of events that lies beside a recording under one of MNE's usual names. */
  @Override
  public void propose(DataFile file, Proposal proposal) {
    String stem = file.location().name().replaceFirst("(?i)\\.fif(\\.gz)?$", "");
    if (!stem.matches("(?is).*[-_]epo")) {
      Stream.of(stem, stem.replaceFirst("(?i)[-_]?(raw|eeg|meg)$", ""))
          .flatMap(
              base ->
                  Stream.of("-eve.fif", "_eve.fif", "-eve.fif.gz", "_eve.fif.gz").map(base::concat))
          .filter(name -> CompanionFiles.exists(file, name))
          .findFirst()
          .filter(name -> FifRaw.isIn(FifTags.read(file)))
          .ifPresent(name -> proposal.name(DataKeys.EVENTS_FILE, name));
    }
  }
}
