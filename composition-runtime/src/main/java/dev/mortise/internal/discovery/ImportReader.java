package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Turns fields and parameters into the imports of one part. */
final class ImportReader {
  private final Part.Draft part;
  private final Descriptions descriptions;

  ImportReader(Part.Draft part, Descriptions descriptions) {
    this.part = part;
    this.descriptions = descriptions;
  }

  Injection field(MemberDescription field, Annotations annotations, Map<String, TypeRef> values) {
    int first = part.needs.size();
    part.needs.add(need(field.site(), field.type().substitute(values), annotations, false));
    return new Injection(field.erased(), first, 1);
  }

  /**
   * Reads the parameters of a constructor or method. What a setter carries applies to its
   * parameter.
   *
   * @param creates whether the call makes the part, rather than wires it
   */
  Injection parameters(MemberDescription member, Map<String, TypeRef> values, boolean creates) {
    int first = part.needs.size();
    List<ParameterDescription> parameters = member.parameters();
    for (int i = 0; i < parameters.size(); i++) {
      List<AnnotationData> declared = new ArrayList<>(parameters.get(i).annotations());
      if (!creates && parameters.size() == 1) {
        declared.addAll(member.annotations());
      }
      part.needs.add(
          need(
              member.site(i),
              parameters.get(i).type().substitute(values),
              new Annotations(declared, descriptions),
              creates));
    }
    return new Injection(member.erased(), first, parameters.size());
  }

  private PartImport need(
      String site, TypeRef declared, Annotations annotations, boolean prerequisite) {
    AnnotationData many = annotations.first("ImportMany");
    AnnotationData options = many != null ? many : annotations.first("Import");
    PartImport.Draft need = new PartImport.Draft(site, new ContractKey(declared, ""));
    need.prerequisite = prerequisite;
    List<String> names = annotations.names();
    if (options != null) {
      readOptions(options, need, names);
    }
    if (many != null && annotations.has("Import")) {
      part.invalid(site + " has both @Import and @ImportMany; keep one.");
    }
    if (new HashSet<>(names).size() > 1) {
      part.invalid(
          site + " has more than one name or qualifier, " + new TreeSet<>(names) + "; keep one.");
    }
    need.contract =
        new ContractKey(
            ImportShapes.unwrap(declared, many != null, need, part),
            names.isEmpty() ? "" : names.get(0));
    AnnotationData opensScope = annotations.first("OpensScope");
    if (opensScope != null) {
      need.opensScope = opensScope.text("value");
    }
    check(need);
    return need.build();
  }

  private static void readOptions(
      AnnotationData options, PartImport.Draft need, List<String> names) {
    if (!options.text("name").isEmpty()) {
      names.add(options.text("name"));
    }
    if (!options.text("policy").isEmpty()) {
      need.policy = CreationPolicy.valueOf(options.text("policy"));
    }
    need.recompose = options.text("recompose").equals("true");
    List<String> conditions = options.texts("having");
    need.mapKey =
        options.text("key").isEmpty() && !conditions.isEmpty()
            ? conditions.get(0)
            : options.text("key");
    conditions.addAll(options.texts("where"));
    need.conditions = conditions;
  }

  private void check(PartImport.Draft need) {
    if (need.recompose && need.prerequisite && need.cardinality != Cardinality.LIVE) {
      part.invalid(
          need.site
              + " asks to be recomposed, but is passed only once; import Live<"
              + need.contract.type.simpleName()
              + "> instead.");
    }
    if (need.wrapper != PartImport.Wrapper.FACTORY && !need.opensScope.isEmpty()) {
      part.invalid(need.site + " has @OpensScope, which needs an ExportFactory.");
    }
    if (need.wrapper == PartImport.Wrapper.FACTORY && need.policy == CreationPolicy.SHARED) {
      part.invalid(
          need.site + " asks an ExportFactory for a shared instance; use Lazy or Provider.");
    }
  }
}
