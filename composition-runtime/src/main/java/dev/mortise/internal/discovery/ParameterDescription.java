package dev.mortise.internal.discovery;

import dev.mortise.internal.model.PartImport.Absence;
import dev.mortise.internal.model.TypeRef;
import java.util.List;

/**
 * A parameter.
 *
 * @param name empty unless the class file has it
 * @param absence whether Kotlin lets it be null, or be left out
 */
record ParameterDescription(
    String name, TypeRef type, List<AnnotationData> annotations, Absence absence) {
  ParameterDescription(String name, TypeRef type, List<AnnotationData> annotations) {
    this(name, type, annotations, Absence.EMPTY);
  }

  ParameterDescription with(List<AnnotationData> others) {
    return new ParameterDescription(name, type, others, absence);
  }
}
