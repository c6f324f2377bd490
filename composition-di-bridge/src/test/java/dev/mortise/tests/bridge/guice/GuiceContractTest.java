package dev.mortise.tests.bridge.guice;

import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Scopes;
import com.google.inject.binder.LinkedBindingBuilder;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.name.Names;
import dev.mortise.Contract;
import dev.mortise.bridge.DiExports;
import dev.mortise.bridge.guice.GuiceExports;
import dev.mortise.bridge.guice.MortiseModule;
import dev.mortise.tests.bridge.BridgeContract;
import dev.mortise.tests.bridge.Setup;

class GuiceContractTest extends BridgeContract {
  private record GuiceApplication(Injector injector, boolean ownsContainer) implements Application {
    @Override
    public <T> T get(Class<T> type) {
      return injector.getInstance(type);
    }

    @Override
    public DiExports exports() {
      return GuiceExports.of(injector);
    }

    @Override
    public Application child(Setup setup) {
      return new GuiceApplication(injector.createChildInjector(beansOf(setup)), false);
    }

    @Override
    public void close() {
      if (ownsContainer) {
        container().close();
      }
    }
  }

  @Override
  protected Application create(Setup setup, boolean bridged) {
    if (!bridged) {
      return new GuiceApplication(Guice.createInjector(beansOf(setup)), false);
    }
    MortiseModule bridge = MortiseModule.of(setup.catalog).visible(setup.visible);
    for (Contract<?> contract : setup.exposed) {
      bridge = bridge.expose(contract);
    }
    return new GuiceApplication(
        setup.bridgeFirst
            ? Guice.createInjector(bridge, beansOf(setup))
            : Guice.createInjector(beansOf(setup), bridge),
        true);
  }

  @Override
  protected boolean closesBeans() {
    return false;
  }

  private static Module beansOf(Setup setup) {
    return binder -> setup.beans.forEach(bean -> bind(binder, keyOf(bean.contract()), bean));
  }

  private static <T> void bind(Binder binder, Key<T> key, Setup.Bean bean) {
    LinkedBindingBuilder<T> binding =
        bean.kind() == Setup.Kind.ELEMENT
            ? Multibinder.newSetBinder(binder, key).addBinding()
            : binder.bind(key);
    @SuppressWarnings("unchecked")
    Class<? extends T> implementation = (Class<? extends T>) bean.implementation();
    (key.equals(Key.get(implementation)) ? binding : binding.to(implementation))
        .in(bean.kind() == Setup.Kind.PROTOTYPE ? Scopes.NO_SCOPE : Scopes.SINGLETON);
  }

  private static Key<?> keyOf(Contract<?> contract) {
    Key<?> key = Key.get(contract.type());
    if (contract.qualifier().isPresent()) {
      return key.withAnnotation(contract.qualifier().get());
    }
    return contract.name().isEmpty() ? key : key.withAnnotation(Names.named(contract.name()));
  }
}
