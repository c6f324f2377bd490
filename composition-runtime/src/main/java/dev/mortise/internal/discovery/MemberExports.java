package dev.mortise.internal.discovery;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Turns the exporting fields and methods of a class into parts of their own. */
final class MemberExports {
  private final Part.Draft declarer;
  private final Descriptions descriptions;

  /** The annotations of the methods that an embedded container calls. */
  List<String> managed = List.of();

  MemberExports(Part.Draft declarer, Descriptions descriptions) {
    this.declarer = declarer;
    this.descriptions = descriptions;
  }

  static boolean exports(Annotations annotations) {
    return annotations.has("Export") || annotations.has("ExportFunction");
  }

  static boolean hasLifecycle(Annotations annotations) {
    return annotations.has("Eager") || annotations.has("Exclusive");
  }

  /** Adds the members, and returns whether any needs an instance of the class. */
  boolean read(ClassDescription type) {
    boolean needsInstance = false;

    for (MemberDescription member : Wiring.inOrder(type)) {
      Annotations annotations = new Annotations(member.annotations(), descriptions);
      boolean field = member.kind() == Member.Kind.FIELD;
      if (hasLifecycle(annotations) && !exports(annotations)) {
        declarer.invalid(
            member.site()
                + " exports nothing, so @Eager and @Exclusive mean nothing there; add @Export, or move them to the class.");
      }
      if (!exports(annotations)) {
        continue;
      }
      if (annotations.has("Export")) {
        declarer.members.add(value(member, annotations, field));
      }
      AnnotationData function = annotations.first("ExportFunction");
      if (function != null) {
        declarer.members.add(function(member, annotations, function));
      }
      needsInstance |= !member.isStatic();
    }
    return needsInstance;
  }

  private Part value(MemberDescription member, Annotations annotations, boolean field) {
    boolean isManaged = !field && annotations.hasAnyOf(managed);
    Part.Draft part =
        start(
            isManaged ? Part.Kind.MANAGED : field ? Part.Kind.FIELD : Part.Kind.METHOD,
            member,
            annotations);
    part.creator =
        isManaged
            ? new Injection(member.erased(), 1, 0)
            : new ImportReader(part, descriptions).parameters(member, Map.of(), true);
    if (member.type().is("void")) {
      part.invalid(
          member.site()
              + " returns nothing to export; to export the method itself, use @ExportFunction.");
    }
    new ExportReader(part, annotations, descriptions).exports(member.type(), null);
    // For near misses: a result's class is often not the contract that was meant.
    if (member.type().kind == TypeRef.Kind.CLASS
        && member.type().name.contains(".")
        && !Descriptions.isInert(member.type().name)
        && part.offers.size() == 1
        && part.offers.get(0).contract.type.name.equals(member.type().name)) {
      Set<String> supertypes =
          new TreeSet<>(new Hierarchy(member.type(), descriptions).all.keySet());
      supertypes.remove(member.type().name);
      part.supertypes = new ArrayList<>(supertypes);
    }
    return finish(part, member);
  }

  private Part function(MemberDescription method, Annotations annotations, AnnotationData export) {
    Part.Draft part = start(Part.Kind.FUNCTION, method, annotations);
    part.creator = new Injection(method.erased(), part.needs.size(), 0);
    part.type =
        new FunctionTypes(part, descriptions)
            .infer(TypeRef.named(export.className("value"), part.loader), method);
    new ExportReader(part, annotations, descriptions).add(export, part.type);
    return finish(part, method);
  }

  private Part.Draft start(Part.Kind kind, MemberDescription member, Annotations annotations) {
    String name = declarer.name + "." + member.name() + (kind == Part.Kind.FIELD ? "" : "()");
    Part.Draft part = new Part.Draft(kind, name, member.type(), declarer.origin);
    part.loader = declarer.loader;
    if (!new ExportReader(part, annotations, descriptions).lifetime()) {
      part.policy = declarer.policy;
      part.scope = declarer.scope;
    }
    part.exclusive |= declarer.exclusive;
    PartImport.Draft need =
        new PartImport.Draft(member.site(), new ContractKey(declarer.type.raw(), ""));
    need.source = PartImport.Source.DECLARER;
    // A field can be read from a part that is still being wired; a method must not be called on
    // one.
    need.prerequisite = kind == Part.Kind.METHOD;
    // A static member stands and falls with its class, but needs no instance.
    need.wrapper = member.isStatic() ? PartImport.Wrapper.LAZY : PartImport.Wrapper.NONE;
    part.needs.add(need.build());
    return part;
  }

  private static Part finish(Part.Draft part, MemberDescription member) {
    Set<String> variables = new TreeSet<>(part.type.variables());
    for (PartImport need : part.needs) {
      variables.addAll(need.contract.type.variables());
    }
    if (!variables.isEmpty()) {
      part.invalid(
          member.site()
              + " is exported, so its types cannot use the type variables "
              + variables
              + ".");
    }
    Interpreter.validateEager(part);
    return part.build();
  }
}
