package discern.study.analysis;

import discern.config.Plugin;

/** An analysis that a study can name in {@code analyses}. */
public interface AnalysisPlugin extends Plugin<Analysis> {}
