package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.TypeRef;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads what a class or member offers, and how long it lives. */
final class ExportReader {
  private final Part.Draft part;
  private final Annotations annotations;
  private final Descriptions descriptions;

  ExportReader(Part.Draft part, Annotations annotations, Descriptions descriptions) {
    this.part = part;
    this.annotations = annotations;
    this.descriptions = descriptions;
  }

  /** Reads the lifetime, and returns whether one is declared. */
  boolean lifetime() {
    boolean shared = annotations.has("Shared") || annotations.hasJakarta("Singleton");
    boolean nonShared = annotations.has("NonShared");
    AnnotationData scoped = annotations.first("Scoped");
    if (annotations.hasJavax("Singleton") && (nonShared || scoped != null)) {
      part.warn("@javax.inject.Singleton has no effect beside another lifetime; keep one.");
    } else {
      shared |= annotations.hasJavax("Singleton");
    }
    if (nonShared ? shared || scoped != null : shared && scoped != null) {
      part.invalid(
          part.type.simpleName()
              + " has more than one of @Shared, @NonShared and @Scoped; keep one.");
    }
    if (scoped != null) {
      part.scope = scoped.text("value");
      for (AnnotationData other : annotations.all("Scoped")) {
        if (!other.text("value").equals(part.scope)) {
          part.warn(
              "@Scoped(\""
                  + other.text("value")
                  + "\") has no effect beside @Scoped(\""
                  + part.scope
                  + "\"); keep one.");
        }
      }
      if (part.scope.isBlank()) {
        part.invalid("@Scoped needs the name of a scope.");
      }
    }
    part.policy =
        shared ? CreationPolicy.SHARED : nonShared ? CreationPolicy.NON_SHARED : CreationPolicy.ANY;
    part.eager = annotations.has("Eager");
    part.exclusive = annotations.has("Exclusive");
    return shared || nonShared || scoped != null;
  }

  /** Reads each {@code @Export}, whose contract must be the type or one of its supertypes. */
  void exports(TypeRef type, @Nullable Hierarchy known) {
    for (AnnotationData export : annotations.all("Export")) {
      String contract = export.className("value");
      TypeRef boxed = type.boxed();
      boolean own =
          contract.isEmpty()
              || contract.equals(type.name)
              || contract.equals(boxed.name)
              || boxed.equals(TypeRef.named(contract, null).boxed());
      add(
          export,
          own
              ? type
              : supertype(
                  known != null ? known : new Hierarchy(boxed, descriptions), contract, "@Export"));
    }
  }

  /** Reads the exports of the supertypes, each contract once (rule 18). */
  void inheritedExports(Hierarchy hierarchy) {
    boolean any = false;
    for (Hierarchy.Level level : hierarchy.all.values()) {
      any = any || !inheritable(level).isEmpty();
    }
    List<Hierarchy.Level> levels = any ? hierarchy.generalFirst() : List.of();
    for (int i = levels.size() - 1; i >= 0; i--) {
      for (AnnotationData export : inheritable(levels.get(i))) {
        ContractKey contract = contractOf(export, inheritedType(export, levels.get(i), hierarchy));
        MetadataMap metadata = inheritedMetadata(levels.subList(i, levels.size()));
        int known = indexOf(contract);
        // The nearest declaration gives the priority, and the farthest the metadata to start from.
        if (known < 0) {
          part.offers.add(new PartExport(contract, export.number("priority"), metadata));
        } else {
          PartExport nearer = part.offers.get(known);
          part.offers.set(known, new PartExport(nearer.contract, nearer.priority, metadata));
        }
      }
    }
  }

  private List<AnnotationData> inheritable(Hierarchy.Level level) {
    return Descriptions.isInert(level.type().name)
        ? List.of()
        : descriptions.annotationsOf(level.description()).all("InheritedExport");
  }

  private TypeRef inheritedType(
      AnnotationData export, Hierarchy.Level declarer, Hierarchy hierarchy) {
    String contract = export.className("value");
    return contract.isEmpty()
        ? declarer.type()
        : supertype(hierarchy, contract, "@InheritedExport");
  }

  /** Lays the metadata of the later classes, and of the declarer's subinterfaces, over its own. */
  private MetadataMap inheritedMetadata(List<Hierarchy.Level> fromDeclarer) {
    DeclaredMetadata metadata = new DeclaredMetadata(descriptions);
    Set<String> heirs = new HashSet<>();
    for (Hierarchy.Level level : fromDeclarer) {
      boolean inherits = heirs.isEmpty() || !Modifier.isInterface(level.description().modifiers());
      for (TypeRef parent : level.description().interfaces()) {
        inherits |= heirs.contains(parent.name);
      }
      if (inherits && !Descriptions.isInert(level.type().name)) {
        heirs.add(level.type().name);
        metadata.overlay(descriptions.annotationsOf(level.description()));
      }
    }
    return metadata.build(part.loader);
  }

  void interceptors(Hierarchy hierarchy) {
    for (AnnotationData rule : annotations.all("Intercepts")) {
      supertype(hierarchy, "dev.mortise.Interceptor", "@Intercepts");
      String method = rule.values().containsKey("method") ? rule.text("method") : "*";
      part.offers.add(
          new CallRule(
                  rule.className("value"),
                  method,
                  rule.className("annotatedWith"),
                  rule.texts("where"),
                  rule.text("required").equals("true"))
              .toExport(rule.number("order")));
    }
  }

  void decorator(Hierarchy hierarchy) {
    AnnotationData decorates = annotations.first("Decorates");
    if (decorates != null) {
      TypeRef type = supertype(hierarchy, decorates.className("value"), "@Decorates");
      PartVariants.decorate(
          part, new ContractKey(type, decorates.text("name")), decorates.number("order"));
    }
  }

  /** Adds an offer, unless its contract is offered already. */
  void add(AnnotationData export, TypeRef type) {
    ContractKey contract = contractOf(export, type);
    int known = indexOf(contract);
    if (known < 0) {
      part.offers.add(
          new PartExport(
              contract,
              export.number("priority"),
              annotations.hasMetadata()
                  ? new DeclaredMetadata(descriptions).overlay(annotations).build(part.loader)
                  : MetadataMap.EMPTY));
    } else if (part.offers.get(known).priority != export.number("priority")) {
      part.warn(
          "It exports "
              + contract.simpleName()
              + " twice, so the priority "
              + export.number("priority")
              + " has no effect; keep one @Export.");
    }
    if (isWrapper(type)) {
      part.warn(
          "No import can receive its export of "
              + type.simpleName()
              + ", as an import of that type asks for what is inside. Export that; only a query finds this one.");
    }
  }

  private static boolean isWrapper(TypeRef type) {
    return !type.arguments.isEmpty() && ImportShapes.isWrapper(type);
  }

  private int indexOf(ContractKey contract) {
    for (int i = 0; i < part.offers.size(); i++) {
      if (part.offers.get(i).contract.bucket.equals(contract.bucket)) {
        return i;
      }
    }
    return -1;
  }

  private ContractKey contractOf(AnnotationData export, TypeRef type) {
    List<String> names = annotations.names();
    String name = export.text("name");
    if (name.isEmpty() && names.size() > 1) {
      part.invalid(
          part.type.simpleName()
              + " has more than one name or qualifier, "
              + new TreeSet<>(names)
              + "; keep one.");
    }
    return new ContractKey(type, name.isEmpty() && !names.isEmpty() ? names.get(0) : name);
  }

  private TypeRef supertype(Hierarchy hierarchy, String contract, String annotation) {
    TypeRef type = hierarchy.as(contract);
    if (type != null) {
      return type;
    }
    TypeRef named = TypeRef.named(contract, part.loader);
    if (hierarchy.missing.isEmpty() || part.kind != Part.Kind.CLASS) {
      part.invalid(
          annotation
              + " needs "
              + part.type.simpleName()
              + " to be a "
              + contract
              + ", which it is not; implement it, or export another type.");
    }
    return named;
  }
}
