/** The works that discern cites, and how they are written in text and in BibTeX. */
package discern.config.internal.citations;
