package dev.mortise.bridge.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows references from some objects, the nearest first and within bounds. It reads fields, and
 * asks only the JDK's own collections for their content.
 */
public final class ObjectWalk {
  /** Is shown each object once. */
  public interface Visitor {
    /**
     * Returns whether to follow the object's own references.
     *
     * @param field the last field on the way; null for a root
     */
    boolean visit(Object object, String root, @Nullable Field field);
  }

  private record Step(Object object, String root, @Nullable Field field, int depth) {}

  private static final int DEEPEST = 8;
  private static final int MOST_OBJECTS = 200_000;

  /** A large collection holds data, which is unlikely to differ further on. */
  private static final int MOST_ELEMENTS = 1_000;

  private static final ThreadLocal<Boolean> UNDER_WAY = new ThreadLocal<>();

  private final Predicate<Class<?>> readsFieldsOf;
  private final Deque<Step> open = new ArrayDeque<>();
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Class<?>, List<Field>> fields = new HashMap<>();

  public ObjectWalk(Predicate<Class<?>> readsFieldsOf) {
    this.readsFieldsOf = readsFieldsOf;
  }

  public static boolean isUnderWay() {
    return UNDER_WAY.get() != null;
  }

  public void addRoot(String name, @Nullable Object root) {
    add(root, name, null, 0);
  }

  private void add(@Nullable Object object, String root, @Nullable Field field, int depth) {
    if (object != null
        && !(object instanceof String)
        && depth <= DEEPEST
        && seen.size() < MOST_OBJECTS
        && seen.add(object)) {
      open.add(new Step(object, root, field, depth));
    }
  }

  public void run(Visitor visitor) {
    UNDER_WAY.set(true);
    try {
      for (Step step = open.poll(); step != null; step = open.poll()) {
        try {
          if (visitor.visit(step.object, step.root, step.field)) {
            follow(step);
          }
        } catch (RuntimeException
            | IllegalAccessException
            | LinkageError changedMeanwhileOrUnreadable) {
          // What lies behind this object stays unseen.
        }
      }
    } finally {
      UNDER_WAY.remove();
    }
  }

  private void follow(Step step) throws IllegalAccessException {
    Iterator<?> content = contentOf(step.object).iterator();
    for (int i = 0; i < MOST_ELEMENTS && content.hasNext(); i++) {
      Object element = content.next();
      if (step.object instanceof Map<?, ?> && element instanceof Map.Entry<?, ?> entry) {
        add(entry.getKey(), step.root, step.field, step.depth + 1);
        element = entry.getValue();
      }
      add(element, step.root, step.field, step.depth + 1);
    }
    for (Field field : fields.computeIfAbsent(step.object.getClass(), this::fieldsOf)) {
      add(field.get(step.object), step.root, field, step.depth + 1);
    }
  }

  private static Iterable<?> contentOf(Object object) {
    if (object instanceof Object[] array) {
      return Arrays.asList(array);
    }
    if (Proxy.isProxyClass(object.getClass())) {
      return List.of(Proxy.getInvocationHandler(object));
    }
    if (!object.getClass().getName().startsWith("java.util.")) {
      return List.of();
    }
    if (object instanceof AtomicReference<?> reference) {
      return Collections.singleton(reference.get());
    }
    if (object instanceof Map<?, ?> map) {
      return map.entrySet();
    }
    return object instanceof Optional<?> optional
        ? optional.stream().toList()
        : object instanceof Collection<?> several ? several : List.of();
  }

  private List<Field> fieldsOf(Class<?> type) {
    List<Field> readable = new ArrayList<>();
    for (Class<?> each = type;
        each != null && each.getClassLoader() != null;
        each = each.getSuperclass()) {
      for (Field field : readsFieldsOf.test(each) ? each.getDeclaredFields() : new Field[0]) {
        if (!Modifier.isStatic(field.getModifiers())
            && !field.getType().isPrimitive()
            && field.trySetAccessible()) {
          readable.add(field);
        }
      }
    }
    return readable;
  }
}
