package dev.mortise.tests.libraries.host;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Describes a plug-in of the suite. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Library {
  /** Its row in the manual's table. */
  String name();

  /** The starts of the names of the jars that it bundles. The first gives the version. */
  String[] jars();

  /** The name and the text of a resource that its recipe needs. */
  String[] resource() default {};

  /** A flag for the host's JVM that its recipe needs. */
  String[] flags() default {};

  /** If it stays loaded, a pattern for the holder that must be named. */
  String heldBy() default "";

  /** Whether it unloads after all where {@code java.lang} is opened. */
  boolean unloadsIfOpened() default false;
}
