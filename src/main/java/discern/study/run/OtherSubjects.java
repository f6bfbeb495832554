package discern.study.run;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Caveat;
import discern.data.internal.Memo;
import discern.data.internal.Stimuli;
import discern.model.Adaptation;
import discern.model.FixedStep;
import discern.model.Pipeline;
import discern.model.Pooling;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.protocol.SourceScope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gives a subject the other subjects as sources for transfer learning, on the channels that all
 * have.
 */
final class OtherSubjects implements AvailableSources {
  /** Epochs at different rates begin and end up to a sample apart. */
  private static final double SAMPLES_APART = 1.5;

  private final Cell cell;
  private final Cohort cohort;
  private final int target;
  private final BitSet chosen = new BitSet();
  private final List<String> duplicates = new ArrayList<>();
  private final Memo<Object> derived;
  private final boolean acrossDatasets;

  OtherSubjects(Cell cell, String subject, SubjectData data, Cohorts cohorts) {
    this.cell = cell;
    this.acrossDatasets = cell.sources() == SourceScope.DATASETS;
    this.cohort = cohorts.ofSources(cell);
    this.target = cohort.indexOf(cell, subject);
    this.derived = data.derived();
    for (int m = 0; m < cohort.members().size(); m++) {
      if (m != target && !(acrossDatasets && cohort.members().get(m).isOf(cell))) {
        if (cohort.areDuplicates(target, m)) {
          duplicates.add(name(m));
        } else {
          chosen.set(m);
        }
      }
    }
  }

  @Override
  public Sources sources(List<Stage> fixedStages) {
    return new Sources(cohort.subjects().after(fixedStages), chosen, cohort.trials(), derived);
  }

  @Override
  public List<Stage> preparation(Pipeline pipeline) {
    return pipeline.usesSources()
        ? cohort.channels().before(pipeline.fixedStages())
        : pipeline.fixedStages();
  }

  @Override
  public Training training(Training own, Pipeline pipeline) {
    // Without a choice of channels, one training set serves both kinds of pipeline.
    return pipeline.usesSources() || cohort.channels().agree()
        ? AvailableSources.super.training(own, pipeline)
        : own;
  }

  @Override
  public Map<String, String> hashes(Map<String, String> own) {
    return cohort.hashes();
  }

  @Override
  public List<Caveat> review() {
    Set<Object> seen = new HashSet<>();
    chosen.stream()
        .filter(m -> seen.add(List.of(first(m).layout(), first(m).classes())))
        .forEach(this::requireSuitable);
    for (int m : chosen.stream().toArray()) {
      if (!Stimuli.agree(first(m).classes(), first(target).classes())) {
        throw refuse(m, "their classes were shown different stimuli.");
      }
    }
    List<Caveat> caveats = new ArrayList<>();
    if (!duplicates.isEmpty()) {
      caveats.add(
          AuditWarning.COPIED_SOURCE.of(
              "it has epochs or files in common with %s, which would give its test epochs away and is therefore not among its sources. Check the files."
                  .formatted(String.join(", ", duplicates))));
    } else if (chosen.isEmpty()) {
      caveats.add(
          acrossDatasets
              ? SourceWarnings.none(
                  cell, "the study has no other data set", "Name two or more under 'datasets'.")
              : SourceWarnings.none(
                  cell,
                  "the data has no other subject",
                  "Put {subject} in data.files or, for a simulation, give data.subjects."));
    }
    cohort.unlikeUnits(target, chosen.stream()).ifPresent(caveats::add);
    Layout own = first(target).layout();
    List<String> shared = cohort.channels().names();
    if (shared.size() < own.channels()) {
      caveats.add(
          AuditWarning.SHARED_CHANNELS.of(
              "pipelines that learn from sources use only the channels that all have (%s), and the other pipelines all %s. To compare on the same channels, list them under data.channels."
                  .formatted(String.join(", ", shared), own.channels())));
    } else if (acrossDatasets
        && own.length() > 1
        && SharedChannels.areUnnamed(own)
        && !cell.source().isSimulated()) {
      caveats.add(
          AuditWarning.SHARED_CHANNELS.of(
              "the channels have no names, so those of the other data sets are matched by position. Name them with data.channel-names."));
    }
    return caveats;
  }

  private void requireSuitable(int source) {
    Layout ours = first(target).layout();
    Layout theirs = first(source).layout();
    if (!Set.copyOf(first(source).classes()).equals(Set.copyOf(first(target).classes()))) {
      throw refuse(
          source,
          "their classes are %s and %s. Give them the same names in data.classes."
              .formatted(first(target).classes(), first(source).classes()));
    }
    if (!ours.plainNames().equals(theirs.plainNames())
        && (SharedChannels.areUnnamed(ours) || SharedChannels.areUnnamed(theirs))) {
      throw refuse(
          source,
          "their channels differ, and cannot be matched without names. Give those in data.channel-names.");
    }
    if (cohort.channels().names().isEmpty()) {
      throw cell.protocolSettings()
          .refuse(
              SourceScope.KEY,
              "no channel is common to all who learn from each other: "
                  + channelsOfEachKind()
                  + ". Leave out those that share none.");
    }
    if (ours.isTimed() && theirs.isTimed() && !coverTheSameTime(ours, theirs)) {
      throw refuse(
          source,
          "their epochs cover %s s and %s s. Give them the same data.epoch."
              .formatted(seconds(ours), seconds(theirs)));
    }
    cell.pipelines()
        .forEach(
            (name, pipeline) -> {
              if (ours.length() != theirs.length()
                  && pipeline.usesSources()
                  && !points(pipeline, target).equals(points(pipeline, source))) {
                throw refuse(
                    source,
                    "their epochs have %s and %s samples, and the pipeline '%s' does not make them equal. Begin it with bin-means, or use data.resample."
                        .formatted(ours.length(), theirs.length(), name));
              }
            });
  }

  private String channelsOfEachKind() {
    Map<List<String>, String> kinds = new LinkedHashMap<>();
    for (int m = 0; m < cohort.members().size(); m++) {
      kinds.putIfAbsent(first(m).layout().channelNames(), name(m));
    }
    return kinds.entrySet().stream()
        .map(kind -> kind.getValue() + " has " + kind.getKey())
        .collect(Collectors.joining(", "));
  }

  static boolean coverTheSameTime(Layout one, Layout other) {
    double apart = SAMPLES_APART / Math.min(one.sampleRate(), other.sampleRate());
    return Math.abs(one.start() - other.start()) <= apart
        && Math.abs(one.seconds().to() - other.seconds().to()) <= apart;
  }

  private static String seconds(Layout layout) {
    return String.format(Locale.ROOT, "%.3f to %.3f", layout.start(), layout.seconds().to());
  }

  /** The points per channel where a pipeline meets the sources; empty if only a fit can tell. */
  private OptionalInt points(Pipeline pipeline, int member) {
    Epochs epoch = cohort.channels().apply(first(member));
    for (Stage stage : pipeline.stages()) {
      if (stage.step() instanceof FixedStep fixed) {
        epoch = fixed.forLayout(epoch.layout()).apply(epoch);
      } else if (stage.step() instanceof Pooling) {
        return OptionalInt.of(epoch.layout().length());
      } else if (!(stage.step() instanceof Adaptation)) {
        return OptionalInt.empty();
      }
    }
    return pipeline.classifier() instanceof TransferClassifier
        ? OptionalInt.of(epoch.layout().length())
        : OptionalInt.empty();
  }

  private InputException refuse(int source, String why) {
    return cell.protocolSettings()
        .refuse(
            SourceScope.KEY,
            "subject %s cannot learn from %s: %s".formatted(name(target), name(source), why));
  }

  private Epochs first(int member) {
    return cohort.profiles().get(member).first();
  }

  private String name(int member) {
    return cohort.members().get(member).name();
  }
}
