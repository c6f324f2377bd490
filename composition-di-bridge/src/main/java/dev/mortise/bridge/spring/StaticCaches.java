package dev.mortise.bridge.spring;

import dev.mortise.bridge.internal.ObjectWalk;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.CachedIntrospectionResults;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/**
 * The static caches of Spring and its projects. None has an API, so they are found by their type.
 */
final class StaticCaches {
  /**
   * Of Spring 6.2 and 7, with their releases of Spring Data; those that are absent are passed over.
   */
  private static final String OWNERS =
      """
      aop.aspectj.ShadowMatchUtils aop.framework.CoroutinesUtils aop.framework.ObjenesisCglibAopProxy
      beans.BeanUtils beans.CachedIntrospectionResults context.annotation.BeanAnnotationHelper context.annotation.ConfigurationClassEnhancer
      context.event.GenericApplicationListenerAdapter context.index.CandidateComponentsIndexLoader
      core.BridgeMethodResolver core.GenericTypeResolver core.SerializableTypeWrapper
      core.annotation.AnnotationUtils core.annotation.AttributeMethods core.annotation.OrderUtils
      core.annotation.RepeatableContainers core.convert.Property core.convert.support.ObjectToObjectConverter
      core.io.support.SpringFactoriesLoader expression.spel.standard.SpelCompiler util.ClassUtils
      orm.jpa.ExtendedEntityManagerCreator orm.jpa.SharedEntityManagerCreator
      web.servlet.mvc.method.annotation.MvcUriComponentsBuilder
      data.core.ClassTypeInformation data.core.NullableWrapperConverters data.core.PropertyReferences
      data.core.ReactiveWrappers data.core.SimplePropertyPath data.core.TypeDiscoverer data.core.TypedPropertyPaths
      data.jpa.provider.PersistenceProvider data.mapping.PropertyPath data.mapping.model.KotlinCopyMethod
      data.repository.core.support.EventPublishingRepositoryProxyPostProcessor$EventPublishingMethod
      data.repository.query.ReturnedType data.repository.util.QueryExecutionConverters data.spel.spi.ParameterTypes
      data.util.ClassTypeInformation data.util.NullableWrapperConverters data.util.ParameterTypes
      data.util.ProxyUtils data.util.ReactiveWrappers data.util.TypeDiscoverer
      """;

  private static final List<Field> FIELDS =
      Pattern.compile("\\s+").splitAsStream(OWNERS).flatMap(StaticCaches::fieldsOf).toList();

  private StaticCaches() {}

  private static Stream<Field> fieldsOf(String owner) {
    try {
      return Stream.of(
              Class.forName(
                      "org.springframework." + owner, true, ResolvableType.class.getClassLoader())
                  .getDeclaredFields())
          .filter(field -> Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
    } catch (ClassNotFoundException | LinkageError absent) {
      return Stream.empty();
    }
  }

  static void forget(ClassLoader plugin) {
    CachedIntrospectionResults.clearClassLoader(plugin);
    FIELDS.forEach(field -> clear(field, null, plugin));
    clearSecurityScanners();
    AnnotationUtils.clearCache();
    ResolvableType.clearCache();
    ReflectionUtils.clearCache();
  }

  /** The host's own beans share these, so they are emptied rather than dropped. */
  private static void clearSecurityScanners() {
    ObjectWalk walk =
        new ObjectWalk(
            type -> type.getName().startsWith("org.springframework.security.core.annotation."));
    fieldsOf("security.core.annotation.SecurityAnnotationScanners")
        .forEach(field -> walk.addRoot("", ReflectionUtils.getField(field, null)));
    walk.run(
        (object, root, field) -> {
          if (field != null
              && field.getName().endsWith("AnnotationCache")
              && object instanceof ConcurrentMap<?, ?> cache) {
            cache.clear();
          }
          return true;
        });
  }

  /** Soft references are cleared too, or the plug-in would go only when memory is short. */
  private static void clear(Field field, @Nullable Object owner, ClassLoader plugin) {
    Object value = ReflectionUtils.getField(field, owner);
    if (value instanceof ConcurrentLruCache<?, ?> cache) {
      cache.clear();
    } else if (value instanceof ConcurrentReferenceHashMap<?, ?> cache) {
      cache.clear();
    } else if (value instanceof ConcurrentMap<?, ?> cache) {
      // Other keys are made of classes, and a property of the JDK's Record can name a plug-in's.
      cache
          .keySet()
          .removeIf(
              key ->
                  !(key instanceof Class<?> type)
                      || type.getClassLoader() == plugin
                      || field.getName().equals("strongClassCache"));
    } else if (value instanceof SpringObjenesis) {
      ReflectionUtils.doWithFields(
          SpringObjenesis.class,
          each -> clear(each, value, plugin),
          each -> each.getName().equals("cache") && each.trySetAccessible());
    }
  }
}
