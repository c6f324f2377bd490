package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.multibindings.MultibinderBinding;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.spi.Element;
import com.google.inject.spi.Elements;
import com.google.inject.spi.PrivateElements;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the application's modules have bound, so that the bridge can give way to them. */
final class ApplicationBindings {
  private final List<?> elements;
  private final Set<Key<?>> keys = new HashSet<>();
  private final @Nullable Injector parent;

  /** Takes a list of Guice's elements, from which the set of a multibinder may be removed. */
  ApplicationBindings(List<?> elements, @Nullable Injector parent) {
    this.elements = elements;
    this.parent = parent;
    addKeys(elements);
  }

  /** Guice forbids a binding that a private module has too, whether or not that exposes it. */
  private void addKeys(List<?> some) {
    for (Object element : some) {
      if (element instanceof Binding<?> binding) {
        keys.add(binding.getKey());
      } else if (element instanceof PrivateElements hidden) {
        addKeys(hidden.getElements());
      }
    }
  }

  /**
   * Returns the list in which a binder records the elements of all modules; null if it has none. No
   * API shows a module its siblings, so this is a private field of Guice 6 and 7.
   */
  static @Nullable List<?> recordedBy(Binder binder) {
    try {
      Field field = binder.getClass().getDeclaredField("elements");
      return field.trySetAccessible() && field.get(binder) instanceof List<?> recorded
          ? recorded
          : null;
    } catch (ReflectiveOperationException otherGuice) {
      return null;
    }
  }

  /** Returns whether the bridge may bind a key. It returns true at most once for each. */
  boolean claim(Key<?> key) {
    for (Injector each = parent; each != null; each = each.getParent()) {
      if (each.getBindings().containsKey(key)) {
        return false;
      }
    }
    return keys.add(key);
  }

  /** Frees the key of a multibinder's set, and returns the multibinder; null if there is none. */
  @Nullable Provider<?> displaceMultibinder(Key<?> setKey) {
    Provider<?> multibinder = null;
    for (int i = elements.size() - 1; i >= 0; i--) {
      if (elements.get(i) instanceof Binding<?> binding
          && binding.getKey().equals(setKey)
          && GuiceBindings.providerOf(binding) instanceof Provider<?> provider
          && provider instanceof MultibinderBinding) {
        multibinder = provider;
        elements.remove(i);
        keys.remove(setKey);
      }
    }
    return multibinder;
  }

  /**
   * Returns the key of an {@code OptionalBinder}'s default if it has no other binding, and then
   * takes that place.
   */
  <T> @Nullable Key<?> claimOptionalBinding(Key<T> key) {
    Provider<T> marker =
        () -> {
          throw new IllegalStateException("It only marks a binding");
        };
    Key<?> fallback =
        keyBoundTo(
            marker,
            binder ->
                OptionalBinder.newOptionalBinder(binder, key).setDefault().toProvider(marker));
    boolean hasDefault =
        elements.stream()
            .anyMatch(
                each -> each instanceof Binding<?> binding && binding.getKey().equals(fallback));
    return hasDefault
            && claim(
                keyBoundTo(
                    marker,
                    binder ->
                        OptionalBinder.newOptionalBinder(binder, key)
                            .setBinding()
                            .toProvider(marker)))
        ? fallback
        : null;
  }

  /**
   * The keys under which an {@code OptionalBinder} keeps its bindings are learnt from an example.
   */
  private static Key<?> keyBoundTo(Provider<?> marker, com.google.inject.Module example) {
    for (Element element : Elements.getElements(example)) {
      if (element instanceof Binding<?> binding && GuiceBindings.providerOf(binding) == marker) {
        return binding.getKey();
      }
    }
    throw new IllegalStateException("Guice has recorded no binding");
  }
}
