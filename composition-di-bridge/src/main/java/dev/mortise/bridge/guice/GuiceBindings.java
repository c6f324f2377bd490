package dev.mortise.bridge.guice;

import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.Scope;
import com.google.inject.Scopes;
import com.google.inject.spi.DefaultBindingScopingVisitor;
import com.google.inject.spi.Dependency;
import com.google.inject.spi.ExposedBinding;
import com.google.inject.spi.HasDependencies;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProviderInstanceBinding;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Reads bindings, alike in Guice 6 and 7. */
final class GuiceBindings {
  private GuiceBindings() {}

  /** Returns the provider that a binding was given, or else the binding. */
  @SuppressWarnings("deprecation") // its successor returns another type in Guice 6 than in 7
  static Object providerOf(Binding<?> binding) {
    return binding instanceof ProviderInstanceBinding<?> provided
        ? provided.getProviderInstance()
        : binding;
  }

  /** Returns the name of a binding's scope if that ends before the injector does; else "". */
  static String shortScopeOf(Binding<?> binding, Injector injector) {
    if (binding instanceof ExposedBinding<?> exposed) {
      Injector hidden = exposed.getPrivateElements().getInjector();
      return shortScopeOf(hidden.getBinding(binding.getKey()), hidden);
    }
    Scope scope =
        binding.acceptScopingVisitor(
            new DefaultBindingScopingVisitor<Scope>() {
              @Override
              public Scope visitScope(Scope own) {
                return own;
              }

              @Override
              protected Scope visitOther() {
                return Scopes.NO_SCOPE;
              }
            });
    if (Scopes.isSingleton(binding) || scope != Scopes.NO_SCOPE) {
      return Scopes.isSingleton(binding) ? "" : scope.toString();
    }
    Binding<?> target =
        binding instanceof LinkedKeyBinding<?> link
            ? injector.getExistingBinding(link.getLinkedKey())
            : null;
    return target == null ? "" : shortScopeOf(target, injector);
  }

  /** Returns whether a binding needs a key that passes a test, directly or through others. */
  static boolean needs(Binding<?> binding, Predicate<Key<?>> wanted, Injector injector) {
    List<Binding<?>> open = new ArrayList<>(List.of(binding));
    Set<Key<?>> seen = new HashSet<>();
    for (int i = 0; i < open.size(); i++) {
      for (Dependency<?> dependency :
          open.get(i) instanceof HasDependencies dependent
              ? dependent.getDependencies()
              : Set.<Dependency<?>>of()) {
        if (wanted.test(dependency.getKey())) {
          return true;
        }
        Binding<?> next =
            seen.add(dependency.getKey()) ? injector.getExistingBinding(dependency.getKey()) : null;
        if (next != null) {
          open.add(next);
        }
      }
    }
    return false;
  }

  /**
   * Calls a provider, which is of {@code javax.inject} in Guice 6 and of {@code jakarta.inject} in
   * 7.
   */
  static Object ask(Object provider) {
    try {
      return Provider.class.getInterfaces()[0].getMethod("get").invoke(provider);
    } catch (InvocationTargetException e) {
      throw new ProvisionException(provider + " threw", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(provider + " is no provider", e);
    }
  }
}
