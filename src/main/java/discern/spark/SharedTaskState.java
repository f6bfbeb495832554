package discern.spark;

import discern.data.internal.SharedValues;
import discern.io.parquet.Column;
import discern.linalg.Backend;
import discern.study.Grid;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.run.SubjectCache;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The study and the cache of subjects, which the tasks of one run share. It is broadcast, so each
 * executor has one.
 */
final class SharedTaskState implements Serializable {
  private static final long serialVersionUID = 1;

  private final StudyFile file;
  private final List<Column> axes;
  private final List<Map<String, String>> spellings;
  private final Backend.Choice blas;
  private SharedValues values = SharedValues.NONE;
  private transient @Nullable Study study;
  private transient @Nullable SubjectCache cache;

  SharedTaskState(Study study, Backend.Choice blas) {
    this.file = study.file();
    this.axes = study.grid().columns();
    this.spellings = study.grid().axes().stream().map(Grid.Axis::spellings).toList();
    this.blas = blas;
    this.study = study;
  }

  synchronized Study study() {
    Backend.choose(blas);
    if (study == null) {
      study = Study.unchecked(file, axes, spellings);
    }
    return study;
  }

  /** Frees the epochs at a run's end. Spark keeps this object until its cleaner gets to it. */
  synchronized void dropCache() {
    cache = null;
  }

  /** Lets the executors use each other's results. It must precede the broadcast. */
  synchronized void shareThrough(SharedValues values) {
    this.values = values;
  }

  synchronized SubjectCache cache() {
    if (cache == null) {
      cache = new SubjectCache(values);
    }
    return cache;
  }
}
