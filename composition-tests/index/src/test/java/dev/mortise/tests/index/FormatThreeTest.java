package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.internal.index.PartIndex;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Origin;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An index of format 3 has warnings, metadata by annotation, and the imports of Kotlin and
 * javax.inject.
 */
class FormatThreeTest {
  @Test
  void theStoredIndexSaysWhatItAlwaysSaid(@TempDir Path temp) throws IOException {
    byte[] stored =
        Jars.indexOf(
            Files.write(temp.resolve("readings.jar"), Jars.resource("version-3/readings.jar")));
    PartIndex index = PartIndex.ownResult(stored, getClass().getClassLoader(), Origin.of("stored"));
    Part page = index.parts().get(0);

    assertThat(ByteBuffer.wrap(stored).getInt(4)).isEqualTo(3);
    assertThat(page.needs)
        .map(need -> need.absence + " " + need.providerType)
        .containsExactly("NULL null", "DEFAULT null", "EMPTY javax.inject.Provider");
    assertThat(page.offers.get(0).metadata.byAnnotation)
        .isEqualTo(
            Map.of("readings.Route", List.of(Map.of("verb", "POST"), Map.of("verb", "GET"))));
    assertThat(page.warnings).singleElement().asString().startsWith("@Shared on field unused");
    assertThat(index.parts().get(1).isSoleInstance()).isTrue();
    assertThat(index.warnings())
        .map(each -> each.className() + " " + each.onlyInPlugins())
        .containsExactly("readings.Stray true");
    assertThat(index.toBytes()).isEqualTo(stored);
  }
}
