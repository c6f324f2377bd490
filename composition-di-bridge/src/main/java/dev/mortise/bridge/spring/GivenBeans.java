package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.DiAdapter;
import dev.mortise.bridge.DiExports;
import dev.mortise.bridge.DiRegistration;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Offers some beans under whatever contract is wanted, so that a limit can be tried on them. */
record GivenBeans(List<Bean> beans) implements DiAdapter {
  /** Returns whether a limit lets a bean pass under any of some types, unnamed or by its name. */
  static boolean passes(UnaryOperator<DiExports> limit, Bean bean, Set<Class<?>> types) {
    DiExports all = DiExports.of(new GivenBeans(List.of(bean)));
    DiExports visible = limit.apply(all);
    return visible == all
        || types.stream()
            .<Contract<?>>map(Contract::of)
            .anyMatch(
                type ->
                    !visible.partsFor(type).isEmpty()
                        || !visible.partsFor(type.named(bean.name())).isEmpty());
  }

  @Override
  public List<DiRegistration> registrations(Contract<?> wanted) {
    return beans.stream()
        .map(bean -> new DiRegistration(bean, wanted, 0, bean.description()))
        .toList();
  }

  @Override
  public Object resolve(DiRegistration registration) {
    Bean bean = (Bean) registration.key();
    return bean.factory().getBean(bean.name());
  }
}
