package discern.model;

import discern.api.Supported;

/**
 * Lets {@code discern fit} save a plug-in's {@link Rule} or {@link Transform} in a model file. It
 * must be a record. Its components may be numbers, flags, strings, enums, {@code Matrix}, arrays of
 * double, int or long, other records, other rules and transforms that can be saved, and lists,
 * optionals and maps by string of those. The file keeps the names of the class and of its
 * components, so renaming one makes older files unreadable.
 *
 * <p>A {@link LinearRule} or a {@link Projection} can be saved as it is, and then needs no jar.
 */
@Supported
public interface Saveable {}
