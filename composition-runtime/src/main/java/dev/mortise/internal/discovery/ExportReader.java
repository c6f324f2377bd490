package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.internal.model.CallRule;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    if (nonShared ? shared || scoped != null : shared && scoped != null) {
      part.invalid(
          part.type.simpleName()
              + " has more than one of @Shared, @NonShared and @Scoped; keep one.");
    }
    if (scoped != null) {
      part.scope = scoped.text("value");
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
                  known != null ? known : new Hierarchy(boxed, descriptions), contract, "@Export"),
          annotations.metadata());
    }
  }

  /** Reads the exports of the supertypes, each contract once (rule 18). */
  void inheritedExports(Hierarchy hierarchy) {
    List<Hierarchy.Level> nearestFirst = new ArrayList<>(hierarchy.all.values());
    for (Hierarchy.Level level : nearestFirst) {
      if (Descriptions.isInert(level.type().name)) {
        continue;
      }
      Annotations declared = descriptions.annotationsOf(level.description());
      for (AnnotationData export : declared.all("InheritedExport")) {
        String contract = export.className("value");
        TypeRef type =
            contract.isEmpty() ? level.type() : supertype(hierarchy, contract, "@InheritedExport");
        Map<String, Object> metadata = declared.metadata();
        for (Hierarchy.Level subclass : hierarchy.classes) {
          if (nearestFirst.indexOf(subclass) < nearestFirst.indexOf(level)
              && !Descriptions.isInert(subclass.type().name)) {
            metadata.putAll(descriptions.annotationsOf(subclass.description()).metadata());
          }
        }
        add(export, type, metadata);
      }
    }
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
  void add(AnnotationData export, TypeRef type, Map<String, Object> metadata) {
    List<String> names = annotations.names();
    String name = export.text("name");
    if (name.isEmpty() && names.size() > 1) {
      part.invalid(
          part.type.simpleName()
              + " has more than one name or qualifier, "
              + new TreeSet<>(names)
              + "; keep one.");
    }
    ContractKey contract =
        new ContractKey(type, name.isEmpty() && !names.isEmpty() ? names.get(0) : name);
    for (PartExport offer : part.offers) {
      if (offer.contract.bucket.equals(contract.bucket)) {
        return;
      }
    }
    part.offers.add(
        new PartExport(
            contract,
            export.number("priority"),
            metadata.isEmpty() ? MetadataMap.EMPTY : new MetadataMap(metadata, part.loader)));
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
