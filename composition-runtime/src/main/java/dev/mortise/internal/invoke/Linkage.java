package dev.mortise.internal.invoke;

import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.definition.EmbeddedContainer;
import dev.mortise.internal.concurrent.Subject;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Maker;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.ProblemCode;
import jakarta.inject.Provider;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs the code of one part. Members are linked when first used, and only those. */
public final class Linkage {
  /** Hears what a part's code throws while it is closed. */
  public interface CloseFailures {
    void closeFailed(String doing, Throwable thrown);
  }

  private static final Object[] NO_ARGUMENTS = {};

  private final Part part;
  private final @Nullable LinkedMember[] injections;
  private @Nullable LinkedMember creator;
  private @Nullable IdentityHashMap<Member, LinkedMember> callbacks;

  public Linkage(Part part) {
    this.part = part;
    injections = new LinkedMember[part.injections.size()];
  }

  /**
   * Makes the value from the imports that come before it.
   *
   * @param maker what makes it, unless that is a member of the part
   */
  public Object create(@Nullable Object[] values, @Nullable Maker maker, Subject subject) {
    Object value;
    ClassLoader before = ContextLoader.enter(part.loader);
    try {
      value = maker != null ? maker.make(values) : callCreator(values);
    } catch (Throwable thrown) {
      throw Failure.thrown(subject, creatorName(), thrown);
    } finally {
      ContextLoader.exit(before);
    }
    if (value == null) {
      throw part.kind == Part.Kind.BORROWED && part.batch
          ? Failure.of(
              subject, ProblemCode.PART_LEFT, "It was held weakly, and has been collected.")
          : Failure.of(subject, ProblemCode.ACTIVATION_FAILED, creatorName() + " gave null.");
    }
    // Where discovery has checked the class against its contracts, it has listed its supertypes.
    for (int i = 0;
        (part.maker != null || part.supertypes.isEmpty()) && i < part.offers.size();
        i++) {
      TypeRef contract = part.offers.get(i).contract.type;
      if (!contract.load().isInstance(value)) {
        throw Failure.of(
            subject,
            ProblemCode.ACTIVATION_FAILED,
            creatorName()
                + " gave a "
                + value.getClass().getName()
                + ", which is no "
                + contract.simpleName()
                + ".");
      }
    }
    return value;
  }

  private @Nullable Object callCreator(@Nullable Object[] values) throws Throwable {
    if (part.kind == Part.Kind.EMBEDDED) {
      Object container = invoke(Objects.requireNonNull(part.creator), creator(), null, values);
      ((EmbeddedContainer) Objects.requireNonNull(container)).start(part.type.load());
      return container;
    }
    Object declarer = part.kind == Part.Kind.CLASS ? null : values[0];
    if (part.kind != Part.Kind.CLASS && declarer instanceof EmbeddedContainer container) {
      Member member = Objects.requireNonNull(part.creator).member();
      if (part.kind == Part.Kind.MANAGED) {
        return member.kind() == Member.Kind.METHOD
            ? container.objectOf(member.owner().load(), member.name())
            : container.objectOf(member.owner().load());
      }
      declarer = container.objectOf(member.owner().load());
    }
    if (part.kind == Part.Kind.FUNCTION) {
      return ExportedFunction.proxy(part, creator(), declarer);
    }
    return invoke(Objects.requireNonNull(part.creator), creator(), declarer, values);
  }

  public String creatorName() {
    if (part.kind == Part.Kind.EMBEDDED || part.kind == Part.Kind.MANAGED) {
      return "Its container";
    }
    return part.kind == Part.Kind.CLASS
        ? "Its constructor"
        : part.maker != null
            ? "Its factory"
            : part.kind == Part.Kind.FIELD ? "Reading the field" : "The method";
  }

  /** Returns whether the container made this value and has something to close in it (rule 15). */
  public boolean mustClose(Object value, @Nullable Object[] imports) {
    if (part.kind == Part.Kind.CLASS || part.kind == Part.Kind.EMBEDDED) {
      return value instanceof AutoCloseable || !part.preDestroy.isEmpty();
    }
    boolean made =
        (part.kind == Part.Kind.METHOD || part.kind == Part.Kind.MADE)
            && value instanceof AutoCloseable;
    // A method that returns its own object or one of its imports has made nothing.
    for (Object imported : imports) {
      made &=
          imported != value
              && !(imported instanceof Optional<?> match && match.orElse(null) == value);
    }
    return made;
  }

  /**
   * Sets the fields and calls the setters.
   *
   * @param only if not null, just those that take one of these imports
   */
  public void inject(
      Object target, @Nullable Object[] values, Subject subject, @Nullable Set<Integer> only) {
    for (int i = 0; i < injections.length; i++) {
      Injection injection = part.injections.get(i);
      if (only == null
          || only.stream()
              .anyMatch(
                  index ->
                      index >= injection.first()
                          && index < injection.first() + injection.count())) {
        ClassLoader before = ContextLoader.enter(part.loader);
        try {
          // A nullable property without a match keeps the value that it starts with.
          if (only != null || !isOfAbsentProperty(injection, values)) {
            invoke(injection, injection(i), target, values);
          }
        } catch (Throwable thrown) {
          throw Failure.thrown(subject, nameOf(injection.member()), thrown);
        } finally {
          ContextLoader.exit(before);
        }
      }
    }
  }

  /** Calls the callbacks of a new instance. */
  public void start(Object target, Subject subject) {
    notifySatisfied(target, subject);
    for (int i = 0; i < part.postConstruct.size(); i++) {
      if (!isAmong(part.postConstruct.get(i), part.onSatisfied)) {
        call(part.postConstruct.get(i), target, subject);
      }
    }
  }

  public void notifySatisfied(Object target, Subject subject) {
    for (int i = 0; i < part.onSatisfied.size(); i++) {
      call(part.onSatisfied.get(i), target, subject);
    }
  }

  /**
   * Closes a value, going on after whatever it throws. One that never started gets no
   * {@code @PreDestroy}.
   */
  public void destroy(Object target, boolean started, CloseFailures failures) {
    ClassLoader before = ContextLoader.enter(part.loader);
    try {
      for (int i = part.preDestroy.size() - 1; started && i >= 0; i--) {
        Member callback = part.preDestroy.get(i);
        try {
          if (!(target instanceof AutoCloseable && callback.name().equals("close"))) {
            callback(callback).invoke(target, NO_ARGUMENTS);
          }
        } catch (Throwable thrown) {
          failures.closeFailed(nameOf(callback), thrown);
        }
      }
      if (target instanceof AutoCloseable closeable) {
        closeable.close();
      }
    } catch (Throwable thrown) {
      failures.closeFailed("close()", thrown);
    } finally {
      ContextLoader.exit(before);
    }
  }

  private void call(Member callback, Object target, Subject subject) {
    ClassLoader before = ContextLoader.enter(part.loader);
    try {
      callback(callback).invoke(target, NO_ARGUMENTS);
    } catch (Throwable thrown) {
      throw Failure.thrown(subject, nameOf(callback), thrown);
    } finally {
      ContextLoader.exit(before);
    }
  }

  public static String nameOf(Member member) {
    return member.kind() == Member.Kind.FIELD
        ? "Setting field " + member.name()
        : member.name() + "()";
  }

  public static boolean isAmong(Member method, List<Member> others) {
    for (Member other : others) {
      if (other.name().equals(method.name()) && other.owner().name.equals(method.owner().name)) {
        return true;
      }
    }
    return false;
  }

  // A race links a member twice, which does no harm: a LinkedMember is immutable.
  public LinkedMember creator() throws ReflectiveOperationException {
    LinkedMember linked = creator;
    if (linked == null) {
      linked = new LinkedMember(Objects.requireNonNull(part.creator).member(), false);
      creator = linked;
    }
    return linked;
  }

  public LinkedMember injection(int index) throws ReflectiveOperationException {
    LinkedMember linked = injections[index];
    if (linked == null) {
      Member member = part.injections.get(index).member();
      linked = new LinkedMember(member, member.kind() == Member.Kind.FIELD);
      injections[index] = linked;
    }
    return linked;
  }

  public synchronized LinkedMember callback(Member member) throws ReflectiveOperationException {
    if (callbacks == null) {
      callbacks = new IdentityHashMap<>(2);
    }
    LinkedMember linked = callbacks.get(member);
    if (linked == null) {
      linked = new LinkedMember(member, false);
      callbacks.put(member, linked);
    }
    return linked;
  }

  private boolean isOfAbsentProperty(Injection injection, @Nullable Object[] values) {
    return injection.member().kind() == Member.Kind.FIELD
        && part.needs.get(injection.first()).absence == PartImport.Absence.NULL
        && Optional.empty().equals(values[injection.first()]);
  }

  private @Nullable Object invoke(
      Injection injection, LinkedMember linked, @Nullable Object target, @Nullable Object[] values)
      throws Throwable {
    @Nullable Object[] arguments =
        injection.count() == 0 ? NO_ARGUMENTS : new Object[injection.count()];
    List<Integer> leftOut = null;
    for (int i = 0; i < arguments.length; i++) {
      PartImport need = part.needs.get(injection.first() + i);
      Object value = values[injection.first() + i];
      if (need.absence != PartImport.Absence.EMPTY) {
        Optional<?> match = value instanceof Optional<?> given ? given : Optional.empty();
        value =
            match.isEmpty() ? null : linked.parameter(i) == Optional.class ? match : match.get();
        if (value == null && need.absence == PartImport.Absence.PASSED_OVER) {
          return passOver(injection.member());
        }
        if (value == null && need.absence == PartImport.Absence.DEFAULT) {
          leftOut = leftOut != null ? leftOut : new ArrayList<>();
          leftOut.add(i);
        }
      } else if (need.gathering == PartImport.Gathering.ARRAY
          && need.source == PartImport.Source.EXPORTS
          && value instanceof List<?> elements) {
        value = toArray(elements, componentOf(need, linked.parameter(i)));
      }
      arguments[i] = value;
    }
    return leftOut == null
        ? linked.invoke(target, arguments)
        : DefaultArguments.invoke(injection.member(), target, arguments, leftOut);
  }

  private static @Nullable Object passOver(Member member) throws Throwable {
    return member.kind() != Member.Kind.CONSTRUCTOR
        ? null
        : new LinkedMember(
                new Member(
                    member.kind(), member.owner(), member.name(), member.type(), List.of(), false),
                false)
            .invoke(null, NO_ARGUMENTS);
  }

  /** The member's own type is erased if it is a type variable, or an array of one. */
  private static Class<?> componentOf(PartImport need, Class<?> declared) {
    Class<?> erased = declared.isArray() ? declared.getComponentType() : Object.class;
    Class<?> actual =
        switch (need.wrapper) {
          case NONE -> need.contract.type.load();
          case LAZY -> Lazy.class;
          case PROVIDER -> need.providerType != null ? need.providerType.load() : Provider.class;
          case FACTORY -> ExportFactory.class;
        };
    return erased.isAssignableFrom(actual) ? actual : erased;
  }

  private static Object toArray(List<?> elements, Class<?> component) {
    Object array = Array.newInstance(component, elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, elements.get(i));
    }
    return array;
  }
}
