package dev.mortise.internal.discovery;

import dev.mortise.internal.model.TypeRef;
import java.util.List;

/**
 * A parameter.
 *
 * @param name empty unless the class was compiled with {@code -parameters}
 */
record ParameterDescription(String name, TypeRef type, List<AnnotationData> annotations) {}
