package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.spi.InjectionPoint;
import com.google.inject.spi.ModuleAnnotatedMethodScanner;
import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a step once every module has been configured, whatever their order. That is when Guice runs
 * its method scanners, so this module carries a method for a scanner to find.
 */
final class AfterAllModules implements Module {
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface Trigger {}

  private final Runnable step;

  AfterAllModules(Runnable step) {
    this.step = step;
  }

  @Override
  public void configure(Binder binder) {
    binder.scanModulesForAnnotatedMethods(new Scanner());
  }

  @Trigger
  Object trigger() {
    return this;
  }

  private final class Scanner extends ModuleAnnotatedMethodScanner {
    /** Child injectors inherit scanners. */
    private boolean done;

    @Override
    public Set<? extends Class<? extends Annotation>> annotationClasses() {
      return Set.of(Trigger.class);
    }

    /** Returns null, so that the method is not bound. */
    @Override
    public <T> @Nullable Key<T> prepareMethod(
        Binder binder, Annotation annotation, Key<T> key, InjectionPoint method) {
      if (!done) {
        done = true;
        step.run();
      }
      return null;
    }
  }
}
