package dev.mortise.tests.bridge;

import dev.mortise.Contract;
import dev.mortise.bridge.DiAdapter;
import dev.mortise.bridge.DiRegistration;
import java.util.List;

record RegistryAdapter(Registry registry) implements DiAdapter {
  @Override
  public List<DiRegistration> registrations(Contract<?> wanted) {
    return registry.entries().stream().map(RegistryAdapter::describe).toList();
  }

  private static DiRegistration describe(Registry.Entry entry) {
    String description = "registry entry " + entry.type().getSimpleName();
    return new DiRegistration(entry, Contract.of(entry.type()), 0, description);
  }

  @Override
  public Object resolve(DiRegistration registration) {
    return registry.create((Registry.Entry) registration.key());
  }

  @Override
  public AutoCloseable onChange(Runnable listener) {
    registry.listeners.add(listener);
    return () -> registry.listeners.remove(listener);
  }
}
