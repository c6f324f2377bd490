package dev.mortise.internal.discovery;

import dev.mortise.CreationPolicy;
import dev.mortise.definition.Cardinality;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.PartImport;
import dev.mortise.internal.model.TypeRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    part.needs.add(
        need(
            field.site(),
            field.type().substitute(values),
            annotations,
            false,
            field.is(MemberDescription.NULLABLE)
                ? PartImport.Absence.NULL
                : PartImport.Absence.EMPTY));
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
      TypeRef type = parameters.get(i).type().substitute(values);
      Annotations annotations = new Annotations(declared, descriptions);
      PartImport.Absence absence = parameters.get(i).absence();
      part.needs.add(
          absence == PartImport.Absence.DEFAULT && !annotations.imports() && !isImportable(type)
              ? alwaysDefault(member.site(i))
              : need(member.site(i), type, annotations, creates, absence));
    }
    return new Injection(member.erased(), first, parameters.size());
  }

  /** A parameter with a default may have a type that no import can have. */
  private boolean isImportable(TypeRef type) {
    Part.Draft trial = new Part.Draft(part.kind, part.name, part.type, part.origin);
    ImportShapes.unwrap(type, false, new PartImport.Draft("", new ContractKey(type, "")), trial);
    Set<String> unknown = new HashSet<>(type.variables());
    for (PartExport offer : part.offers) {
      unknown.removeAll(offer.contract.type.variables());
    }
    return trial.faults.isEmpty() && unknown.isEmpty();
  }

  private static PartImport alwaysDefault(String site) {
    PartImport.Draft need = new PartImport.Draft(site, new ContractKey(TypeRef.OBJECT, ""));
    need.source = PartImport.Source.CONSTANT;
    need.cardinality = Cardinality.OPTIONAL;
    need.absence = PartImport.Absence.DEFAULT;
    return need.build();
  }

  private PartImport need(
      String site,
      TypeRef declared,
      Annotations annotations,
      boolean prerequisite,
      PartImport.Absence absence) {
    AnnotationData many = annotations.first("ImportMany");
    AnnotationData options = many != null ? many : annotations.first("Import");
    PartImport.Draft need = new PartImport.Draft(site, new ContractKey(declared, ""));
    need.prerequisite = prerequisite;
    List<String> names = annotations.names();
    if (options != null && !options.text("name").isEmpty()) {
      names = annotations.names("jakarta.inject.");
    }
    for (String ofSpring : annotations.springNames()) {
      if (names.isEmpty() && (options == null || options.text("name").isEmpty())) {
        names.add(ofSpring);
      }
    }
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
    if ((need.cardinality == Cardinality.ONE && absence != PartImport.Absence.EMPTY)
        || (need.cardinality == Cardinality.OPTIONAL && absence == PartImport.Absence.DEFAULT)) {
      need.cardinality = Cardinality.OPTIONAL;
      need.absence = absence;
    }
    if (many != null && !many.text("key").isEmpty() && need.mapKey.isEmpty()) {
      part.warn(
          "The key of @ImportMany on "
              + site
              + " has no effect, as that is no Map; to filter, use having.");
    }
    List<String> yielding = annotations.names("javax.inject.");
    yielding.addAll(annotations.springNames());
    for (String older : yielding) {
      if (!older.equals(need.contract.name)) {
        part.warn(
            "The name or qualifier "
                + older
                + " on "
                + site
                + " has no effect beside another; keep one.");
      }
    }
    AnnotationData opensScope = annotations.first("OpensScope");
    if (opensScope != null) {
      need.opensScope = opensScope.text("value");
      if (need.opensScope.isEmpty()) {
        part.warn("@OpensScope on " + site + " has no effect without the name of a scope.");
      }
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

  /**
   * Lets the part do without its required imports from one on, which only {@code javax.inject} asks
   * for.
   */
  static void passOverIfUnmatched(Part.Draft part, int first) {
    for (int i = first; i < part.needs.size(); i++) {
      PartImport.Draft need = part.needs.get(i).toDraft();
      if (need.cardinality == Cardinality.ONE) {
        need.cardinality = Cardinality.OPTIONAL;
        need.absence = PartImport.Absence.PASSED_OVER;
        part.needs.set(i, need.build());
      }
    }
  }
}
