package dev.mortise.internal.discovery;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A record. The compiler copies a component's annotations to its field and accessor, but to the
 * parameter only if the canonical constructor is not written out.
 */
final class RecordClass extends RewrittenClass {
  RecordClass(ClassDescription compiled, Descriptions descriptions) {
    super(compiled, descriptions);
  }

  @Override
  List<MemberDescription> declaredConstructors() {
    return compiled.members(Member.Kind.CONSTRUCTOR);
  }

  @Override
  List<MemberDescription> rewrite() {
    List<MemberDescription> annotated = compiled.annotatedMembers();
    if (annotated.isEmpty()) {
      return annotated;
    }
    List<String> components = new ArrayList<>();
    List<TypeRef> types = new ArrayList<>();
    Map<String, List<AnnotationData>> ofComponent = new HashMap<>();
    for (MemberDescription field : compiled.members(Member.Kind.FIELD)) {
      if (!field.isStatic()) {
        components.add(field.name());
        types.add(field.erased().type());
        ofComponent.put(field.name(), field.annotations());
      }
    }
    int canonical = constructors().size() - 1;
    while (canonical >= 0 && !constructors().get(canonical).erased().parameters().equals(types)) {
      canonical--;
    }
    List<MemberDescription> members = new ArrayList<>();
    for (MemberDescription member : annotated) {
      int index = components.indexOf(member.name());
      if (!member.parameters().isEmpty()) {
        members.add(member);
      } else if (member.kind() == Member.Kind.FIELD && index >= 0 && canonical >= 0) {
        members.add(passToParameter(member, canonical, index));
      } else {
        members.add(without(member, ofComponent.getOrDefault(member.name(), List.of())));
      }
    }
    return members;
  }

  /** Takes off a component's annotations, and imports, which nothing but a parameter can take. */
  private MemberDescription without(MemberDescription member, List<AnnotationData> copies) {
    List<AnnotationData> kept = new ArrayList<>();
    for (AnnotationData annotation : member.annotations()) {
      if (!copies.contains(annotation)) {
        if (Effects.of(annotation, descriptions) == Effects.IMPORT) {
          warn(
              "@"
                  + annotation.type().simpleName()
                  + " on "
                  + member.site()
                  + " has no effect; put it on a component of the record.");
        } else {
          kept.add(annotation);
        }
      }
    }
    return kept.size() == member.annotations().size() ? member : member.withAnnotations(kept);
  }
}
