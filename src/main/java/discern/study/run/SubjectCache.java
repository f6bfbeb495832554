package discern.study.run;

import discern.api.Internal;
import discern.data.internal.SharedValues;
import discern.model.Pipeline;
import discern.study.Cell;
import discern.study.internal.WholeTraining;
import discern.study.protocol.MonteCarlo;
import discern.study.protocol.Resampling;
import discern.study.protocol.SplitSeries;
import discern.study.run.internal.SharedWork;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The subjects that one JVM's tasks are working on. A subject that no task uses is kept only until
 * another is needed.
 */
@Internal
public final class SubjectCache {
  private final Map<List<Object>, Entry> entries = new HashMap<>();

  private final Cohorts cohorts;

  public SubjectCache() {
    this(SharedValues.NONE);
  }

  /** The cache of one of several executors. */
  public SubjectCache(SharedValues shared) {
    this.cohorts = new Cohorts(shared);
  }

  private static final class Entry {
    final SubjectData subject;
    int users;

    Entry(SubjectData subject) {
      this.subject = subject;
    }
  }

  /** The use of a subject, until closed. */
  final class Lease implements AutoCloseable {
    private final Entry entry;

    private Lease(Entry entry) {
      this.entry = entry;
    }

    SubjectData subject() {
      return entry.subject;
    }

    @Override
    public void close() {
      synchronized (SubjectCache.this) {
        entry.users--;
      }
    }
  }

  /** What this executor can compute for the others. */
  public SharedWork sharedWork() {
    return new CohortSharing(cohorts);
  }

  Cohorts cohorts() {
    return cohorts;
  }

  Lease lease(Cell cell, List<String> subjects) {
    return lease(cell, subjects, subject -> AuditedEpochs.read(cell, subject));
  }

  /** The use of a subject that is also a source for others, and so may have been read already. */
  Lease leaseMember(Cell cell, String subject) {
    return lease(cell, List.of(subject), own -> cohorts.read(cell, own));
  }

  private synchronized Lease lease(
      Cell cell, List<String> subjects, Function<String, AuditedEpochs> reader) {
    List<Object> key = List.of(AuditedEpochs.keyOf(cell), subjects);
    if (!entries.containsKey(key)) {
      entries.values().removeIf(entry -> entry.users == 0);
    }
    Entry entry =
        entries.computeIfAbsent(key, k -> new Entry(new SubjectData(cell, subjects, reader)));
    entry.users++;
    return new Lease(entry);
  }

  /** The number of subjects in memory. */
  public synchronized int size() {
    return entries.size();
  }

  /** The splits of a cell and subject, whose epochs stay here until they are closed. */
  public SplitSeries open(Cell cell, String subject) {
    return surveyed(cell, subject);
  }

  /** The training set of a model for one subject or, without one, for a new subject. */
  public WholeTraining whole(Cell cell, Optional<String> subject, Pipeline pipeline) {
    return subject.isPresent()
        ? WholeTrainings.ofSubject(cell, subject.get(), pipeline, this)
        : WholeTrainings.ofAll(cell, pipeline, this);
  }

  SurveyedSplits surveyed(Cell cell, String subject) {
    return cell.protocol() instanceof Resampling protocol
        ? ResampledSplits.open(cell, protocol, subject, this)
        : new DrawnSplits(cell, (MonteCarlo) cell.protocol());
  }
}
