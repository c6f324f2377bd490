package dev.mortise.internal.archive;

import dev.mortise.internal.index.ClassHeader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The supertypes and annotations that one thread has met, each with the classes that use it; but
 * not the JDK's. They are kept as bytes and entries: making texts of thousands of names, of which
 * few are ever asked for, would keep the JIT compiler of a starting JVM busy for longer than the
 * reading takes.
 */
final class UsedTypes {
  private static final byte[] JDK = "java/".getBytes(StandardCharsets.US_ASCII);
  private static final int HEAP_PER_TYPE = 160;
  private static final int HEAP_PER_USE = 24;

  /** A class that uses a type, and the one that did so before it. */
  private record Use(Jar jar, int entry, @Nullable Use earlier) {}

  private static final class Type {
    final byte[] name;
    final @Nullable Type next;
    Use latest;
    boolean annotation;

    Type(byte[] name, @Nullable Type next, Use first) {
      this.name = name;
      this.next = next;
      latest = first;
    }
  }

  /** An estimate of what these take. */
  long heap;

  private final List<Type> all = new ArrayList<>();
  private final @Nullable Type[] chains;

  UsedTypes(int classes) {
    chains = new Type[Integer.highestOneBit(classes + 1)];
  }

  /** Notes the types that an entry uses, whose header has just been read from some bytes. */
  void addAll(ClassHeader header, byte[] bytes, Jar jar, int entry) {
    for (int i = 0; i < header.usedCount(); i++) {
      int start = header.startOf(i);
      int end = header.endOf(i);
      if (!Arrays.equals(bytes, start, Math.min(end, start + JDK.length), JDK, 0, JDK.length)) {
        add(bytes, start, end, jar, entry).annotation |= header.isAnnotation(i);
      }
    }
  }

  private Type add(byte[] bytes, int start, int end, Jar jar, int entry) {
    int slot = slotOf(bytes, start, end);
    Type type = find(slot, bytes, start, end);
    if (type == null) {
      type =
          new Type(Arrays.copyOfRange(bytes, start, end), chains[slot], new Use(jar, entry, null));
      chains[slot] = type;
      all.add(type);
      heap += HEAP_PER_TYPE + type.name.length + HEAP_PER_USE;
    } else if (type.latest.entry != entry || type.latest.jar != jar) {
      type.latest = new Use(jar, entry, type.latest);
      heap += HEAP_PER_USE;
    }
    return type;
  }

  private int slotOf(byte[] bytes, int start, int end) {
    int hash = ZipDirectory.hashOf(bytes, start, end);
    return (hash ^ hash >>> 16) & (chains.length - 1);
  }

  private @Nullable Type find(int slot, byte[] bytes, int start, int end) {
    Type type = chains[slot];
    while (type != null && !Arrays.equals(type.name, 0, type.name.length, bytes, start, end)) {
      type = type.next;
    }
    return type;
  }

  /** Adds the names of the annotations, and of the supertypes that are not in their user's jar. */
  void addNamesTo(Set<String> names) {
    for (Type type : all) {
      if (type.annotation || !type.latest.jar.zip.hasPlainClass(type.name)) {
        names.add(ClassHeader.nameIn(type.name, 0, type.name.length));
      }
    }
  }

  /** Adds the classes that use a type, whose name is spelt with slashes. */
  void addUsersTo(List<String> users, byte[] name) {
    Type type = find(slotOf(name, 0, name.length), name, 0, name.length);
    for (Use use = type == null ? null : type.latest; use != null; use = use.earlier) {
      String user = use.jar.classNameAt(use.entry);
      if (user != null) {
        users.add(user);
      }
    }
  }
}
