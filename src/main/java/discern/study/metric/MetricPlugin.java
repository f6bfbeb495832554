package discern.study.metric;

import discern.config.Plugin;

/** A metric that a study can name. */
public interface MetricPlugin extends Plugin<Metric> {}
