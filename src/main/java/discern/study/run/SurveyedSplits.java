package discern.study.run;

import discern.data.RandomKey;
import discern.study.internal.audit.SubjectAudit;
import discern.study.protocol.SplitSeries;
import java.util.Map;

/** Splits that also give what a {@link Survey} records of their subject. */
interface SurveyedSplits extends SplitSeries {
  /** The subject's own epochs that were left out, by reason. */
  Map<String, Integer> dropped();

  SubjectAudit audit();

  /** These splits as they would be with shuffled labels. They need no closing. */
  SplitSeries shuffled(RandomKey key);
}
