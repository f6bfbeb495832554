/**
 * The state that resuming and extending a study need: the lock, the manifest and the index of rows.
 *
 * <p>A file appears in a table whole or not at all, and no row is ever there twice. Only single
 * files are renamed, so a rename that an object store cuts short between its copy and its deletion
 * does no harm. A new column, or a grid value that widens one, replaces each stored file in one
 * step; until the last, the files differ in their columns. Files that a reader can see are never
 * merged. A driver that has lost its claim stops without storing anything.
 */
package discern.results.state;
