/** Checks of how the keys of one block go together. */
package discern.config.internal.keys;
