package dev.mortise.internal.discovery;

import dev.mortise.Contract;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.TypeRef;
import java.util.Map;

/** Converts between the API's contracts and their symbolic form. */
public final class Contracts {
  private Contracts() {}

  public static ContractKey keyOf(Contract<?> contract) {
    TypeRef type = TypeRef.of(contract.type());
    if (contract.qualifierType().isEmpty()) {
      return new ContractKey(type, contract.name());
    }
    AnnotationData qualifier =
        contract.qualifier().isPresent()
            ? ReflectedClass.data(contract.qualifier().get())
            : new AnnotationData(TypeRef.of(contract.qualifierType().get()), Map.of());
    if (qualifier.type().is("javax.inject.Named")) {
      return new ContractKey(type, qualifier.text("value"));
    }
    return new ContractKey(type, Annotations.spell(qualifier, new Descriptions(null, null, null)));
  }
}
