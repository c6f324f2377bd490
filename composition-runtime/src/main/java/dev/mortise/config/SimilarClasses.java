package dev.mortise.config;

import dev.mortise.internal.discovery.BytecodeScan;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.List;

/** Finds the classes that a mistyped name may stand for. It runs only after a mistake. */
final class SimilarClasses {
  private static final String LETTERS = "abcdefghijklmnopqrstuvwxyz";
  private static final int LONGEST_NAME = 200;

  private SimilarClasses() {}

  static boolean exists(String binaryName, ClassLoader loader) {
    return loader.getResource(TypeRef.entryOf(binaryName)) != null;
  }

  static List<String> of(String name, ClassLoader loader) {
    if (name.length() > LONGEST_NAME || name.indexOf('.') < 1) {
      return List.of();
    }
    // The classes of the JDK and of a plug-in cannot be listed cheaply, but can be asked for.
    if (name.startsWith("java.") || loader instanceof IsolatedLoader) {
      return oneSlipAway(name, loader);
    }
    String ownPackage = parentOf(name);
    List<String> classes = under(ownPackage, loader);
    // The slip may be in the package, but all of "com" or "org" is too much to read.
    String above = parentOf(ownPackage);
    return classes.isEmpty() && above.contains(".") ? under(above, loader) : classes;
  }

  private static String parentOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  private static List<String> under(String packageName, ClassLoader loader) {
    try (BytecodeScan scan = BytecodeScan.ofPackages(List.of(packageName), loader)) {
      return scan.classNames().stream().map(name -> name.replace('$', '.')).toList();
    }
  }

  private static List<String> oneSlipAway(String name, ClassLoader loader) {
    int simple = name.lastIndexOf('.') + 1;
    for (int at = name.length(); at >= 0; at--) {
      String head = name.substring(0, at);
      String tail = name.substring(at);
      String rest = tail.isEmpty() ? "" : tail.substring(1);
      List<String> variants = new ArrayList<>(List.of(head + rest));
      if (!rest.isEmpty()) {
        variants.add(head + rest.charAt(0) + tail.charAt(0) + rest.substring(1));
      }
      for (int i = 0; at >= simple && i < LETTERS.length(); i++) {
        char letter = LETTERS.charAt(i);
        variants.add(head + letter + tail);
        variants.add(head + letter + rest);
        variants.add(head + Character.toUpperCase(letter) + rest);
      }
      for (String variant : variants) {
        if (exists(variant, loader)) {
          return List.of(variant);
        }
      }
    }
    return List.of();
  }
}
