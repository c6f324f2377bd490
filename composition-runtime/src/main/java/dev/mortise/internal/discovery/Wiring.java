package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Finds the fields and setters that a part imports through, and its callbacks (rule 18). */
final class Wiring {
  /** The order in which reflection lists members is unspecified, so both readers get this one. */
  static final Comparator<MemberDescription> FIELDS_THEN_METHODS =
      new Comparator<>() {
        @Override
        public int compare(MemberDescription a, MemberDescription b) {
          return a.kind() != b.kind()
              ? b.kind().compareTo(a.kind())
              : a.signature().compareTo(b.signature());
        }
      };

  private final Hierarchy hierarchy;
  private final Part.Draft part;
  private final Descriptions descriptions;
  private final ImportReader imports;

  /** False where another DI container sees to {@code @Inject} and the life-cycle callbacks. */
  private final boolean withJakarta;

  Wiring(Hierarchy hierarchy, Part.Draft part, Descriptions descriptions, boolean withJakarta) {
    this.withJakarta = withJakarta;
    this.hierarchy = hierarchy;
    this.part = part;
    this.descriptions = descriptions;
    this.imports = new ImportReader(part, descriptions);
  }

  /** Reads the members of every class of the hierarchy, superclasses first. */
  void read() {
    for (int i = 0; i < hierarchy.classes.size(); i++) {
      Hierarchy.Level level = hierarchy.classes.get(i);
      if (Descriptions.isInert(level.type().name)) {
        continue;
      }
      for (MemberDescription member : inOrder(level.description())) {
        Annotations annotations = new Annotations(member.annotations(), descriptions);
        readImports(member, annotations, i);
        readCallback(
            member,
            annotations.has("OnImportsSatisfied"),
            "OnImportsSatisfied",
            i,
            part.onSatisfied);
        readCallback(
            member,
            withJakarta && annotations.hasAnyNamed("PostConstruct"),
            "PostConstruct",
            i,
            part.postConstruct);
        readCallback(
            member,
            withJakarta && annotations.hasAnyNamed("PreDestroy"),
            "PreDestroy",
            i,
            part.preDestroy);
      }
    }
  }

  static List<MemberDescription> inOrder(ClassDescription type) {
    List<MemberDescription> members = new ArrayList<>();
    for (MemberDescription member : type.annotatedMembers()) {
      if (!member.is(MemberDescription.SYNTHETIC)) {
        members.add(member);
      }
    }
    members.sort(FIELDS_THEN_METHODS);
    return members;
  }

  static boolean hasImportingParameter(MemberDescription member, Descriptions descriptions) {
    for (ParameterDescription parameter : member.parameters()) {
      if (new Annotations(parameter.annotations(), descriptions).imports()) {
        return true;
      }
    }
    return false;
  }

  static boolean isSetter(
      MemberDescription member, Annotations annotations, Descriptions descriptions) {
    return annotations.imports()
        || (!annotations.has("Export")
            && !annotations.has("ExportFunction")
            && hasImportingParameter(member, descriptions));
  }

  /** Static injection is optional in jakarta.inject, and Mortise does not do it. */
  static boolean isInjected(MemberDescription member, Annotations annotations) {
    return annotations.hasInject()
        && !member.isStatic()
        && (annotations.hasJakarta("Inject")
            || member.kind() != Member.Kind.FIELD
            || !member.is(Modifier.FINAL));
  }

  private void readImports(MemberDescription member, Annotations annotations, int depth) {
    boolean isImport = isSetter(member, annotations, descriptions);
    if (!isImport && !(withJakarta && isInjected(member, annotations))) {
      return;
    }
    Map<String, TypeRef> values = hierarchy.classes.get(depth).values();
    int first = part.needs.size();
    if (member.isStatic()) {
      part.invalid(member.site() + " is static, so it cannot be an import.");
    } else if (member.kind() == Member.Kind.FIELD) {
      if (Modifier.isFinal(member.modifiers())) {
        part.invalid(
            member.site() + " is final, so it cannot be set; import through the constructor.");
      }
      part.injections.add(imports.field(member, annotations, values));
    } else if (annotations.imports() && member.parameters().size() != 1) {
      part.invalid(
          member.site()
              + " is an import, so it must take exactly one parameter; or annotate each parameter.");
    } else if (survivesOverrides(member, depth, isImport)) {
      part.injections.add(imports.parameters(member, values, false));
    }
    if (!isImport && !annotations.hasJakarta("Inject")) {
      ImportReader.passOverIfUnmatched(part, first);
    }
  }

  /**
   * An import is inherited unless an override declares its own; any override ends an
   * {@code @Inject}.
   */
  private boolean survivesOverrides(MemberDescription method, int depth, boolean isImport) {
    for (MemberDescription override : overrides(method, depth)) {
      Annotations annotations = new Annotations(override.annotations(), descriptions);
      if (!isImport || annotations.hasInject() || isSetter(override, annotations, descriptions)) {
        return false;
      }
    }
    return true;
  }

  private void readCallback(
      MemberDescription method,
      boolean marked,
      String annotation,
      int depth,
      List<Member> callbacks) {
    if (!marked || method.kind() != Member.Kind.METHOD) {
      return;
    }
    if (!method.parameters().isEmpty() || method.isStatic()) {
      part.invalid(
          method.site()
              + " has @"
              + annotation
              + ", so it must be an instance method without parameters.");
      return;
    }
    // The call is virtual, so an override that is marked again must not be called twice.
    for (MemberDescription override : overrides(method, depth)) {
      if (new Annotations(override.annotations(), descriptions).hasAnyNamed(annotation)) {
        return;
      }
    }
    callbacks.add(method.erased());
  }

  private List<MemberDescription> overrides(MemberDescription method, int depth) {
    List<MemberDescription> overrides = new ArrayList<>(0);
    if (Modifier.isPrivate(method.modifiers())) {
      return overrides;
    }
    boolean packagePrivate =
        !Modifier.isPublic(method.modifiers()) && !Modifier.isProtected(method.modifiers());
    Hierarchy.Level declarer = hierarchy.classes.get(depth);
    for (Hierarchy.Level level : hierarchy.classes.subList(depth + 1, hierarchy.classes.size())) {
      if (packagePrivate
          && !TypeRef.packageOf(level.type().name)
              .equals(TypeRef.packageOf(declarer.type().name))) {
        continue;
      }
      for (MemberDescription candidate : level.description().members(Member.Kind.METHOD)) {
        if (!candidate.is(MemberDescription.BRIDGE)
            && candidate.name().equals(method.name())
            && (candidate.signature().equals(method.signature())
                || parametersAt(level, candidate).equals(parametersAt(declarer, method)))) {
          overrides.add(candidate);
        }
      }
    }
    return overrides;
  }

  private static List<String> parametersAt(Hierarchy.Level level, MemberDescription method) {
    List<String> names = new ArrayList<>();
    for (ParameterDescription parameter : method.parameters()) {
      names.add(parameter.type().substitute(level.values()).name);
    }
    return names;
  }
}
