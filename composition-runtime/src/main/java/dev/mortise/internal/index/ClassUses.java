package dev.mortise.internal.index;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the code of one class file refers to. */
public final class ClassUses {
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;

  public final List<String> supertypes = new ArrayList<>();

  /** The classes that it names, each with the members that it uses, as name and descriptor. */
  public final Map<String, Set<String>> classes = new HashMap<>();

  /** The methods that it declares, as name and descriptor. */
  public final Set<String> methods = new HashSet<>();

  /** A damaged class file throws an unchecked exception. */
  public ClassUses(byte[] bytes) {
    ClassFile file = new ClassFile(bytes);
    for (int constant = 1; constant < file.constantCount(); constant++) {
      int tag = file.tagOf(constant);
      if (tag == CLASS) {
        membersOf(file.className(constant));
      } else if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        int at = file.offsetOf(constant);
        int member = file.offsetOf(file.numberAt(at + 2));
        membersOf(file.className(file.numberAt(at)))
            .add(file.text(file.numberAt(member)) + " " + file.text(file.numberAt(member + 2)));
      }
    }
    file.skip(4);
    supertypes.add(file.className(file.number()));
    for (int i = file.number(); i > 0; i--) {
      supertypes.add(file.className(file.number()));
    }
    readMembers(file, new HashSet<>());
    readMembers(file, methods);
  }

  private Set<String> membersOf(String name) {
    if (name.startsWith("[")) {
      if (name.endsWith(";")) {
        membersOf(name.substring(name.indexOf('L') + 1, name.length() - 1));
      }
      return new HashSet<>();
    }
    return classes.computeIfAbsent(name, unused -> new HashSet<>());
  }

  private static void readMembers(ClassFile file, Set<String> members) {
    for (int i = file.number(); i > 0; i--) {
      file.skip(2);
      members.add(file.text(file.number()) + " " + file.text(file.number()));
      for (int attribute = file.number(); attribute > 0; attribute--) {
        file.skip(2);
        file.skip(file.number() << 16 | file.number());
      }
    }
  }
}
