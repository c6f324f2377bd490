package dev.mortise.internal.archive;

import dev.mortise.internal.discovery.Interpreter;
import dev.mortise.internal.index.ClassHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which classes extend, implement or are annotated with which. The JDK's are left out. */
public final class ClassLinks {
  private static final int HEAP_PER_NAME = 200;
  private static final int HEAP_PER_LINK = 8;

  /** For each supertype or annotation, the classes that name it. */
  public final Map<String, List<String>> users = new HashMap<>();

  /** The classes that have an annotation of Mortise's. */
  public final List<String> annotated = new ArrayList<>();

  /** The classes whose files are not plainly theirs. */
  public final List<String> doubtful = new ArrayList<>();

  private long heap;

  public void add(String name, ClassHeader header) throws IOException {
    boolean linked = false;
    for (int i = 0; i < header.supertypes.size(); i++) {
      linked |= link(name, header.supertypes.get(i));
    }
    boolean ofApi = false;
    for (int i = 0; i < header.annotations.size(); i++) {
      linked |= link(name, header.annotations.get(i));
      ofApi |= Interpreter.isApi(header.annotations.get(i));
    }
    if (ofApi) {
      annotated.add(name);
    }
    charge(linked || ofApi ? name.length() : 0);
  }

  void addDoubtful(String name) throws IOException {
    doubtful.add(name);
    charge(name.length());
  }

  private boolean link(String user, String used) {
    if (Interpreter.isApi(used)) {
      return false;
    }
    usersOf(used).add(user);
    heap += HEAP_PER_LINK;
    return true;
  }

  private List<String> usersOf(String used) {
    List<String> known = users.get(used);
    if (known == null) {
      known = new ArrayList<>(2);
      users.put(used, known);
      heap += HEAP_PER_NAME + used.length();
    }
    return known;
  }

  void addAll(ClassLinks other) throws IOException {
    long both = heap + other.heap;
    for (Map.Entry<String, List<String>> each : other.users.entrySet()) {
      usersOf(each.getKey()).addAll(each.getValue());
    }
    annotated.addAll(other.annotated);
    doubtful.addAll(other.doubtful);
    heap = both;
    charge(0);
  }

  private void charge(int bytes) throws IOException {
    heap += bytes;
    // Another thread may be filling as much.
    if (heap > 1 << 20) {
      Limits.checkHeap(2 * heap, "the supertypes and annotations of its classes");
    }
  }
}
