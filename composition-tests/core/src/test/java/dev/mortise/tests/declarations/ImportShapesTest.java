package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.mortise.CreationPolicy;
import dev.mortise.Export;
import dev.mortise.ExportFactory;
import dev.mortise.ExportMetadata;
import dev.mortise.Import;
import dev.mortise.ImportMany;
import dev.mortise.ImportingConstructor;
import dev.mortise.Lazy;
import dev.mortise.Live;
import dev.mortise.tests.fixtures.BothReaders;
import dev.mortise.tests.fixtures.Events;
import dev.mortise.tests.fixtures.Traced;
import jakarta.inject.Provider;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ImportShapesTest extends BothReaders {
  interface Codec {}

  enum Format {
    JSON,
    XML,
    TEXT
  }

  @Export(value = Codec.class, priority = 1)
  @ExportMetadata(key = "format", value = "XML")
  @ExportMetadata(key = "format", value = "TEXT")
  static class Xml extends Traced implements Codec {}

  @Export(Codec.class)
  @ExportMetadata(key = "format", value = "JSON")
  static class Json extends Traced implements Codec {}

  @Export
  static class Gathered {
    @ImportMany List<Codec> list;
    @ImportMany Set<Codec> set;
    @ImportMany Collection<? extends Codec> collection;
    @ImportMany Iterable<Codec> iterable;
    @ImportMany Codec[] array;

    @ImportMany(key = "format")
    Map<String, Codec> byText;

    @ImportMany(having = "format")
    Map<Format, Codec> byEnum;

    @ImportMany int[] none;
    Codec[] varargs;

    @ImportMany
    void setCodecs(Codec... codecs) {
      varargs = codecs;
    }
  }

  @Test
  void everyCollectionShapeHoldsTheExportsInOrder() {
    Gathered all = container(Json.class, Xml.class, Gathered.class).get(Gathered.class);
    assertThat(classNames(all.list)).containsExactly("Xml", "Json");
    Codec xml = all.list.get(0);
    Codec json = all.list.get(1);
    for (Iterable<? extends Codec> shape :
        List.of(all.set, all.collection, all.iterable, List.of(all.array), List.of(all.varargs))) {
      assertThat(shape).<Object>map(codec -> codec).containsExactly(xml, json);
    }
    assertThat(all.byText)
        .containsExactly(entry("XML", xml), entry("TEXT", xml), entry("JSON", json));
    assertThat(all.byEnum).containsEntry(Format.JSON, json).hasSize(3);
    assertThat(all.none).isEmpty();
    assertThatThrownBy(all.list::clear).isInstanceOf(UnsupportedOperationException.class);
  }

  @Export
  static class Deferred {
    @Import Lazy<Codec> lazy;
    @Import Optional<Provider<Codec>> provider;
    @Import Optional<ExportFactory<Codec>> factory;

    @Import(policy = CreationPolicy.NON_SHARED)
    Lazy<Codec> own;

    @Import(policy = CreationPolicy.NON_SHARED)
    Provider<Codec> each;

    @ImportMany Lazy<Codec>[] array;

    @ImportMany(key = "format")
    Map<String, Lazy<Codec>> map;

    @Import(where = "format=JSON")
    Live<Codec> live;
  }

  @Test
  void wrappersBuildNothingUntilTheyAreAsked() {
    Deferred part = container(Json.class, Xml.class, Deferred.class).get(Deferred.class);
    assertThat(part.array[1].metadata().asMap()).containsEntry("format", "JSON");
    assertThat(part.live.exports()).hasSize(1);
    assertThat(Events.take()).isEmpty();
    Codec xml = part.lazy.get();
    assertThat(Events.take()).containsExactly("new Xml");
    assertThat(xml)
        .isSameAs(part.provider.orElseThrow().get())
        .isSameAs(part.map.get("TEXT").get())
        .isNotSameAs(part.factory.orElseThrow().create().get());
    assertThat(part.own.get()).isSameAs(part.own.get()).isNotSameAs(xml);
    assertThat(part.each.get()).isNotSameAs(part.each.get());
  }

  @Export
  record Compact(@ImportMany List<Codec> codecs, Optional<Codec> best) {
    Compact {
      codecs = List.copyOf(codecs);
    }
  }

  @Export
  static class Chosen {
    final Object codecs;

    Chosen() {
      codecs = "none";
    }

    @ImportingConstructor
    private Chosen(@ImportMany List<Codec> codecs) {
      this.codecs = codecs;
    }

    void setBoth(@Import Codec one, @ImportMany List<Codec> all) {
      Events.add("both " + all.size());
    }
  }

  @Test
  void recordsMarkedConstructorsAndMethodsWithSeveralParametersImport() {
    var container = container(Json.class, Compact.class, Chosen.class);
    Codec json = container.get(Codec.class);
    assertThat(container.get(Compact.class))
        .isEqualTo(new Compact(List.of(json), Optional.of(json)));
    assertThat(container.get(Chosen.class).codecs).isEqualTo(List.of(json));
    assertThat(Events.take()).endsWith("both 1");
  }
}
