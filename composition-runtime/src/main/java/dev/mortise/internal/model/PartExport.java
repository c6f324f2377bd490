package dev.mortise.internal.model;

import dev.mortise.Metadata;
import dev.mortise.definition.ExportDefinition;
import java.util.Locale;

/** One export of a part. */
public final class PartExport implements ExportDefinition {
  /** What an offer is for. Interceptors and decorators match no import; they wrap exports. */
  public enum Role {
    EXPORT,
    INTERCEPTOR,
    DECORATOR
  }

  public final ContractKey contract;
  public final int priority;
  public final MetadataMap metadata;
  public final Role role;

  public PartExport(ContractKey contract, int priority, MetadataMap metadata, Role role) {
    this.contract = contract;
    this.priority = priority;
    this.metadata = metadata;
    this.role = role;
  }

  public PartExport(ContractKey contract, int priority, MetadataMap metadata) {
    this(contract, priority, metadata, Role.EXPORT);
  }

  @Override
  public String contractType() {
    return contract.type.toString();
  }

  @Override
  public String contractName() {
    return contract.name;
  }

  @Override
  public int priority() {
    return priority;
  }

  @Override
  public Metadata metadata() {
    return metadata;
  }

  @Override
  public String toString() {
    return (role == Role.EXPORT ? "" : role.name().toLowerCase(Locale.ROOT) + " ")
        + contract
        + (priority == 0 ? "" : " priority " + priority)
        + (metadata.asMap().isEmpty() ? "" : " " + metadata);
  }
}
