package dev.mortise.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.multibindings.MultibinderBinding;
import com.google.inject.spi.PrivateElements;
import com.google.inject.spi.ProviderInstanceBinding;
import jakarta.inject.Provider;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the other modules have bound, so that the bridge can give way to them.
 *
 * <p>Guice has no binding that yields to a plain {@code bind}, and no API that shows a module its
 * siblings. This reads the list in which Guice 7's binder records them. If another Guice keeps it
 * elsewhere, nothing is seen, and Guice reports any key that is then bound twice.
 */
final class ApplicationBindings {
  private final List<?> recorded;
  private final Set<Key<?>> keys = new HashSet<>();
  private final @Nullable Injector parent;

  ApplicationBindings(Binder binder, @Nullable Injector parent) {
    this.recorded = recordedBy(binder);
    this.parent = parent;
    for (Object element : recorded) {
      if (element instanceof Binding<?> binding) {
        keys.add(binding.getKey());
      } else if (element instanceof PrivateElements hidden) {
        keys.addAll(hidden.getExposedKeys());
      }
    }
  }

  private static List<?> recordedBy(Binder binder) {
    try {
      Field field = binder.getClass().getDeclaredField("elements");
      if (field.trySetAccessible() && field.get(binder) instanceof List<?> elements) {
        return elements;
      }
      return new ArrayList<>();
    } catch (ReflectiveOperationException otherGuice) {
      return new ArrayList<>();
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
    for (int i = recorded.size() - 1; i >= 0; i--) {
      if (recorded.get(i) instanceof ProviderInstanceBinding<?> binding
          && binding.getKey().equals(setKey)
          && binding.getUserSuppliedProvider() instanceof MultibinderBinding) {
        multibinder = binding.getUserSuppliedProvider();
        recorded.remove(i);
        keys.remove(setKey);
      }
    }
    return multibinder;
  }
}
