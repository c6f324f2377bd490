package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Warns of each annotation that has no effect where it stands. */
final class AnnotationAudit {
  private static final int ALL = -1;
  private static final int WIRING =
      Effects.OF_IMPORT | Effects.INJECT | Effects.CALLBACK | Effects.CONSTRUCTOR;

  private final Part.Draft part;
  private final Descriptions descriptions;
  private final Candidates candidates;

  /**
   * Whether the class may be another container's, so that only Mortise's annotations are judged.
   */
  private final boolean lenient;

  /** Says where a member lies, if that is in a supertype. */
  private String owner = "";

  AnnotationAudit(
      Part.Draft part, Descriptions descriptions, Candidates candidates, boolean lenient) {
    this.part = part;
    this.descriptions = descriptions;
    this.candidates = candidates;
    this.lenient = lenient;
  }

  /**
   * Judges a part and its supertypes.
   *
   * @param constructor null if no instance is built, or if the class has no constructor to use
   */
  void ofPart(ClassDescription type, Hierarchy hierarchy, @Nullable MemberDescription constructor) {
    int allowed =
        Effects.EXPORT
            | Effects.INHERITED_EXPORT
            | Effects.WRAPPER
            | Effects.LIFETIME
            | Effects.LIFECYCLE;
    List<String> names = new ArrayList<>(1);
    for (PartExport offer : part.offers) {
      if (offer.role == PartExport.Role.EXPORT) {
        allowed |= Effects.METADATA | Effects.PER_CALL;
        names.add(offer.contract.name);
      }
    }
    check(type.annotations(), null, -1, allowed, names, null);
    String unbuilt =
        constructor != null || !part.faults.isEmpty()
            ? null
            : "all that the class exports is static, so it is never built.";
    members(type, ALL & ~(unbuilt == null ? 0 : WIRING), unbuilt);
    if (constructor != null || unbuilt != null) {
      constructors(type, constructor, unbuilt);
    }
    for (Hierarchy.Level level : hierarchy.all.values()) {
      if (!level.type().name.equals(part.type.name) && !Descriptions.isInert(level.type().name)) {
        owner = level.type().raw().simpleName();
        ofSupertype(level.description(), hierarchy);
      }
    }
  }

  /** Judges a class that is no part, and that no part of its catalog extends. */
  void ofOther(ClassDescription type) {
    Annotations annotations = descriptions.annotationsOf(type);
    if (Candidates.isAnnotation(type)) {
      ofAnnotation(type);
    } else if (Modifier.isAbstract(type.modifiers())) {
      ofSupertype(type, null);
      constructors(
          type, null, "the class is abstract; mark the constructor of the part that extends it.");
    } else if (!annotations.has("NotDiscoverable")) {
      String why =
          "the class is no part. Add @Export; or @NotDiscoverable, if it is wired in another way.";
      // A host may register such a class, or have its imports satisfied.
      int allowed = lenient ? WIRING | Effects.LIFETIME : 0;
      check(type.annotations(), null, -1, allowed, null, why);
      members(type, allowed, why);
      if (!lenient) {
        constructors(type, null, why);
        ofHeir(type);
      }
    }
  }

  private void ofAnnotation(ClassDescription type) {
    boolean retained = false;
    boolean isScope = false;
    for (AnnotationData annotation : type.annotations()) {
      retained |=
          annotation.type().is("java.lang.annotation.Retention")
              && annotation.text("value").equals("RUNTIME");
      isScope |= !lenient && annotation.type().name.endsWith(".inject.Scope");
    }
    if (!retained
        && (isScope
            || (Effects.of(type.annotations(), descriptions) & ~(lenient ? Effects.NAME : 0))
                != 0)) {
      part.warn(
          "@"
              + type.type().simpleName()
              + " has no effect wherever it is put; give it @Retention(RetentionPolicy.RUNTIME).");
    }
    members(type, 0, "the members of an annotation only hold values.");
  }

  /** Says why a class does not have the export of a supertype. */
  private void ofHeir(ClassDescription type) {
    if (type.type().name.matches(".*\\$\\d.*")) {
      return;
    }
    if (candidates.passesExportOn(type.type())) {
      part.warn(
          "@InheritedExport has no effect on "
              + (type.isInner()
                  ? "an inner class; make it static"
                  : "an enum; put @Export on its constants")
              + ", or mark it @NotDiscoverable.");
    }
    for (Hierarchy.Level level : new Hierarchy(type.type(), descriptions).all.values()) {
      if (!Descriptions.isInert(level.type().name)
          && Modifier.isAbstract(level.description().modifiers())
          && descriptions.annotationsOf(level.description()).has("Export")) {
        part.warn(
            "@Export on "
                + level.type().raw().simpleName()
                + " has no effect on its subtypes; put it on this class, or use @InheritedExport.");
      }
    }
  }

  private void ofSupertype(ClassDescription type, @Nullable Hierarchy ofPart) {
    if (!Modifier.isAbstract(type.modifiers())) {
      Annotations own = descriptions.annotationsOf(type);
      boolean shortLived = own.has("NonShared") || own.has("Scoped");
      check(
          type.annotations(),
          null,
          -1,
          shortLived && hasNoLifetime() ? ~Effects.LIFETIME : ALL,
          null,
          "a subtype does not inherit a lifetime, and so is shared. Put it on the part.");
      members(type, ALL, null);
      return;
    }
    Annotations annotations = descriptions.annotationsOf(type);
    boolean isInterface = Modifier.isInterface(type.modifiers());
    if (!type.annotations().isEmpty() && !Candidates.exportsItself(annotations)) {
      int allowed = Effects.INHERITED_EXPORT;
      allowed |=
          candidates.hasExportingMember(type)
              ? Effects.LIFETIME | Effects.LIFECYCLE | Effects.HIDDEN
              : 0;
      boolean inherits =
          candidates.passesExportOn(isInterface || ofPart == null ? type.type() : part.type);
      allowed |= inherits || (ofPart == null && !isInterface) ? Effects.METADATA : 0;
      // A part that says it again needs no warning.
      allowed |=
          ofPart == null
              ? 0
              : Effects.of(
                      ofPart.classes.get(ofPart.classes.size() - 1).description().annotations(),
                      descriptions)
                  & ~Effects.METADATA;
      check(
          type.annotations(),
          null,
          -1,
          allowed,
          null,
          "a subtype inherits only imports, and an @InheritedExport with its metadata. Put it on the part.");
    }
    for (MemberDescription member : Wiring.inOrder(type)) {
      int inherited = (member.isStatic() ? ~WIRING : 0) | (isInterface ? 0 : WIRING);
      String why =
          isInterface
              ? "an interface passes on no annotations of its members. Put it on a member of the class."
              : "exports are not inherited. Override the member in the part, and put it there.";
      if (ofPart == null || !isDeclaredAgain(member, type, ofPart)) {
        member(member, inherited, why);
      }
    }
  }

  private boolean isDeclaredAgain(
      MemberDescription member, ClassDescription type, Hierarchy hierarchy) {
    for (int i = hierarchy.classes.size() - 1;
        i >= 0 && !hierarchy.classes.get(i).type().name.equals(type.type().name);
        i--) {
      for (MemberDescription other : hierarchy.classes.get(i).description().annotatedMembers()) {
        if (other.name().equals(member.name())
            && other.kind() == member.kind()
            && (Effects.of(member.annotations(), descriptions)
                    & ~Effects.of(other.annotations(), descriptions))
                == 0) {
          return true;
        }
      }
    }
    return false;
  }

  private void members(ClassDescription type, int possible, @Nullable String whyNot) {
    for (MemberDescription member : type.annotatedMembers()) {
      if (!member.is(MemberDescription.SYNTHETIC)) {
        member(member, possible, whyNot);
      }
    }
    for (String warning : type.warnings()) {
      part.warn(warning);
    }
  }

  /**
   * Judges a field or method.
   *
   * @param possible what its class lets it do
   * @param whyNot why its class does not let it do the rest
   */
  private void member(MemberDescription member, int possible, @Nullable String whyNot) {
    Annotations annotations = new Annotations(member.annotations(), descriptions);
    boolean imports =
        Wiring.isSetter(member, annotations, descriptions)
            || Wiring.isInjected(member, annotations);
    int allowed = Effects.CALLBACK | Effects.LIFECYCLE;
    List<String> names = new ArrayList<>(0);
    if (MemberExports.exports(annotations)) {
      allowed |= Effects.OF_EXPORT;
      for (String kind : List.of("Export", "ExportFunction")) {
        for (AnnotationData export : annotations.all(kind)) {
          names.addAll(
              export.text("name").isEmpty() ? annotations.names() : List.of(export.text("name")));
        }
      }
    }
    if (imports) {
      boolean single = member.kind() == Member.Kind.FIELD || member.parameters().size() == 1;
      allowed |= Effects.IMPORT | Effects.INJECT | (single ? Effects.OF_IMPORT : 0);
    }
    int mayCount = possible | (names.isEmpty() ? 0 : Effects.NAME);
    boolean limited = (Effects.of(member.annotations(), descriptions) & ~mayCount) != 0;
    check(
        member.annotations(),
        member,
        -1,
        allowed & possible,
        (possible & Effects.EXPORT) != 0 ? names : null,
        limited ? whyNot : null);
    boolean filled =
        imports
            ? (possible & Effects.IMPORT) != 0
            : annotations.has("Export") && (possible & Effects.EXPORT) != 0;
    parameters(
        member,
        filled,
        imports || limited
            ? whyNot
            : "Mortise does not fill this parameter. Only a constructor, a setter with @Import and a method with @Export have imports.");
  }

  private void constructors(
      ClassDescription type, @Nullable MemberDescription chosen, @Nullable String whyNone) {
    for (MemberDescription constructor : type.members(Member.Kind.CONSTRUCTOR)) {
      boolean used =
          chosen != null && constructor.erased().parameters().equals(chosen.erased().parameters());

      if (!constructor.is(MemberDescription.SYNTHETIC)) {
        String why =
            used
                ? null
                : chosen == null ? whyNone : "another constructor is used, " + chosen.site() + ".";
        check(
            constructor.annotations(),
            constructor,
            -1,
            used ? Effects.CONSTRUCTOR | Effects.INJECT : 0,
            null,
            why);
        parameters(constructor, used, why);
      }
    }
  }

  private void parameters(MemberDescription member, boolean areImports, @Nullable String whyNot) {
    for (int i = 0; i < member.parameters().size(); i++) {
      check(
          member.parameters().get(i).annotations(),
          member,
          i,
          areImports ? Effects.OF_IMPORT : 0,
          null,
          areImports ? null : whyNot);
    }
  }

  /**
   * Judges the annotations of a class, a member or a parameter.
   *
   * @param exported the names under which the element is exported
   * @param why the reason, unless it is the usual one for the annotation
   */
  private void check(
      List<AnnotationData> annotations,
      @Nullable MemberDescription member,
      int parameter,
      int allowed,
      @Nullable List<String> exported,
      @Nullable String why) {
    for (int i = 0; i < annotations.size(); i++) {
      AnnotationData annotation = annotations.get(i);
      int effects = Effects.of(annotation, descriptions);
      if ((effects & allowed & ~Effects.NAME) != 0
          || annotation.type().name.startsWith("java.")
          || annotation.type().name.startsWith("kotlin.")) {
        continue;
      }
      Annotations spelled = new Annotations(List.of(annotation), descriptions);
      String reason =
          effects == 0
              ? lookAlike(annotation, member)
              : reasonFor(spelled, effects, allowed, exported, why);
      if (reason != null && !(lenient && isOfOtherContainers(spelled))) {
        TypeRef shown = spelled.all().get(0).type();
        part.warn(
            "@"
                + (effects == 0 ? shown.name : shown.simpleName())
                + " on "
                + site(member, parameter)
                + (effects == 0 ? LookAlikes.NO_EFFECT : " has no effect: ")
                + reason);
      }
    }
  }

  private @Nullable String lookAlike(
      AnnotationData annotation, @Nullable MemberDescription member) {
    // What a supertype is to other containers is not the part's concern, but for its scope.
    String remedy = LookAlikes.remedyFor(annotation, descriptions);
    return remedy == null
            || member != null
            || owner.isEmpty()
            || (LookAlikes.isOfScope(remedy) && hasNoLifetime())
        ? remedy
        : null;
  }

  private boolean hasNoLifetime() {
    return part.policy == CreationPolicy.ANY && part.scope.isEmpty();
  }

  private static boolean isOfOtherContainers(Annotations spelled) {
    return spelled.all().stream().noneMatch(each -> Descriptions.isApi(each.type().name));
  }

  private static @Nullable String reasonFor(
      Annotations spelled,
      int effects,
      int allowed,
      @Nullable List<String> exported,
      @Nullable String why) {
    if ((effects & Effects.NAME) != 0) {
      List<String> names = spelled.names();
      if (names.isEmpty() && !spelled.springNames().isEmpty()) {
        return (allowed & Effects.NAME) != 0
            ? null
            : "Spring's qualifiers count only on an import. To name an export, use @Export(name = ...).";
      }
      if (!names.isEmpty()
          && ((allowed & Effects.NAME) != 0 || (exported != null && exported.containsAll(names)))) {
        return null;
      }
      if (why == null) {
        return names.isEmpty()
            ? "it gives no name."
            : "a name or qualifier counts only on one import, or on an export that has no other name.";
      }
    }
    return why != null ? why : usualReason(effects);
  }

  private static String usualReason(int effects) {
    if ((effects & Effects.INJECT) != 0) {
      return "static members and final fields are not injected.";
    }
    if ((effects & Effects.OPENS_SCOPE) != 0) {
      return "it belongs on the one import that is an ExportFactory.";
    }
    if ((effects & (Effects.INHERITED_EXPORT | Effects.WRAPPER | Effects.HIDDEN)) != 0) {
      return "it belongs on a class.";
    }
    return (effects & Effects.EXPORT) != 0
        ? "only a class, a field or a method can export."
        : (effects & Effects.PER_CALL) != 0
            ? "it belongs on a class with @Export."
            : "it describes an export; put it beside @Export.";
  }

  private String site(@Nullable MemberDescription member, int parameter) {
    if (member == null) {
      return owner.isEmpty() ? part.type.raw().simpleName() : owner;
    }
    String site =
        parameter < 0
            ? member.site()
            : (member.parameters().size() == 1 ? "the parameter of " : "") + member.site(parameter);
    return owner.isEmpty() ? site : site + " of " + owner;
  }
}
