package discern.model;

import discern.config.Plugin;

/** A step that a study can name in a pipeline. */
public interface StepPlugin extends Plugin<Step> {}
