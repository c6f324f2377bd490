package dev.mortise.tests.conformance;

import java.util.List;

/** What every generated part implements, and the contracts of the cases. */
public interface CasePart {
  /** Returns what the part received, in the order of the case's imports. */
  List<Object> imports();

  interface A {}

  interface B {}

  interface C {}

  interface D {}

  interface E {}
}
