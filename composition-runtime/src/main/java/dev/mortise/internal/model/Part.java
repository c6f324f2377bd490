package dev.mortise.internal.model;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.ExportDefinition;
import dev.mortise.definition.ImportDefinition;
import dev.mortise.definition.Lender;
import dev.mortise.definition.PartDefinition;
import dev.mortise.report.Origin;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The definition of one thing that a container can build. Each exporting field or method of a class
 * is a part of its own, listed in {@link #members}, so that it is bound, shared and closed by the
 * same rules as a class.
 */
public final class Part implements PartDefinition {
  /** How the value comes to be. */
  public enum Kind {
    /** By calling a constructor, or by reading the field that holds the only instance. */
    CLASS,
    /** By reading a field. */
    FIELD,
    /** By calling a method. */
    METHOD,
    /** By wrapping a method in a functional interface. */
    FUNCTION,
    /** As a proxy that builds the declaring part in a new scope for each call. */
    PER_CALL,
    /** By constructing and starting the container that its class stands for. */
    EMBEDDED,
    /** From an embedded container, which makes it from a class or a method, and closes it. */
    MANAGED,
    /** From a maker; the container owns the result. */
    MADE,
    /** From a maker that is asked each time; the container neither keeps nor closes the result. */
    BORROWED,
    /** From a maker, once; the container sets its imports but never closes it. */
    GIVEN,
    /** From the scope, which was given it. */
    SCOPE_VALUE
  }

  private static final AtomicInteger SEQUENCE = new AtomicInteger();

  /** The order of creation, which breaks the last tie between parts. */
  public final int sequence = SEQUENCE.getAndIncrement();

  public final Kind kind;
  public final String name;

  /** The class, or for a member its declared type. */
  public final TypeRef type;

  public final Origin origin;

  /** The origin's, or empty; it is at hand because every sort compares it. */
  public final String pluginId;

  /** Parts with equal identities are one part (rule 5). */
  public final Object identity;

  /** The loader of the plug-in or host that declares the part. */
  public final @Nullable ClassLoader loader;

  public final CreationPolicy policy;

  /** The name of the scope; empty if the part has none. */
  public final String scope;

  public final List<PartExport> offers;
  public final List<PartImport> needs;

  /** The constructor, or the exporting member. */
  public final @Nullable Injection creator;

  public final List<Injection> injections;
  public final List<Member> onSatisfied;
  public final List<Member> postConstruct;
  public final List<Member> preDestroy;
  public final List<Part> members;
  public final List<Fault> faults;

  /** What its class declares in vain. */
  public final List<String> warnings;

  /** The names of all supertypes, for near misses. */
  public final List<String> supertypes;

  /** The variables of an open generic part, each with its bounds; empty for any other. */
  public final Map<String, List<TypeRef>> variables;

  /** The Java release that the class file needs; 0 if the class is loaded already. */
  public final int javaRelease;

  /** Whether the part was added in a batch, which is asked before the catalogs. */
  public final boolean batch;

  /** Whether it is built without being asked for. */
  public final boolean eager;

  /** Whether two versions of it must not be open at once. */
  public final boolean exclusive;

  public final @Nullable Maker maker;

  /** What more is known of a borrowed object. */
  public final @Nullable Lender<Object> lender;

  private Part(Draft draft) {
    kind = draft.kind;
    name = draft.name;
    type = draft.type;
    origin = draft.origin;
    pluginId = origin.pluginId().orElse("");
    identity = draft.identity == null ? this : draft.identity;
    loader = draft.loader;
    policy = draft.scope.isEmpty() ? draft.policy : CreationPolicy.SHARED;
    scope = draft.scope;
    offers = frozen(draft.offers);
    needs = frozen(draft.needs);
    creator = draft.creator;
    injections = frozen(draft.injections);
    onSatisfied = frozen(draft.onSatisfied);
    postConstruct = frozen(draft.postConstruct);
    preDestroy = frozen(draft.preDestroy);
    members = frozen(draft.members);
    faults = frozen(draft.faults);
    warnings = frozen(draft.warnings);
    supertypes = frozen(draft.supertypes);
    variables = draft.variables;
    javaRelease = draft.javaRelease;
    batch = draft.batch;
    eager = draft.eager;
    exclusive = draft.exclusive;
    maker = draft.maker;
    lender = draft.lender;
  }

  /**
   * Most of a part's lists are empty or have one element, and copying those shows in a cold start.
   */
  private static <T> List<T> frozen(List<T> list) {
    int size = list.size();
    return size == 0 ? List.of() : size == 1 ? List.of(list.get(0)) : List.copyOf(list);
  }

  /** Returns a definition as the model knows it. */
  public static Part of(PartDefinition definition) {
    if (definition instanceof Part part) {
      return part;
    }
    throw new IllegalArgumentException(
        definition.getClass().getName()
            + " implements PartDefinition by hand; take definitions from a catalog or a Registration");
  }

  public boolean isFromPlugin() {
    return origin.pluginId().isPresent();
  }

  public boolean isOpenGeneric() {
    return !variables.isEmpty();
  }

  /** Returns whether its class has made its only instance itself, as a Kotlin object has. */
  public boolean isSoleInstance() {
    return kind == Kind.CLASS && creator != null && creator.member().kind() == Member.Kind.FIELD;
  }

  /** Returns whether nothing can make a container build it. */
  public boolean isIdle() {
    return offers.isEmpty() && kind == Kind.CLASS && !eager && members.isEmpty();
  }

  /** Returns its warnings as problems. */
  public List<Problem> warningsAsProblems() {
    List<Problem> problems = new ArrayList<>(warnings.size());
    for (String warning : warnings) {
      problems.add(
          Problem.builder(ProblemCode.IGNORED_DECLARATION, name, warning).origin(origin).build());
    }
    return problems;
  }

  /** Returns whether it or one of its members is exclusive. */
  public boolean hasExclusive() {
    return exclusive || members.stream().anyMatch(Part::hasExclusive);
  }

  /** Returns whether it or one of its members imports its plug-in's context. */
  public boolean importsPluginContext() {
    for (int i = 0; i < needs.size(); i++) {
      if (needs.get(i).isOfPluginContext()) {
        return true;
      }
    }
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i).importsPluginContext()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the name without its package, for use inside a sentence. */
  public String shortName() {
    return switch (kind) {
      case CLASS, GIVEN, EMBEDDED -> type.simpleName();
      case FIELD, METHOD, FUNCTION -> {
        int member = name.lastIndexOf('.');
        yield TypeRef.named(name.substring(0, member), null).simpleName() + name.substring(member);
      }
      default -> name;
    };
  }

  public Draft toDraft() {
    Draft draft = new Draft(kind, name, type, origin);
    draft.loader = loader;
    draft.policy = policy;
    draft.scope = scope;
    draft.offers.addAll(offers);
    draft.needs.addAll(needs);
    draft.creator = creator;
    draft.injections.addAll(injections);
    draft.onSatisfied.addAll(onSatisfied);
    draft.postConstruct.addAll(postConstruct);
    draft.preDestroy.addAll(preDestroy);
    draft.members.addAll(members);
    draft.faults.addAll(faults);
    draft.warnings.addAll(warnings);
    draft.supertypes = supertypes;
    draft.variables = variables;
    draft.javaRelease = javaRelease;
    draft.batch = batch;
    draft.eager = eager;
    draft.exclusive = exclusive;
    draft.maker = maker;
    draft.lender = lender;
    return draft;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Origin origin() {
    return origin;
  }

  @Override
  public CreationPolicy policy() {
    return policy;
  }

  @Override
  public Optional<String> scope() {
    return scope.isEmpty() ? Optional.empty() : Optional.of(scope);
  }

  @Override
  public List<ExportDefinition> exports() {
    List<ExportDefinition> all = new ArrayList<>(offers);
    for (Part member : members) {
      all.addAll(member.offers);
    }
    return Collections.unmodifiableList(all);
  }

  @Override
  public List<ImportDefinition> imports() {
    List<ImportDefinition> all = new ArrayList<>();
    for (PartImport need : needs) {
      if (need.source == PartImport.Source.EXPORTS) {
        all.add(need);
      }
    }
    for (Part member : members) {
      all.addAll(member.imports());
    }
    return Collections.unmodifiableList(all);
  }

  /** Cheaper than an identity hash in a cold JVM. */
  @Override
  public int hashCode() {
    return sequence;
  }

  @Override
  public String toString() {
    return name + " (" + origin + ")";
  }

  /** A part in the making. */
  public static final class Draft {
    public Kind kind;
    public String name;
    public TypeRef type;
    public Origin origin;
    public @Nullable Object identity;
    public @Nullable ClassLoader loader;
    public CreationPolicy policy = CreationPolicy.ANY;
    public String scope = "";
    public final List<PartExport> offers = new ArrayList<>();
    public final List<PartImport> needs = new ArrayList<>();
    public @Nullable Injection creator;
    public final List<Injection> injections = new ArrayList<>();
    public final List<Member> onSatisfied = new ArrayList<>();
    public final List<Member> postConstruct = new ArrayList<>();
    public final List<Member> preDestroy = new ArrayList<>();
    public final List<Part> members = new ArrayList<>();
    public final List<Fault> faults = new ArrayList<>();
    public final List<String> warnings = new ArrayList<>(0);
    public List<String> supertypes = List.of();
    public Map<String, List<TypeRef>> variables = Map.of();
    public int javaRelease;
    public boolean batch;
    public boolean eager;
    public boolean exclusive;
    public @Nullable Maker maker;
    public @Nullable Lender<Object> lender;

    public Draft(Kind kind, String name, TypeRef type, Origin origin) {
      this.kind = kind;
      this.name = name;
      this.type = type;
      this.origin = origin;
      this.loader = type.loader;
    }

    /** Starts a part whose value comes from a maker and is exported under one contract. */
    public static Draft made(Kind kind, PartExport offer, Origin origin, @Nullable Maker maker) {
      Draft draft = new Draft(kind, offer.contract.toString(), offer.contract.type, origin);
      draft.loader = null;
      draft.offers.add(offer);
      draft.maker = maker;
      return draft;
    }

    public void fault(ProblemCode code, String message) {
      faults.add(new Fault(code, message));
    }

    public void invalid(String message) {
      fault(ProblemCode.INVALID_DECLARATION, message);
    }

    public void warn(String message) {
      if (!warnings.contains(message)) {
        warnings.add(message);
      }
    }

    public Part build() {
      return new Part(this);
    }
  }
}
