package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns the description of a class into its part. Every catalog's parts come through here. */
public final class Interpreter {
  final Descriptions descriptions;
  private final Candidates candidates;

  private Interpreter(Descriptions descriptions) {
    this.descriptions = descriptions;
    this.candidates = new Candidates(descriptions);
  }

  /** Returns an interpreter of loaded classes. */
  public static Interpreter reflecting() {
    return new Interpreter(new Descriptions(null, null, null));
  }

  /** Returns an interpreter of those classes of a scan that belong to one loader. */
  public static Interpreter scanning(
      BytecodeScan scan, Predicate<String> isOfLoader, ClassLoader loader) {
    return new Interpreter(new Descriptions(scan, isOfLoader, loader));
  }

  /** Returns whether a class is one of Mortise's API. */
  public static boolean isApi(String className) {
    return Descriptions.isApi(className);
  }

  /** Returns whether discovery never looks into a class. */
  public static boolean isInert(String className) {
    return Descriptions.isInert(className);
  }

  /** Returns the names of all classes that were looked for, in the scan or outside it. */
  public Set<String> consultedClasses() {
    return descriptions.consulted();
  }

  /** Returns the names of the classes outside the scan on which the results depend. */
  public Set<String> externalClasses() {
    return descriptions.external();
  }

  /**
   * Returns the part that a class declares, or null if it is none. A faulty class gives a faulty
   * part.
   */
  public @Nullable Part discover(TypeRef type, Origin origin) {
    Part.Draft part = new Part.Draft(Part.Kind.CLASS, type.name, type, origin);
    part.identity = type;
    try {
      ClassDescription description = descriptions.find(type);
      if (description == null || !candidates.isPart(description)) {
        return null;
      }
      readExports(description, part, true);
    } catch (RuntimeException | LinkageError e) {
      unreadable(part, e);
    }
    return part.build();
  }

  /**
   * Returns the part of an object that exists already: its exports and imports, and no constructor.
   */
  public Part.Draft existing(Class<?> type, Origin origin) {
    Part.Draft part = new Part.Draft(Part.Kind.GIVEN, type.getName(), TypeRef.of(type), origin);
    try {
      readExports(new ReflectedClass(type), part, false);
    } catch (RuntimeException | LinkageError e) {
      unreadable(part, e);
    }
    part.preDestroy.clear();
    part.postConstruct.clear();
    part.policy = CreationPolicy.SHARED;
    part.scope = "";
    return part;
  }

  /**
   * Returns just the imports and callbacks of an object that is no part.
   *
   * @param withJakarta whether {@code @Inject} members count
   */
  public Part outside(Class<?> type, boolean withJakarta) {
    Part.Draft part =
        new Part.Draft(Part.Kind.GIVEN, type.getName(), TypeRef.of(type), Origins.of(type));
    try {
      new Wiring(
              hierarchy(new ReflectedClass(type), part.type, part), part, descriptions, withJakarta)
          .read();
    } catch (RuntimeException | LinkageError e) {
      unreadable(part, e);
    }
    return part.build();
  }

  /** Returns the names of a class's supertypes, as far as they can be found. */
  public Set<String> supertypes(TypeRef type) {
    return new Hierarchy(type, descriptions).all.keySet();
  }

  /** Returns a class that exports nothing as a part, so that it shows up as a near miss. */
  public Part bystander(TypeRef type, Origin origin) {
    Part.Draft part = new Part.Draft(Part.Kind.CLASS, type.name, type, origin);
    part.identity = type;
    part.supertypes = new ArrayList<>(supertypes(type));
    part.supertypes.remove(type.name);
    return part.build();
  }

  public boolean isInterface(TypeRef type) {
    ClassDescription description = candidates.discoverable(type);
    return description != null && Modifier.isInterface(description.modifiers());
  }

  public boolean isConcrete(TypeRef type) {
    ClassDescription description = candidates.discoverable(type);
    return description != null && Candidates.isConcrete(description);
  }

  private void readExports(ClassDescription type, Part.Draft part, boolean construct) {
    Hierarchy hierarchy = hierarchy(type, type.type(), part);
    Annotations annotations = descriptions.annotationsOf(type);
    ExportReader exports = new ExportReader(part, annotations, descriptions);
    exports.lifetime();
    exports.exports(Hierarchy.selfType(type), hierarchy);
    if (!construct || Candidates.isConcrete(type)) {
      exports.inheritedExports(hierarchy);
    }
    exports.interceptors(hierarchy);
    boolean needsInstance =
        new MemberExports(part, descriptions)
            .read(type, hierarchy.all.containsKey("java.lang.Record"));
    if (!construct) {
      readImports(hierarchy, null, part);
      return;
    }
    if (needsInstance || !part.offers.isEmpty() || Candidates.exportsItself(annotations)) {
      readImports(hierarchy, Constructors.choose(type, part, descriptions, true), part);
    }
    exports.decorator(hierarchy);
    AnnotationData perCall = annotations.first("ScopePerCall");
    if (perCall != null) {
      for (PartExport offer : part.offers) {
        Hierarchy.Level contract = hierarchy.all.get(offer.contract.type.name);
        if (contract != null && !Modifier.isInterface(contract.description().modifiers())) {
          part.invalid(
              "@ScopePerCall works through a proxy, so "
                  + offer.contract.simpleName()
                  + " must be an interface.");
        }
      }
      PartVariants.scopePerCall(part, perCall.text("value"));
    }
    validate(type, part);
  }

  Hierarchy hierarchy(ClassDescription description, TypeRef type, Part.Draft part) {
    Hierarchy hierarchy =
        new Hierarchy(
            type.isParameterized() ? type : Hierarchy.selfType(description), descriptions);
    for (String missing : hierarchy.missing) {
      part.fault(
          ProblemCode.MISSING_CLASS,
          type.simpleName()
              + " has the supertype "
              + missing
              + ", a class that is absent; bundle it, or have the host provide it.");
    }
    List<String> supertypes = new ArrayList<>();
    for (Hierarchy.Level level : hierarchy.all.values()) {
      part.javaRelease = Math.max(part.javaRelease, level.description().javaRelease());
      if (!level.type().name.equals(type.name)) {
        supertypes.add(level.type().name);
      }
    }
    Collections.sort(supertypes);
    part.supertypes = supertypes;
    return hierarchy;
  }

  void readImports(Hierarchy hierarchy, @Nullable MemberDescription constructor, Part.Draft part) {
    if (constructor != null) {
      Map<String, TypeRef> values = hierarchy.classes.get(hierarchy.classes.size() - 1).values();
      part.creator = new ImportReader(part, descriptions).parameters(constructor, values, true);
    }
    new Wiring(hierarchy, part, descriptions, true).read();
  }

  /** Decides whether the part is an open generic, and checks what only the whole part shows. */
  static void validate(ClassDescription type, Part.Draft part) {
    Set<String> open = new TreeSet<>();
    for (PartExport offer : part.offers) {
      open.addAll(offer.contract.type.variables());
      if (offer.role == PartExport.Role.INTERCEPTOR
          && (part.policy == CreationPolicy.NON_SHARED || !part.scope.isEmpty())) {
        part.invalid(part.type.simpleName() + " is an interceptor, so it must be shared.");
      }
    }
    for (PartExport offer : part.offers) {
      if (!offer.contract.type.variables().containsAll(open)) {
        part.invalid(
            "The export "
                + offer.contract.simpleName()
                + " does not say what "
                + open
                + " stand for, so this generic part cannot be closed for it.");
      }
    }
    for (PartImport need : part.needs) {
      if (need.source == PartImport.Source.EXPORTS
          && !open.containsAll(need.contract.type.variables())) {
        part.invalid(
            need.site
                + " imports "
                + need.contract.simpleName()
                + ", but no export says what its type variable stands for.");
      }
    }
    if (!open.isEmpty()) {
      part.variables = type.variables();
    }
    validateEager(part);
  }

  static void validateEager(Part.Draft part) {
    if (part.eager
        && (part.policy == CreationPolicy.NON_SHARED
            || !part.scope.isEmpty()
            || !part.variables.isEmpty())) {
      part.invalid(
          "@Eager needs one shared instance, so it cannot be on a part that is non-shared, scoped, generic, per call or a decorator.");
    }
  }

  static void unreadable(Part.Draft part, Throwable cause) {
    if (cause instanceof NoClassDefFoundError || cause instanceof TypeNotPresentException) {
      String name =
          cause instanceof TypeNotPresentException absent
              ? absent.typeName()
              : String.valueOf(cause.getMessage()).replace('/', '.');
      part.fault(
          ProblemCode.MISSING_CLASS,
          part.type.simpleName()
              + " needs "
              + name
              + ", a class that is absent; bundle it, or have the host provide it.");
    } else {
      part.invalid(part.type.simpleName() + " cannot be read: " + cause);
    }
  }
}
