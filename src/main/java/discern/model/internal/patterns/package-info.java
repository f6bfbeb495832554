/** What a fitted pipeline relies on: its activation patterns, and whether they lie at the eyes. */
package discern.model.internal.patterns;
