package dev.mortise.catalog;

import java.util.List;

/** Tests class names against package names. */
final class Packages {
  private Packages() {}

  /** Returns whether a class lies in one of the packages or below it. */
  static boolean contain(List<String> packages, String className) {
    for (String name : packages) {
      if (name.isEmpty()
          || (className.startsWith(name) && className.startsWith(".", name.length()))) {
        return true;
      }
    }
    return false;
  }
}
