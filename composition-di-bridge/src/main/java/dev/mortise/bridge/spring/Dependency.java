package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.ExportFactory;
import dev.mortise.Lazy;
import dev.mortise.Live;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/**
 * One of Spring's injection points, read as an import.
 *
 * @param element the class of a single value, or of a collection's elements
 */
record Dependency(Gathering gathering, Wrapper wrapper, Class<?> element, Contract<?> contract) {
  enum Gathering {
    SINGLE,
    LIST,
    SET,
    ARRAY,
    STREAM
  }

  enum Wrapper {
    NONE,
    LAZY,
    FACTORY,
    LIVE
  }

  static Dependency of(DependencyDescriptor point) {
    ResolvableType type = point.getResolvableType();
    Gathering gathering = gatheringOf(point, type.toClass());
    ResolvableType element =
        switch (gathering) {
          case SINGLE, STREAM -> type;
          case LIST, SET -> type.getGeneric();
          case ARRAY -> type.getComponentType();
        };
    Wrapper wrapper = wrapperOf(element.toClass());
    ResolvableType wanted =
        wrapper == Wrapper.NONE ? element : element.as(element.toClass()).getGeneric();
    return new Dependency(
        gathering,
        wrapper,
        element.toClass(),
        qualified(Contract.ofType(SpringTypes.resolved(wanted)), point));
  }

  private static Gathering gatheringOf(DependencyDescriptor point, Class<?> type) {
    if (StreamPoints.includes(point)) {
      return Gathering.STREAM;
    }
    if (type == List.class || type == Collection.class) {
      return Gathering.LIST;
    }
    if (type == Set.class) {
      return Gathering.SET;
    }
    return type.isArray() && !type.getComponentType().isPrimitive()
        ? Gathering.ARRAY
        : Gathering.SINGLE;
  }

  private static Wrapper wrapperOf(Class<?> type) {
    if (type == Lazy.class) {
      return Wrapper.LAZY;
    }
    if (type == Live.class) {
      return Wrapper.LIVE;
    }
    return type == ExportFactory.class ? Wrapper.FACTORY : Wrapper.NONE;
  }

  private static Contract<?> qualified(Contract<?> contract, DependencyDescriptor point) {
    List<Annotation> annotations = new ArrayList<>(List.of(point.getAnnotations()));
    MethodParameter parameter = point.getMethodParameter();
    Method setter = parameter == null ? null : parameter.getMethod();
    if (setter != null && setter.getReturnType() == void.class) {
      annotations.addAll(List.of(setter.getAnnotations()));
    }
    for (Annotation annotation : annotations) {
      if (annotation instanceof Qualifier qualifier) {
        return contract.named(qualifier.value());
      }
      if (annotation instanceof Named named) {
        return contract.named(named.value());
      }
      if (annotation.annotationType().isAnnotationPresent(jakarta.inject.Qualifier.class)
          || annotation.annotationType().isAnnotationPresent(Qualifier.class)) {
        return contract.qualifiedBy(annotation);
      }
    }
    return contract;
  }
}
