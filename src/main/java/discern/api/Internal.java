package discern.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * A type or method that is public only so that another package can use it. It stays linkable, but
 * it is undocumented, and what it does may change.
 */
@Documented
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Internal {}
