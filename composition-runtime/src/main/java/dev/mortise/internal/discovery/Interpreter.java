package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.AbsentClass;
import dev.mortise.internal.model.ClassWarning;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.Origin;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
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
  private boolean sawEmbedding;

  private Interpreter(Descriptions descriptions) {
    this.descriptions = descriptions;
    this.candidates = new Candidates(descriptions);
  }

  /** Returns an interpreter of loaded classes. */
  public static Interpreter reflecting() {
    return new Interpreter(new Descriptions(null, null, null));
  }

  /** Returns an interpreter of the loaded classes that make up a catalog. */
  public static Interpreter reflecting(Set<Class<?>> listed) {
    Interpreter interpreter = reflecting();
    interpreter.descriptions.listed = listed;
    return interpreter;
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
      ClassDescription description = descriptions.begin(type);
      if (description == null || !candidates.isPart(description)) {
        return null;
      }
      sawEmbedding |= descriptions.annotationsOf(description).has("definition.Embeds");
      readExports(description, part, true);
    } catch (RuntimeException | LinkageError e) {
      unreadable(part, e);
    }
    return part.build();
  }

  /**
   * Moves the parts that an embedded container manages into the part of that container, and takes
   * its other classes out of those to be judged.
   */
  public void embed(List<Part> discovered, List<TypeRef> others) {
    if (sawEmbedding) {
      EmbeddedParts.regroup(this, discovered, others);
    }
  }

  /**
   * Returns the part of an object that exists already: its exports and imports, and no constructor.
   */
  public Part.Draft existing(Class<?> type, Origin origin) {
    Part.Draft part = new Part.Draft(Part.Kind.GIVEN, type.getName(), TypeRef.of(type), origin);
    try {
      readExports(descriptions.asWritten(new ReflectedClass(type)), part, false);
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

  /**
   * Returns what some classes that are no parts declare in vain. A part tells that of its
   * supertypes.
   */
  public List<ClassWarning> warningsOfOthers(
      Collection<TypeRef> types, List<Part> parts, boolean ofHost) {
    if (types.isEmpty()) {
      return List.of();
    }
    Set<String> judged = new HashSet<>();
    for (Part part : parts) {
      judged.addAll(part.supertypes);
    }
    List<ClassWarning> warnings = new ArrayList<>(0);
    for (TypeRef type : types) {
      List<String> all = judged.contains(type.name) ? List.of() : warningsOf(type, ofHost);
      List<String> everywhere = all.isEmpty() || ofHost ? all : warningsOf(type, true);
      for (String message : all) {
        warnings.add(new ClassWarning(type.name, message, !everywhere.contains(message)));
      }
    }
    return warnings;
  }

  private List<String> warningsOf(TypeRef type, boolean lenient) {
    Part.Draft other = new Part.Draft(Part.Kind.CLASS, type.name, type, Origin.of(type.name));
    try {
      ClassDescription description = descriptions.begin(type);
      if (description != null) {
        new AnnotationAudit(other, descriptions, candidates, lenient).ofOther(description);
      }
    } catch (RuntimeException | LinkageError unreadable) {
      // It is no part, so nothing depends on reading it.
    }
    Collections.sort(other.warnings);
    return other.warnings;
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
    boolean needsInstance = new MemberExports(part, descriptions).read(type);
    if (!construct) {
      readImports(hierarchy, null, part);
      return;
    }
    MemberDescription constructor = null;
    if (needsInstance || !part.offers.isEmpty() || Candidates.exportsItself(annotations)) {
      constructor = Constructors.choose(type, part, descriptions, true);
      readImports(hierarchy, constructor, part);
    }
    if (constructor != null
        && constructor.kind() == Member.Kind.FIELD
        && (annotations.has("Decorates") || annotations.has("ScopePerCall"))) {
      part.invalid(
          "A Kotlin object has one instance, so it cannot decorate or have a scope per call; make it a class.");
    }
    exports.decorator(hierarchy);
    audit(type, hierarchy, constructor, part);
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

  private void audit(
      ClassDescription type,
      Hierarchy hierarchy,
      @Nullable MemberDescription constructor,
      Part.Draft part) {
    try {
      new AnnotationAudit(part, descriptions, candidates, false)
          .ofPart(type, hierarchy, constructor);
    } catch (LinkageError | TypeNotPresentException absent) {
      // Reflection cannot list members that name an absent class, which the part may never use.
    }
    Collections.sort(part.warnings);
  }

  Hierarchy hierarchy(ClassDescription description, TypeRef type, Part.Draft part) {
    Hierarchy hierarchy =
        new Hierarchy(
            type.isParameterized() ? type : Hierarchy.selfType(description), descriptions);
    for (String missing : hierarchy.missing) {
      part.fault(
          ProblemCode.MISSING_CLASS,
          type.simpleName() + " has the supertype " + missing + AbsentClass.ANYWHERE);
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
      int first = part.needs.size();
      part.creator = new ImportReader(part, descriptions).parameters(constructor, values, true);
      if (Constructors.standsBesideAPlainOne(
          constructor,
          hierarchy.classes.get(hierarchy.classes.size() - 1).description(),
          descriptions)) {
        ImportReader.passOverIfUnmatched(part, first);
      }
    }
    new Wiring(hierarchy, part, descriptions, true).read();
    if (constructor != null && constructor.kind() == Member.Kind.FIELD) {
      keepToOneInstance(part);
    }
  }

  private static void keepToOneInstance(Part.Draft part) {
    if (part.policy == CreationPolicy.NON_SHARED || !part.scope.isEmpty()) {
      part.warn(
          "Its lifetime has no effect, as a Kotlin object has one instance; make it a class.");
      part.policy = CreationPolicy.ANY;
      part.scope = "";
    }
    // A restart sets the imports of the very object that is serving.
    part.exclusive |= !part.needs.isEmpty();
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
          part.type.simpleName() + " needs " + name + AbsentClass.ANYWHERE);
    } else {
      part.invalid(part.type.simpleName() + " cannot be read: " + cause);
    }
  }
}
