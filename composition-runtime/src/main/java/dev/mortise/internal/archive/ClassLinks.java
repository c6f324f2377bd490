package dev.mortise.internal.archive;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Which classes extend, implement or are annotated with which. */
public final class ClassLinks {
  /** The annotations, and at least those supertypes that the plug-in lacks; but not the JDK's. */
  public final Set<String> usedTypes = new HashSet<>();

  /** The classes whose files are not plainly theirs. */
  public final List<String> doubtful = new ArrayList<>();

  private final List<UsedTypes> tables = new ArrayList<>();
  private long heap;

  /** Returns the classes that have a supertype or an annotation. */
  public List<String> usersOf(String used) {
    byte[] name = used.replace('.', '/').getBytes(StandardCharsets.UTF_8);
    List<String> users = new ArrayList<>(0);
    for (UsedTypes table : tables) {
      table.addUsersTo(users, name);
    }
    return users;
  }

  void add(UsedTypes table) throws IOException {
    tables.add(table);
    table.addNamesTo(usedTypes);
    heap += table.heap;
    checkHeap(heap);
  }

  void addAll(ClassLinks other) throws IOException {
    tables.addAll(other.tables);
    usedTypes.addAll(other.usedTypes);
    doubtful.addAll(other.doubtful);
    heap += other.heap;
    checkHeap(heap);
  }

  static void checkHeap(long heap) throws IOException {
    // Another thread may be filling as much.
    if (heap > 1 << 20) {
      Limits.checkHeap(2 * heap, "the supertypes and annotations of its classes");
    }
  }
}
