package discern.model;

import discern.config.Plugin;

/** A classifier that a study can name as the last entry of a pipeline. */
public interface ClassifierPlugin extends Plugin<Classifier> {}
