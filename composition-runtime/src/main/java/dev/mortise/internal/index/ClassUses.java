package dev.mortise.internal.index;

import dev.mortise.internal.discovery.ClassFile;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What the code of one class file refers to. */
public final class ClassUses {
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;
  private static final int DYNAMIC_CALL = 18;

  /** Constants share their texts, so a small file can name gigabytes. */
  private static final int MOST_CHARACTERS = 4 << 20;

  /** Its supertypes, and the interfaces of its lambdas. */
  public final Set<String> supertypes = new HashSet<>();

  /** The classes that it names, each with the members that it uses, as name and descriptor. */
  public final Map<String, Set<String>> classes = new HashMap<>();

  /** The classes that running its code may load, unlike those that only its attributes name. */
  public final Set<String> loaded = new HashSet<>();

  /** The methods that it declares, as name and descriptor. */
  public final Set<String> methods = new HashSet<>();

  private final boolean withCode;
  private int characters;

  /** A damaged class file throws an unchecked exception, and so does an absurd one. */
  public ClassUses(byte[] bytes) {
    this(bytes, false);
  }

  /** With {@code withCode}, it also reads the instructions, and fills {@link #loaded}. */
  public ClassUses(byte[] bytes, boolean withCode) {
    this.withCode = withCode;
    ClassFile file = new ClassFile(bytes);
    for (int constant = 1; constant < file.constantCount(); constant++) {
      int tag = file.tagOf(constant);
      if (tag == CLASS) {
        membersOf(counted(file.className(constant)));
      } else if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        int at = file.offsetOf(constant);
        int member = file.offsetOf(file.numberAt(at + 2));
        membersOf(counted(file.className(file.numberAt(at))))
            .add(
                counted(
                    file.text(file.numberAt(member)) + " " + file.text(file.numberAt(member + 2))));
      } else if (tag == DYNAMIC_CALL) {
        int member = file.offsetOf(file.numberAt(file.offsetOf(constant) + 2));
        String descriptor = counted(file.text(file.numberAt(member + 2)));
        int result = descriptor.indexOf(")L");
        if (result >= 0) {
          String type = descriptor.substring(result + 2, descriptor.length() - 1).replace('/', '.');
          membersOf(type);
          supertypes.add(type);
        }
      }
    }
    file.skip(4);
    supertypes.add(file.className(file.number()));
    for (int i = file.number(); i > 0; i--) {
      supertypes.add(file.className(file.number()));
    }
    readMembers(file, new HashSet<>());
    readMembers(file, methods);
    if (withCode) {
      loaded.addAll(supertypes);
      classes.forEach(
          (name, members) -> {
            if (!members.isEmpty()) {
              loaded.add(name);
            }
          });
    }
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

  private String counted(String text) {
    characters = Objects.checkIndex(characters + text.length(), MOST_CHARACTERS);
    return text;
  }

  private void readMembers(ClassFile file, Set<String> members) {
    for (int i = file.number(); i > 0; i--) {
      file.skip(2);
      members.add(counted(file.text(file.number()) + " " + file.text(file.number())));
      for (int attribute = file.number(); attribute > 0; attribute--) {
        int name = file.number();
        int length = file.length();
        if (withCode && file.text(name).equals("Code")) {
          for (int constant : Instructions.classConstants(file, file.position())) {
            loaded.add(counted(file.className(constant)).replaceAll("^\\[+(L|.$)|;$", ""));
          }
        }
        file.skip(length);
      }
    }
  }
}
