package dev.mortise;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Describes the exports of a class or member. Metadata can be read without loading the part. A key
 * given more than once has a list as its value.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
@Repeatable(ExportMetadata.List.class)
public @interface ExportMetadata {
  /** The key. */
  String key();

  /** The value. */
  String value();

  /** Holds repeated {@link ExportMetadata} annotations. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD})
  @interface List {
    /** The repeated annotations. */
    ExportMetadata[] value();
  }
}
