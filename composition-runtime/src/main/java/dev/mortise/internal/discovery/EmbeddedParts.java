package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Makes the part of a class that stands for an embedded container, with all that this exports. */
final class EmbeddedParts {
  private static final String EMBEDS = "definition.Embeds";

  private final Interpreter interpreter;
  private final Descriptions descriptions;
  private final Part.Draft container;
  private final AnnotationData embeds;
  private final String prefix;

  private EmbeddedParts(Interpreter interpreter, Part annotated, AnnotationData embeds) {
    this.interpreter = interpreter;
    this.descriptions = interpreter.descriptions;
    this.embeds = embeds;
    this.container =
        new Part.Draft(Part.Kind.EMBEDDED, annotated.name, annotated.type, annotated.origin);
    this.prefix = annotated.name.substring(0, annotated.name.lastIndexOf('.') + 1);
    container.identity = annotated.identity;
    container.javaRelease = annotated.javaRelease;
    container.policy = CreationPolicy.SHARED;
    container.eager = true;
  }

  static void regroup(Interpreter interpreter, List<Part> parts, List<TypeRef> others) {
    List<Part> outermostFirst = new ArrayList<>(parts);
    outermostFirst.sort(
        Comparator.comparingInt((Part part) -> part.name.lastIndexOf('.'))
            .thenComparing(part -> part.name));
    for (Part part : outermostFirst) {
      ClassDescription type =
          parts.contains(part) ? interpreter.descriptions.begin(part.type) : null;
      AnnotationData embeds =
          type == null ? null : interpreter.descriptions.annotationsOf(type).first(EMBEDS);
      if (embeds != null) {
        EmbeddedParts embedded = new EmbeddedParts(interpreter, part, embeds);
        others.removeIf(other -> other.name.startsWith(embedded.prefix));
        embedded.takeFrom(parts);
      }
    }
  }

  private void takeFrom(List<Part> parts) {
    try {
      readConstructor();
      parts.removeIf(this::take);
    } catch (RuntimeException | LinkageError e) {
      parts.removeIf(part -> part.name.equals(container.name));
      Interpreter.unreadable(container, e);
    }
    if (prefix.isEmpty()) {
      container.invalid(
          container.name
              + " is in no package, so its container would take every class; move it into one.");
    }
    container.members.replaceAll(this::asMember);
    parts.add(container.build());
  }

  private void readConstructor() {
    TypeRef type = TypeRef.named(embeds.className("value"), container.loader);
    ClassDescription description = new ReflectedClass(type.load());
    MemberDescription constructor = Constructors.choose(description, container, descriptions, true);
    if (constructor != null) {
      container.creator =
          new ImportReader(container, descriptions).parameters(constructor, Map.of(), true);
    }
    container.offers.add(
        new PartExport(new ContractKey(type, container.name), 0, MetadataMap.EMPTY));
  }

  /** Reads a class again, now without what only building it needs, if the container manages it. */
  private boolean take(Part part) {
    ClassDescription type = part.name.startsWith(prefix) ? descriptions.begin(part.type) : null;
    Annotations annotations = type == null ? null : descriptions.annotationsOf(type);
    if (type == null
        || annotations == null
        || !(annotations.has(EMBEDS) || annotations.hasAnyOf(embeds.texts("managed")))) {
      return false;
    }
    Part.Draft managed = new Part.Draft(Part.Kind.MANAGED, part.name, part.type, part.origin);
    Hierarchy hierarchy = interpreter.hierarchy(type, part.type, managed);
    ExportReader exports = new ExportReader(managed, annotations, descriptions);
    exports.lifetime();
    exports.exports(Hierarchy.selfType(type), hierarchy);
    exports.inheritedExports(hierarchy);
    exports.interceptors(hierarchy);
    MemberExports members = new MemberExports(managed, descriptions);
    members.managed = embeds.texts("managed");
    members.read(type);

    if (annotations.has(EMBEDS) && !part.name.equals(container.name)) {
      container.invalid(
          part.shortName() + " stands for a container too, within this one's package; keep one.");
    }
    if (annotations.has("Decorates")
        || annotations.has("ScopePerCall")
        || !type.variables().isEmpty()) {
      managed.invalid(
          part.shortName()
              + " is built by its own container, so it cannot decorate, have a scope per call or be generic.");
    }
    container.exclusive |=
        managed.exclusive || managed.members.stream().anyMatch(member -> member.exclusive);
    container.members.addAll(managed.members);
    managed.members.clear();
    if (managed.offers.isEmpty()) {
      container.faults.addAll(managed.faults);
    } else {
      managed.needs.add(
          new PartImport.Draft("its container", new ContractKey(container.type, "")).build());
      managed.creator =
          new Injection(
              new Member(
                  Member.Kind.CONSTRUCTOR,
                  part.type,
                  "<init>",
                  TypeRef.of(void.class),
                  List.of(),
                  false),
              1,
              0);
      container.members.add(managed.build());
    }
    return true;
  }

  private Part asMember(Part part) {
    Part.Draft member = part.toDraft();
    member.exclusive = container.exclusive;
    PartImport.Draft need = member.needs.get(0).toDraft();
    need.source = PartImport.Source.DECLARER;
    need.contract = new ContractKey(container.type, "");
    need.prerequisite = true;
    if (part.kind == Part.Kind.MANAGED) {
      need.wrapper = PartImport.Wrapper.NONE;
      if (part.policy == CreationPolicy.NON_SHARED || !part.scope.isEmpty()) {
        member.warn("Its lifetime has no effect, as its own container builds it; it is shared.");
      }
      member.policy = CreationPolicy.SHARED;
      member.scope = "";
    }
    member.needs.set(0, need.build());
    return member.build();
  }
}
