package dev.codemode.runtime;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public method as a tool, for {@link JavaTools#methodsOf}. It takes one record, or nothing. The schemas follow
 * from the types: a component is required unless it is {@code Optional} or {@code @Nullable}, and Jackson's
 * {@code @JsonPropertyDescription} describes it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface ScriptTool {
    /** What it does, for a model to read. */
    String value();

    /** By default, the method's. */
    String name() default "";

    /**
     * Only such a tool runs in a dry run. Any other is journalled as a write, and is never called twice for one call.
     */
    boolean readOnly() default false;

    /** Whether calling it again with the same arguments changes nothing more. */
    boolean idempotent() default false;

    /** Whether a policy's {@code @destructive} covers it. */
    boolean destructive() default false;
}
