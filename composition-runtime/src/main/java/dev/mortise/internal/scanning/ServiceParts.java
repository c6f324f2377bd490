package dev.mortise.internal.scanning;

import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.classloading.PluginClassLoader;
import dev.mortise.internal.model.ContractKey;
import dev.mortise.internal.model.Injection;
import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.MetadataMap;
import dev.mortise.internal.model.Part;
import dev.mortise.internal.model.PartExport;
import dev.mortise.internal.model.TypeRef;
import dev.mortise.report.ProblemCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the {@code META-INF/services} entries that the host asks for into parts. */
final class ServiceParts {

  private ServiceParts() {}

  static List<Part> addTo(List<Part> declared, List<Class<?>> services, PluginClassLoader loader)
      throws IOException {
    Map<String, Part.Draft> providers = new LinkedHashMap<>();
    List<Part> parts = new ArrayList<>(declared);
    for (Class<?> service : services) {
      ContractKey contract = new ContractKey(TypeRef.of(service), "");
      for (String name : ServiceFiles.providersOf(service.getName(), loader.archive)) {
        if (!exportsAlready(declared, name, contract)) {
          providers
              .computeIfAbsent(name, unused -> provider(name, service, loader))
              .offers
              .add(new PartExport(contract, 0, MetadataMap.EMPTY));
        }
      }
    }
    for (Part.Draft provider : providers.values()) {
      parts.add(provider.build());
    }
    return parts;
  }

  private static boolean exportsAlready(List<Part> declared, String name, ContractKey contract) {
    return declared.stream()
        .anyMatch(
            part ->
                part.name.equals(name)
                    && part.offers.stream()
                        .anyMatch(offer -> offer.contract.bucket.equals(contract.bucket)));
  }

  private static Part.Draft provider(String name, Class<?> service, PluginClassLoader loader) {
    TypeRef type = TypeRef.named(name, loader);
    Part.Draft part = new Part.Draft(Part.Kind.CLASS, name, type, loader.origin());
    part.creator =
        new Injection(
            new Member(
                Member.Kind.CONSTRUCTOR, type, "<init>", TypeRef.of(void.class), List.of(), false),
            0,
            0);
    if (loader.getResource(TypeRef.entryOf(name)) == null) {
      part.fault(
          ProblemCode.MISSING_CLASS,
          ServiceFiles.FOLDER + service.getName() + " names " + name + ", a class that is absent.");
    }
    return part;
  }
}
