package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.ProblemCode;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor of a part. It never guesses. */
final class Constructors {
  private Constructors() {}

  /**
   * Returns the marked constructor, else the only one; or records a fault and returns null.
   *
   * @param discovered false for a registered class; if true, of several unmarked ones that without
   *     parameters is taken
   */
  static @Nullable MemberDescription choose(
      ClassDescription type, Part.Draft part, Descriptions descriptions, boolean discovered) {
    if (!isConstructible(type, part, discovered)) {
      return null;
    }
    Member instance = type.instanceField();
    if (instance != null) {
      return new MemberDescription(
          instance, Modifier.STATIC, instance.type(), List.of(), List.of());
    }
    List<MemberDescription> all = new ArrayList<>();
    List<MemberDescription> older = new ArrayList<>(0);
    MemberDescription primary = null;
    List<MemberDescription> marked = new ArrayList<>();
    List<MemberDescription> withImports = new ArrayList<>();
    MemberDescription plain = null;
    for (MemberDescription constructor : type.members(Member.Kind.CONSTRUCTOR)) {
      if (constructor.is(MemberDescription.SYNTHETIC)) {
        continue;
      }
      all.add(constructor);
      Annotations annotations = new Annotations(constructor.annotations(), descriptions);
      if (annotations.has("ImportingConstructor") || annotations.hasJakarta("Inject")) {
        marked.add(constructor);
      } else if (Wiring.hasImportingParameter(constructor, descriptions)) {
        withImports.add(constructor);
      } else if (constructor.parameters().isEmpty()
          || (plain == null && needsNothing(constructor))) {
        plain = constructor;
      }
      if (annotations.hasJavax("Inject")) {
        older.add(constructor);
      }
      primary = constructor.is(MemberDescription.PRIMARY) ? constructor : primary;
    }
    marked = marked.isEmpty() && older.size() == 1 ? older : marked;
    plain = plain != null ? plain : primary;
    List<MemberDescription> candidates =
        !marked.isEmpty()
            ? marked
            : !withImports.isEmpty()
                ? withImports
                : plain != null && discovered ? List.of(plain) : all;
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    Set<String> sites = new TreeSet<>();
    for (MemberDescription candidate : candidates) {
      sites.add(candidate.site());
    }
    String remedy =
        !marked.isEmpty()
            ? "only one may be marked."
            : discovered
                ? "mark one with @ImportingConstructor."
                : "choose one in the registration, or mark it with @Inject.";
    part.fault(
        ProblemCode.NO_CONSTRUCTOR,
        type.type().simpleName()
            + " has "
            + candidates.size()
            + " constructors to choose from, "
            + String.join(" and ", sites)
            + "; "
            + remedy);
    return null;
  }

  /**
   * Returns whether only {@code javax.inject} prefers a constructor to the one without parameters.
   */
  static boolean standsBesideAPlainOne(
      MemberDescription chosen, ClassDescription type, Descriptions descriptions) {
    if (chosen.annotations().isEmpty()) {
      return false;
    }
    Annotations marks = new Annotations(chosen.annotations(), descriptions);
    return marks.hasJavax("Inject")
        && !marks.hasJakarta("Inject")
        && !marks.has("ImportingConstructor")
        && !Wiring.hasImportingParameter(chosen, descriptions)
        && type.members(Member.Kind.CONSTRUCTOR).stream()
            .anyMatch(other -> other.parameters().isEmpty());
  }

  private static boolean needsNothing(MemberDescription constructor) {
    for (ParameterDescription parameter : constructor.parameters()) {
      if (parameter.absence() != PartImport.Absence.DEFAULT) {
        return false;
      }
    }
    return true;
  }

  static boolean isConstructible(ClassDescription type, Part.Draft part, boolean discovered) {
    String name = type.type().simpleName();
    TypeRef superclass = type.superclass();
    if (Modifier.isAbstract(type.modifiers())) {
      part.fault(
          ProblemCode.NO_CONSTRUCTOR,
          name
              + (discovered
                  ? " is abstract; export a concrete class, or use @InheritedExport to export every subtype."
                  : " is abstract; register a concrete class for it."));
    } else if (type.isInner()) {
      part.fault(ProblemCode.NO_CONSTRUCTOR, name + " is an inner class; make it static.");
    } else if (superclass != null && superclass.is("java.lang.Enum")) {
      part.fault(ProblemCode.NO_CONSTRUCTOR, name + " is an enum; put @Export on its constants.");
    } else {
      return true;
    }
    return false;
  }
}
