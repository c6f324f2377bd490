package dev.mortise.internal.lifetime;

import dev.mortise.definition.Cardinality;
import dev.mortise.internal.binding.Match;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open scope: its instances, and the values that it was given. */
public final class Scope extends OnePerPartOwner {
  public final String name;
  private final @Nullable Scope outer;

  /** Null for none, as most scopes have none and a volatile write takes time. */
  private volatile @Nullable List<Match> values;

  public Scope(String name, Owner owner, @Nullable Scope outer) {
    super(owner);
    this.name = name;
    this.outer = outer;
  }

  public @Nullable Scope nearest(String wanted) {
    Scope scope = this;
    while (scope != null && !scope.name.equals(wanted)) {
      scope = scope.outer;
    }
    return scope;
  }

  /** Returns scopes with the names and values of this one and those around it, but no instances. */
  public Scope emptyCopy(Owner owner) {
    Scope around = outer == null ? null : outer.emptyCopy(owner);
    Scope copy = new Scope(name, around == null ? owner : around, around);
    copy.values = values;
    return copy;
  }

  /** Returns whether this is open and answers just as its container does. */
  public boolean isPlain() {
    return !isClosed() && !hasValues();
  }

  private List<Match> ownValues() {
    return Objects.requireNonNullElse(values, List.of());
  }

  private boolean hasValues() {
    return values != null || (outer != null && outer.hasValues());
  }

  public synchronized void addValue(Match value) {
    List<Match> more = new ArrayList<>(ownValues());
    if (more.stream().anyMatch(other -> other.offer.contract.equals(value.offer.contract))) {
      throw new IllegalArgumentException(
          "The scope \"" + name + "\" has a value for " + value.offer.contract + " already");
    }
    more.add(value);
    values = more;
  }

  /** Returns the values of this scope and the outer ones that match, the nearest first. */
  public List<Match> valuesOf(ContractKey contract) {
    List<Match> found = new ArrayList<>(1);
    for (Scope scope = this; scope != null; scope = scope.outer) {
      for (Match value : scope.ownValues()) {
        if (contract.accepts(value.offer.contract)) {
          found.add(value);
        }
      }
    }
    return found;
  }

  /** Puts the scopes' values before the container's exports. */
  public Match[] withValues(PartImport need, Match[] exports) {
    List<Match> found =
        hasValues() && need.conditions.isEmpty() ? valuesOf(need.contract) : List.of();
    if (found.isEmpty()) {
      return exports;
    }
    if (need.cardinality != Cardinality.MANY) {
      return new Match[] {found.get(0)};
    }
    for (Match export : exports) {
      if (export.binding.part.kind != Part.Kind.SCOPE_VALUE) {
        found.add(export);
      }
    }
    return found.toArray(Match.NONE);
  }

  @Override
  protected void closeItself() {
    if (values != null) {
      values = null;
    }
  }
}
