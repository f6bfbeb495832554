package discern.study.run;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.internal.Caveat;
import discern.data.internal.Stimuli;
import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.HiddenOverlapCheck;
import discern.study.internal.audit.SharedHashCounts;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Subjects that learn from each other. It knows what they have in common, and holds none's epochs.
 */
final class Cohort {

  /** People differ in amplitude by far less than this factor, and units by more. */
  private static final double UNLIKE_UNITS = 100;

  private final List<Member> members;
  private final List<SubjectProfile> profiles;
  private final List<String> classes;
  private final SharedChannels channels;
  private final int[] firstTrials;
  private final Map<String, String> hashes = new TreeMap<>();
  private final List<Map<Integer, Integer>> equalRows;
  private final List<Map<Integer, Integer>> equalSketches;
  private final boolean serial;
  private final boolean isSeparable;
  private final SourceSubjects subjects;

  /**
   * One subject.
   *
   * @param name unique in the cohort
   * @param key equal for members that have the same epochs
   */
  record Member(Cell cell, String subject, String name, Object key) {
    boolean isOf(Cell other) {
      return cell.dataset().equals(other.dataset());
    }
  }

  Cohort(
      List<Member> members,
      List<SubjectProfile> profiles,
      List<String> classes,
      Cohorts reader,
      RandomKey key,
      Object name) {
    this.members = members;
    this.profiles = profiles;
    this.classes = classes;
    this.channels =
        SharedChannels.of(profiles.stream().map(SubjectProfile::layout).distinct().toList());
    this.firstTrials = new int[members.size() + 1];
    for (int m = 0; m < members.size(); m++) {
      firstTrials[m + 1] = Math.addExact(firstTrials[m], profiles.get(m).trials());
      hashes.putAll(profiles.get(m).hashes());
    }
    this.equalRows = SharedHashCounts.of(profiles.stream().map(SubjectProfile::rows).toList());
    this.equalSketches =
        SharedHashCounts.of(profiles.stream().map(SubjectProfile::sketch).toList());
    this.serial = profiles.stream().anyMatch(SubjectProfile::serial);
    this.isSeparable = areAlike() && shareNothing();
    this.subjects =
        new SourceSubjects(
            IntStream.range(0, members.size())
                .mapToObj(
                    m ->
                        new SourceSubjects.Subject(
                            members.get(m).name(),
                            () -> asSource(m, reader),
                            sketch(profiles.get(m))))
                .toList(),
            key.and("sources"),
            reader.shared(),
            name);
  }

  /** A row's group under a name that no other subject's has. */
  static String groupOf(String subject, Origin origin) {
    return origin.group().isEmpty() ? "" : subject.length() + " " + subject + origin.group();
  }

  /** A row's origin as one of a named source. */
  static Origin inSource(String name, int trial, Origin own, boolean serial) {
    return new Origin(
        trial, own.packet(), name, own.session(), own.span(), false, groupOf(name, own), serial);
  }

  private Epochs asSource(int m, Cohorts reader) {
    Member member = members.get(m);
    Epochs read = channels.apply(reader.read(member.cell(), member.subject()).loaded().epochs());
    int[] labels = read.classes().stream().mapToInt(classes::indexOf).toArray();
    return HiddenOverlapCheck.with(
        new Epochs(
            read.features(),
            read.layout(),
            Arrays.stream(read.labels()).map(label -> labels[label]).toArray(),
            classes,
            read.covariates(),
            read.origins()),
        row -> inSource(member.name(), firstTrials[m] + row, read.origin(row), serial));
  }

  private SourceSubjects.Sketch sketch(SubjectProfile own) {
    int[] counts = classes.stream().mapToInt(name -> own.counts().getOrDefault(name, 0)).toArray();
    return new SourceSubjects.Sketch(
        own.layout().withChannels(channels.names()), own.first().covariates().names(), counts);
  }

  private boolean areAlike() {
    Epochs first = profiles.get(0).first();
    return profiles.stream()
        .allMatch(
            own ->
                own.isPlain()
                    && own.serial() == serial
                    && own.layout().equals(first.layout())
                    && own.first().classes().equals(classes)
                    && Stimuli.agree(own.first().classes(), classes)
                    && own.first().covariates().names().equals(first.covariates().names()));
  }

  private boolean shareNothing() {
    Set<String> recordings = new HashSet<>();
    return equalRows.stream().allMatch(Map::isEmpty)
        && profiles.stream().allMatch(own -> own.rows().length > 0)
        && profiles.stream().flatMap(own -> own.recordings().stream()).allMatch(recordings::add);
  }

  /**
   * Whether leaving one out takes no more than leaving out its rows, so that no task need hold all.
   */
  boolean isSeparable() {
    return isSeparable && members.size() > 1;
  }

  List<Member> members() {
    return members;
  }

  List<SubjectProfile> profiles() {
    return profiles;
  }

  int indexOf(Cell cell, String subject) {
    return IntStream.range(0, members.size())
        .filter(m -> members.get(m).isOf(cell) && members.get(m).subject().equals(subject))
        .findFirst()
        .orElseThrow();
  }

  SharedChannels channels() {
    return channels;
  }

  SourceSubjects subjects() {
    return subjects;
  }

  int trials() {
    return firstTrials[members.size()];
  }

  /** The SHA-256 of all members' files, by path. */
  Map<String, String> hashes() {
    return hashes;
  }

  /**
   * A warning if a member's signals are so unlike in size to those of some others that their units
   * must differ.
   */
  Optional<Caveat> unlikeUnits(int target, IntStream others) {
    double own = profiles.get(target).amplitude();
    return others
        .filter(
            m -> {
              double theirs = profiles.get(m).amplitude();
              return Math.min(own, theirs) > 0
                  && Math.max(own, theirs) > UNLIKE_UNITS * Math.min(own, theirs);
            })
        .mapToObj(
            m ->
                AuditWarning.UNLIKE_UNITS.of(
                    String.format(
                        Locale.ROOT,
                        "its signals span about %.2g, and those of subject %s, which it learns from, %.2g. If their units differ, most methods suffer. State them with data.unit.",
                        own,
                        members.get(m).name(),
                        profiles.get(m).amplitude())))
        .findFirst();
  }

  /** Whether two members have epochs in common, or are one subject's files read in two ways. */
  boolean areDuplicates(int one, int other) {
    return equalRows.get(one).getOrDefault(other, 0) >= SharedHashCounts.LEAST_COPIED
        || equalSketches.get(one).getOrDefault(other, 0) >= SharedHashCounts.LEAST_COPIED
        || (members.get(one).subject().equals(members.get(other).subject())
            && !Collections.disjoint(
                profiles.get(one).hashes().keySet(), profiles.get(other).hashes().keySet()));
  }
}
