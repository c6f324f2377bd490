package dev.mortise.bridge.spring;

import dev.mortise.Contract;
import dev.mortise.bridge.DiBridge;
import dev.mortise.bridge.internal.Defaults;
import dev.mortise.bridge.internal.Lent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * The definitions that stand for the exports of one type: the first for the one that wins, and one
 * for each other. Each asks for its place when it is used, so a swap changes none of them. One that
 * is no longer needed stays, as a lookup may have just listed it.
 */
final class ExportBeans {
  private record Place(ExportBeans exports, int index) implements FactoryBean<Object> {
    @Override
    public @Nullable Object getObject() {
      return exports.valueAt(index);
    }

    @Override
    public Class<?> getObjectType() {
      return exports.type;
    }

    @Override
    public boolean isSingleton() {
      return false;
    }
  }

  private final DefaultListableBeanFactory factory;
  private final DiBridge bridge;
  private final Class<?> type;
  private final Contract<?> contract;
  private final boolean exposed;

  /** Guarded by this. */
  private int defined;

  private volatile boolean partWins;

  ExportBeans(DefaultListableBeanFactory factory, DiBridge bridge, Class<?> type, boolean exposed) {
    this.factory = factory;
    this.bridge = bridge;
    this.type = type;
    this.contract = Contract.of(type);
    this.exposed = exposed;
  }

  static String nameOf(Class<?> type, int index) {
    return LookupBeans.PREFIX + ":" + type.getName() + (index == 0 ? "" : "#" + index);
  }

  /** Has the definitions follow the exports for as long as the container is open. */
  void follow() {
    bridge.container().live(contract).onChange(this::update);
    update();
  }

  private synchronized void update() {
    List<Bean> springs =
        Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, type, true, false))
            .filter(name -> !LookupBeans.isOne(name))
            .flatMap(name -> Stream.ofNullable(Bean.find(factory, name)))
            .toList();
    if (!springs.isEmpty() && springs.stream().noneMatch(bean -> bean.factory() == factory)) {
      return; // getBean would take any local bean before the ancestor's, which must win.
    }
    long parts =
        bridge.container().getExports(contract).stream()
            .filter(export -> !Lent.isFromDi(export))
            .count();
    boolean free =
        springs.isEmpty()
            || (Defaults.isTakenByAPlugin(bridge.container(), contract)
                && springs.stream().allMatch(bean -> bean.definition().isFallback()));
    partWins = free && (parts == 0 ? exposed : bridge.container().whyNot(contract).isEmpty());
    long needed = Math.max(parts, partWins ? 1 : 0);
    for (; defined < needed; defined++) {
      Place place = new Place(this, defined);
      RootBeanDefinition definition =
          LookupBeans.marked(new RootBeanDefinition(Place.class, () -> place));
      definition.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
      factory.registerBeanDefinition(nameOf(type, defined), definition);
    }
    for (int index = 0; index < defined; index++) {
      for (BeanDefinition definition :
          List.of(
              factory.getBeanDefinition(nameOf(type, index)),
              factory.getMergedBeanDefinition(nameOf(type, index)))) {
        definition.setAutowireCandidate(index < needed);
        definition.setFallback(index > 0 || !partWins || parts + springs.size() <= 1);
      }
    }
  }

  private @Nullable Object valueAt(int index) {
    if (index == 0 && partWins) {
      return bridge.hasPart(contract) || (exposed && !isBeingListed())
          ? bridge.value(contract)
          : null;
    }
    return bridge.list(contract, List.of()).stream().skip(index).findFirst().orElse(null);
  }

  /**
   * One who asks for the bean gets a proxy that waits for a plug-in; one who asks for all gets
   * none.
   */
  private static boolean isBeingListed() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> frame.getClassName().startsWith("dev.mortise.bridge."))
                    .takeWhile(
                        frame -> frame.getClassName().startsWith("org.springframework.beans."))
                    .anyMatch(
                        frame -> frame.getMethodName().matches("(?i).*stream.*|getBeansOfType")));
  }
}
