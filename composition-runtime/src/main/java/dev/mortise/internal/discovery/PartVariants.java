package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;

/** Reshapes a class's part into a decorator, an interceptor or a unit of work per call. */
public final class PartVariants {
  private PartVariants() {}

  /** Turns a plain import of a collection or array into a many-import of its elements. */
  public static void importMany(PartImport.Draft need, Part.Draft part) {
    need.contract =
        new ContractKey(
            ImportShapes.unwrap(need.contract.type, true, need, part), need.contract.name);
  }

  /** Makes the part wrap the exports of a contract, through its import of that contract. */
  public static void decorate(Part.Draft part, ContractKey contract, int order) {
    ContractKey decorated =
        contract.type.variables().isEmpty()
            ? contract
            : new ContractKey(contract.type.raw(), contract.name);
    if (part.policy == CreationPolicy.SHARED) {
      part.warn(
          "@Shared has no effect on a decorator, which is built anew for each object that it wraps.");
    }
    part.offers.add(new PartExport(decorated, order, MetadataMap.EMPTY, PartExport.Role.DECORATOR));
    part.policy = CreationPolicy.NON_SHARED;
    for (int i = 0; i < part.needs.size(); i++) {
      PartImport need = part.needs.get(i);
      if (need.contract.type.name.equals(contract.type.name)
          && (need.cardinality == Cardinality.ONE || need.absence != PartImport.Absence.EMPTY)
          && need.isEager()
          && (need.contract.name.isEmpty() || need.contract.name.equals(contract.name))) {
        PartImport.Draft wrapped = need.toDraft();
        wrapped.source = PartImport.Source.DECORATED;
        wrapped.contract = decorated;
        wrapped.cardinality = Cardinality.ONE;
        wrapped.absence = PartImport.Absence.EMPTY;
        part.needs.set(i, wrapped.build());
        return;
      }
    }
    part.invalid(
        part.type.simpleName()
            + " decorates "
            + contract.simpleName()
            + ", so it must import one to wrap.");
  }

  /** Moves the part's exports to a proxy that builds the part in a new scope for each call. */
  public static void scopePerCall(Part.Draft part, String scope) {
    if (part.policy == CreationPolicy.SHARED && part.scope.isEmpty()) {
      part.invalid(
          part.type.simpleName() + " is built anew for each call, so it cannot be shared.");
    }
    part.policy = CreationPolicy.NON_SHARED;
    Part.Draft proxy =
        new Part.Draft(Part.Kind.PER_CALL, part.name + " per call", part.type, part.origin);
    proxy.loader = part.loader;
    proxy.exclusive = part.exclusive;
    for (PartExport offer : part.offers) {
      if (offer.role != PartExport.Role.EXPORT || !offer.contract.type.variables().isEmpty()) {
        part.invalid(
            part.type.simpleName()
                + " has a scope per call, so it cannot be an open generic, an interceptor or a decorator.");
      }
      proxy.offers.add(offer);
    }
    part.offers.clear();
    PartImport.Draft target =
        new PartImport.Draft("each call", new ContractKey(part.type.raw(), ""));
    target.source = PartImport.Source.DECLARER;
    target.wrapper = PartImport.Wrapper.FACTORY;
    target.opensScope = scope;
    proxy.needs.add(target.build());
    part.members.add(proxy.build());
  }
}
