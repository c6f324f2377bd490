package dev.mortise.internal.interception;

import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.graph.Chain;
import dev.mortise.internal.graph.Wrapper;
import dev.mortise.internal.graph.Wrappers;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.invoke.Forwarder;
import dev.mortise.internal.lifetime.Instance;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.lifetime.Owner;
import dev.mortise.internal.model.Part;
import dev.mortise.report.ProblemCode;
import java.lang.annotation.AnnotationFormatError;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Hands out exports inside their interceptors and decorators. An importer holds a proxy that finds
 * its chain at each call, so interceptors come and go without any import changing.
 */
public final class Interception {
  private Interception() {}

  /**
   * Returns the instance's one proxy for an export, or the bare object if nothing selects it. An
   * importer that some wrapper uses gets a proxy of its own, which knows who calls.
   *
   * @throws Failure if a guard selects the export, and cannot wrap it
   */
  public static Object exported(
      Instance instance, int export, Owner asker, @Nullable Wrappers coming) {
    Object bare = instance.object();
    ManagedPart importer = asker.importer();
    Wrappers published = instance.part.wrappers();
    Binding binding = instance.part.binding();
    boolean selected = false;
    boolean used = false;
    for (Wrappers wrappers : coming == null ? List.of(published) : List.of(published, coming)) {
      Chain chain = chain(wrappers, binding, export, bare);
      for (String warning : chain.warnings) {
        instance.part.logOnce(ProblemCode.NOT_INTERCEPTED, warning);
      }
      for (Wrapper guard : chain.forbidding) {
        if (!guard.exempts(importer, instance.part, false)) {
          throw Failure.of(
              instance.part,
              ProblemCode.NOT_INTERCEPTED,
              Chain.whyUnwrappable(guard, binding.part.offers.get(export)));
        }
      }
      for (Wrapper wrapper : chain.members) {
        selected = true;
        used |= importer != null && wrapper.uses().contains(importer);
      }
    }
    @Nullable Object[] proxies = instance.proxies;
    Object proxy = proxies == null ? null : proxies[export];
    if (proxy == null && !selected) {
      return bare;
    }
    proxy = proxy != null ? proxy : makeProxy(instance, binding.part, export);
    return used && importer != null
        ? ((InterceptedCalls) Forwarder.of(proxy))
            .proxyFor(importer, binding.part.offers.get(export).contract.type.load())
        : proxy;
  }

  static Chain chain(Wrappers wrappers, Binding binding, int export, Object bare) {
    try {
      return wrappers.chain(binding, export, bare.getClass());
    } catch (LinkageError | AnnotationFormatError unreadable) {
      throw Failure.thrown(binding.runtime(), "Finding its interceptors", unreadable);
    }
  }

  private static Object makeProxy(Instance instance, Part part, int export) {
    Object made =
        new InterceptedCalls(instance, export)
            .proxyOf(part.offers.get(export).contract.type.load());
    synchronized (instance) {
      @Nullable Object[] known = instance.proxies;
      @Nullable Object[] proxies = known == null ? new Object[part.offers.size()] : known.clone();
      Object proxy = Objects.requireNonNullElse(proxies[export], made);
      proxies[export] = proxy;
      instance.proxies = proxies;
      return proxy;
    }
  }
}
