package dev.mortise.tests.model;

import dev.mortise.Contract;
import dev.mortise.catalog.Registration;
import dev.mortise.container.CompositionContainer;
import dev.mortise.report.Origin;
import dev.mortise.report.PartStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random part as plain data, which both the model and the container can take. */
final class Graph {
  private Graph() {}

  enum Count {
    ONE,
    OPTIONAL,
    MANY;

    Class<?> parameterType() {
      return this == ONE ? Node.class : this == OPTIONAL ? Optional.class : List.class;
    }
  }

  record Wanted(String name, Count count, boolean lazy, boolean viaConstructor) {}

  record Spec(
      int id,
      boolean inParent,
      boolean fromPlugin,
      boolean nonShared,
      int priority,
      List<String> exports,
      List<Wanted> imports) {
    Origin origin() {
      return (fromPlugin ? Origin.ofPlugin("p", "graph") : Origin.of("graph")).atLine(id);
    }

    Registration<Node> registration(Class<? extends Node> type) {
      Registration<Node> registration =
          Registration.of(Node.class)
              .named("#" + id)
              .to(type)
              .origin(origin())
              .priority(priority)
              .property("id", id);
      exports.forEach(name -> registration.alsoAs(Contract.of(Node.class).named(name)));
      if (nonShared) {
        registration.nonShared();
      }
      if (imports.stream().noneMatch(Wanted::viaConstructor)) {
        registration.constructor();
      }
      for (Wanted wanted : imports) {
        Contract<Node> contract = Contract.of(Node.class).named(wanted.name());
        if (wanted.viaConstructor()) {
          registration.constructor(wanted.count().parameterType()).argument(0, contract);
        } else {
          registration.property(setterOf(wanted), contract);
        }
      }
      return registration;
    }
  }

  private static String setterOf(Wanted wanted) {
    return wanted.count().name().toLowerCase(Locale.ROOT) + (wanted.lazy() ? "Lazy" : "");
  }

  static List<Spec> random(Random random, double shareOfPlugins) {
    int names = 2 + random.nextInt(5);
    return IntStream.rangeClosed(1, 2 + random.nextInt(8))
        .mapToObj(id -> spec(id, names, random, random.nextDouble() < shareOfPlugins))
        .toList();
  }

  private static Spec spec(int id, int names, Random random, boolean fromPlugin) {
    Supplier<String> name = () -> String.valueOf((char) ('a' + random.nextInt(names)));
    Map<String, Wanted> imports = new LinkedHashMap<>();
    for (int i = random.nextInt(4); i > 0; i--) {
      Count count = Count.values()[Math.max(0, random.nextInt(5) - 2)];
      boolean viaConstructor = imports.isEmpty() && random.nextInt(3) == 0;
      Wanted wanted =
          new Wanted(name.get(), count, !viaConstructor && random.nextInt(3) == 0, viaConstructor);
      imports.put(viaConstructor ? "" : setterOf(wanted), wanted);
    }
    return new Spec(
        id,
        random.nextInt(5) == 0,
        fromPlugin,
        random.nextInt(4) == 0,
        random.nextInt(5) == 0 ? 1 : 0,
        Stream.generate(name).limit(1 + random.nextInt(2)).distinct().toList(),
        List.copyOf(imports.values()));
  }

  /** Returns what each import of each available part is bound to, by the parts' ids. */
  static Map<Integer, List<List<Integer>>> bindings(CompositionContainer container) {
    Map<Integer, List<List<Integer>>> bindings = new TreeMap<>();
    for (PartStatus part : container.report().parts()) {
      if (part.available()) {
        bindings.put(
            idOf(part.origin()),
            part.imports().stream()
                .map(
                    each ->
                        each.suppliers().stream().map(supplier -> idOf(supplier.origin())).toList())
                .toList());
      }
    }
    return bindings;
  }

  static int idOf(Origin origin) {
    return origin.line().orElseThrow();
  }
}
