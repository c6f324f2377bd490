package dev.mortise.internal.model;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.definition.ImportDefinition;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One import of a part, or one query. */
public final class PartImport implements ImportDefinition {
  /** Where the value comes from. */
  public enum Source {
    /** Matching exports. */
    EXPORTS,
    /** The part that declares this exporting member. */
    DECLARER,
    /** The object that this decorator wraps. */
    DECORATED,
    /** A value fixed at registration. */
    CONSTANT
  }

  /** What each value is wrapped in. */
  public enum Wrapper {
    NONE,
    LAZY,
    PROVIDER,
    FACTORY
  }

  /** What the values of a many-import are gathered in. */
  public enum Gathering {
    LIST,
    SET,
    ARRAY,
    MAP
  }

  /** What an optional import receives when it has no match. Only the first is an Optional. */
  public enum Absence {
    EMPTY,
    NULL,
    /** The default value of a Kotlin parameter. */
    DEFAULT,
    /**
     * Nothing: the member is passed over with a warning, as {@code javax.inject} may be meant for
     * another container. In place of a constructor, the one without parameters is used.
     */
    PASSED_OVER
  }

  /** The site of a query. */
  public static final String QUERY = "The query";

  public final String site;
  public final ContractKey contract;
  public final Source source;
  public final Cardinality cardinality;
  public final Wrapper wrapper;
  public final Gathering gathering;
  public final Absence absence;

  /** The interface that a provider is to implement, if that is not Jakarta's. */
  public final @Nullable TypeRef providerType;

  public final CreationPolicy policy;

  /** Required metadata, each as {@code key} or {@code key=value}. */
  public final List<String> conditions;

  public final boolean recompose;

  /** Whether the value must exist before the part does. */
  public final boolean prerequisite;

  public final String opensScope;
  public final String mapKey;
  public final TypeRef mapKeyType;
  public final @Nullable Object constant;

  private PartImport(Draft draft) {
    site = draft.site;
    contract = draft.contract;
    source = draft.source;
    cardinality = draft.cardinality;
    wrapper = draft.wrapper;
    gathering = draft.gathering;
    absence = draft.absence;
    providerType = draft.providerType;
    policy = draft.policy;
    conditions = List.copyOf(draft.conditions);
    recompose = draft.recompose;
    prerequisite = draft.prerequisite;
    opensScope = draft.opensScope;
    mapKey = draft.mapKey;
    mapKeyType = draft.mapKeyType;
    constant = draft.constant;
  }

  /** Returns whether the binder chooses this import's exports, once per change. */
  public boolean isBound() {
    return source == Source.DECLARER
        || (source == Source.EXPORTS && cardinality != Cardinality.LIVE);
  }

  /** Returns whether it is no error if an export that was meant for it does not match. */
  public boolean canMissExports() {
    return source == Source.EXPORTS && cardinality != Cardinality.ONE;
  }

  public boolean isEager() {
    return wrapper == Wrapper.NONE;
  }

  /** Returns whether the importer keeps the object that it receives, rather than ask each time. */
  public boolean keepsItsValue() {
    return wrapper == Wrapper.NONE || wrapper == Wrapper.LAZY;
  }

  /** Returns whether this import gets a new instance of a part (rule 4). */
  public boolean takesNew(Part part) {
    return part.policy == CreationPolicy.NON_SHARED
        || (part.policy == CreationPolicy.ANY
            && (policy == CreationPolicy.NON_SHARED || wrapper == Wrapper.FACTORY)
            && !part.isSoleInstance());
  }

  /** Returns whether the creation policies of this import and a part fit (rule 4). */
  public boolean fitsPolicy(Part part) {
    if (wrapper == Wrapper.FACTORY) {
      return part.policy != CreationPolicy.SHARED || !part.scope.isEmpty();
    }
    return policy == CreationPolicy.ANY
        || part.policy == CreationPolicy.ANY
        || policy == part.policy;
  }

  /** Returns whether a plug-in's part gets its own context by this. */
  public boolean isOfPluginContext() {
    return source == Source.EXPORTS
        && contract.type.is("dev.mortise.PluginContext")
        && contract.name.isEmpty()
        && wrapper != Wrapper.FACTORY
        && (cardinality == Cardinality.ONE || cardinality == Cardinality.OPTIONAL);
  }

  public Draft toDraft() {
    Draft draft = new Draft(site, contract);
    draft.source = source;
    draft.cardinality = cardinality;
    draft.wrapper = wrapper;
    draft.gathering = gathering;
    draft.absence = absence;
    draft.providerType = providerType;
    draft.policy = policy;
    draft.conditions = conditions;
    draft.recompose = recompose;
    draft.prerequisite = prerequisite;
    draft.opensScope = opensScope;
    draft.mapKey = mapKey;
    draft.mapKeyType = mapKeyType;
    draft.constant = constant;
    return draft;
  }

  @Override
  public String site() {
    return site;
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
  public Cardinality cardinality() {
    return cardinality;
  }

  @Override
  public String toString() {
    return site + ": " + contract + " (" + cardinality.name().toLowerCase(Locale.ROOT) + ")";
  }

  /** A need in the making. */
  public static final class Draft {
    public final String site;
    public ContractKey contract;
    public Source source = Source.EXPORTS;
    public Cardinality cardinality = Cardinality.ONE;
    public Wrapper wrapper = Wrapper.NONE;
    public Gathering gathering = Gathering.LIST;
    public Absence absence = Absence.EMPTY;
    public @Nullable TypeRef providerType;
    public CreationPolicy policy = CreationPolicy.ANY;
    public List<String> conditions = List.of();
    public boolean recompose;
    public boolean prerequisite;
    public String opensScope = "";
    public String mapKey = "";
    public TypeRef mapKeyType = TypeRef.OBJECT;
    public @Nullable Object constant;

    public Draft(String site, ContractKey contract) {
      this.site = site;
      this.contract = contract;
    }

    public PartImport build() {
      return new PartImport(this);
    }
  }
}
