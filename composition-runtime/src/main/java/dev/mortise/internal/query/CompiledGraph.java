package dev.mortise.internal.query;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.invoke.ContextLoader;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Linkage;
import dev.mortise.internal.invoke.LinkedMember;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.IsolatedLoader;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A hot graph of new objects as one tree of method handles, which the JIT compiles much as it would
 * nested {@code new}s. Only graphs that leave nothing for the container to track are compiled. It
 * lives in a {@link Query}, so it goes with its snapshot; and only the parts' own handles are
 * adapted to plug-in types, never shared ones, whose caches would keep a plug-in loaded.
 */
final class CompiledGraph {
  /** Larger trees exceed what the JIT inlines. */
  private static final int MOST_OBJECTS = 64;

  /** One link on the way from the root to a part. */
  private record Link(ManagedPart importer, PartImport need, @Nullable Link outer) {}

  private final MethodHandle root;
  private final @Nullable ClassLoader loader;

  private CompiledGraph(MethodHandle root, @Nullable ClassLoader loader) {
    this.root = root;
    this.loader = loader;
  }

  /** Returns null if the graph needs the general path. */
  static @Nullable CompiledGraph of(Binding binding) {
    try {
      Compiler compiler = new Compiler(binding.part.loader);
      return compiler.isSimple(binding)
          ? new CompiledGraph(compiler.object(binding, null), binding.part.loader)
          : null;
    } catch (ReflectiveOperationException | Failure unlinkable) {
      return null;
    }
  }

  /** Builds the graph, and throws a {@link Failure} where the general path would. */
  Object build() {
    ClassLoader before = ContextLoader.enter(loader);
    try {
      return (Object) root.invokeExact();
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new UndeclaredThrowableException(e);
    } finally {
      ContextLoader.exit(before);
    }
  }

  @SuppressWarnings("UnusedMethod") // called through a method handle
  private static Object fail(
      ManagedPart managed, String doing, @Nullable Link path, Throwable thrown) {
    Failure failure = Failure.thrown(managed, doing, thrown);
    managed.failure = failure.problem();
    for (Link link = path; link != null; link = link.outer) {
      failure = failure.through(link.importer, link.need);
      link.importer.failure = failure.problem();
    }
    throw failure;
  }

  private static final class Compiler {
    private final @Nullable ClassLoader loader;
    private int objects;

    Compiler(@Nullable ClassLoader loader) {
      this.loader = loader;
    }

    boolean isSimple(Binding binding) {
      Part part = binding.part;
      boolean sameContext =
          part.loader == loader
              || !(part.loader instanceof IsolatedLoader || loader instanceof IsolatedLoader);
      if (++objects > MOST_OBJECTS
          || part.kind != Part.Kind.CLASS
          || part.isSoleInstance()
          || !sameContext
          || !part.preDestroy.isEmpty()
          || AutoCloseable.class.isAssignableFrom(part.type.load())
          || !ManagedPart.of(binding).wrappers().isEmpty()) {
        return false;
      }
      for (int i = 0; i < part.needs.size(); i++) {
        PartImport need = part.needs.get(i);
        if (need.absence != PartImport.Absence.EMPTY) {
          return false;
        }
        if (need.source != PartImport.Source.CONSTANT
            && !(need.source == PartImport.Source.EXPORTS
                && need.cardinality == Cardinality.ONE
                && need.isEager()
                && !need.recompose
                && isSimple(need, binding.wires(i)[0].binding))) {
          return false;
        }
      }
      return true;
    }

    private boolean isSimple(PartImport need, Binding imported) {
      ManagedPart part = ManagedPart.of(imported);
      return need.takesNew(imported.part) ? isSimple(imported) : part.started() != null;
    }

    /** Returns a handle of type {@code ()Object} that constructs, wires and starts a part. */
    MethodHandle object(Binding binding, @Nullable Link path) throws ReflectiveOperationException {
      Part part = binding.part;
      ManagedPart managed = ManagedPart.of(binding);
      Linkage linkage = managed.linkage(part);
      List<MethodHandle> arguments = new ArrayList<>();
      MethodHandle creator =
          withKnownImports(
              guarded(linkage.creator(), managed, linkage.creatorName(), path),
              0,
              Objects.requireNonNull(part.creator),
              binding,
              path,
              arguments);
      MethodHandle object = collect(creator, 0, arguments);
      if (!part.injections.isEmpty()) {
        object = then(object, wiring(binding, linkage, path));
      }
      List<Member> callbacks = new ArrayList<>(part.onSatisfied);
      part.postConstruct.stream()
          .filter(callback -> !Linkage.isAmong(callback, part.onSatisfied))
          .forEach(callbacks::add);
      for (Member callback : callbacks) {
        object =
            then(
                object,
                guarded(linkage.callback(callback), managed, Linkage.nameOf(callback), path));
      }
      return object;
    }

    /** Passes the object to a step, and returns the object. */
    private static MethodHandle then(MethodHandle object, MethodHandle step) {
      MethodHandle effect = step.asType(MethodType.methodType(void.class, Object.class));
      return MethodHandles.filterReturnValue(
          object, MethodHandles.foldArguments(MethodHandles.identity(Object.class), effect));
    }

    /**
     * Returns a handle that builds every import of the fields and setters, and only then sets them.
     */
    private MethodHandle wiring(Binding binding, Linkage linkage, @Nullable Link path)
        throws ReflectiveOperationException {
      List<MethodHandle> arguments = new ArrayList<>();
      List<MethodHandle> steps = new ArrayList<>();
      for (Injection injection : binding.part.injections) {
        MethodHandle member =
            guarded(
                linkage.injection(steps.size()),
                ManagedPart.of(binding),
                Linkage.nameOf(injection.member()),
                path);
        int before = arguments.size();
        MethodHandle step = withKnownImports(member, 1, injection, binding, path, arguments);
        steps.add(
            MethodHandles.dropArguments(
                step.asType(step.type().changeReturnType(void.class)),
                1,
                Collections.nCopies(before, Object.class)));
      }
      MethodHandle all =
          MethodHandles.empty(
              MethodType.genericMethodType(1 + arguments.size()).changeReturnType(void.class));
      for (int i = steps.size() - 1; i >= 0; i--) {
        all = MethodHandles.foldArguments(all, steps.get(i));
      }
      return collect(all, 1, arguments);
    }

    /**
     * Fills in the constants and shared parts, and adds a handle to the list for each new instance.
     */
    private MethodHandle withKnownImports(
        MethodHandle target,
        int position,
        Injection injection,
        Binding binding,
        @Nullable Link path,
        List<MethodHandle> toBuild)
        throws ReflectiveOperationException {
      MethodHandle filled = target;
      int open = position;
      for (int i = injection.first(); i < injection.first() + injection.count(); i++) {
        PartImport need = binding.part.needs.get(i);
        Match wire = need.source == PartImport.Source.CONSTANT ? null : binding.wires(i)[0];
        if (wire != null && need.takesNew(wire.binding.part)) {
          toBuild.add(object(wire.binding, new Link(ManagedPart.of(binding), need, path)));
          open++;
        } else {
          filled =
              MethodHandles.insertArguments(
                  filled, open, wire == null ? need.constant : sharedValue(wire));
        }
      }
      return filled;
    }

    private static MethodHandle collect(
        MethodHandle target, int position, List<MethodHandle> arguments) {
      MethodHandle filled = target;
      // The argument that is collected last is evaluated first.
      for (int i = arguments.size() - 1; i >= 0; i--) {
        filled = MethodHandles.collectArguments(filled, position + i, arguments.get(i));
      }
      return filled;
    }

    private static Object sharedValue(Match wire) {
      ManagedPart managed = ManagedPart.of(wire.binding);
      Instance shared = managed.shared();
      if (shared == null) {
        throw Failure.left(managed);
      }
      return managed.container.exported(shared, wire.index, managed.container, null);
    }

    private static MethodHandle guarded(
        LinkedMember member, ManagedPart managed, String doing, @Nullable Link path)
        throws ReflectiveOperationException {
      MethodHandle direct = member.toHandle();
      MethodHandle fail =
          MethodHandles.lookup()
              .findStatic(
                  CompiledGraph.class,
                  "fail",
                  MethodType.methodType(
                      Object.class, ManagedPart.class, String.class, Link.class, Throwable.class));
      return MethodHandles.catchException(
          direct.asType(direct.type().generic()),
          Throwable.class,
          MethodHandles.insertArguments(fail, 0, managed, doing, path));
    }
  }
}
