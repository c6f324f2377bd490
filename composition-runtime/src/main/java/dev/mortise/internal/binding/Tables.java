package dev.mortise.internal.binding;

import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.GenericParts;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import java.util.List;

/** The indexes behind a snapshot. They are written only between {@link #copy} and publication. */
final class Tables {
  /** The bucket of interceptors and decorators; no class has this name. */
  static final String WRAPPERS = "*";

  final CowMap<Part, Binding> bindings;

  /** By contract bucket, in {@link Match#ORDER}; rejected parts included. */
  final CowMap<String, List<Match>> exporters;

  final CowMap<String, List<Part>> importers;
  final CowMap<GenericParts.Closing, Part> closings;

  /** For each contract that was asked for, what each provider answered. */
  final CowMap<ContractKey, Match[][]> answers;

  /** The parts in those answers, by identity. */
  final CowMap<Object, Binding> provided;

  Tables() {
    bindings = new CowMap<>();
    exporters = new CowMap<>();
    importers = new CowMap<>();
    closings = new CowMap<>();
    answers = new CowMap<>();
    provided = new CowMap<>();
  }

  private Tables(Tables original) {
    bindings = original.bindings.copy();
    exporters = original.exporters.copy();
    importers = original.importers.copy();
    closings = original.closings.copy();
    answers = original.answers.copy();
    provided = original.provided.copy();
  }

  Tables copy() {
    return new Tables(this);
  }

  static String bucketOf(PartExport offer) {
    return offer.role == PartExport.Role.EXPORT ? offer.contract.bucket : WRAPPERS;
  }
}
