/** Finds a speller's selections among the flashes of a subject's files. */
package discern.io.internal.speller;
