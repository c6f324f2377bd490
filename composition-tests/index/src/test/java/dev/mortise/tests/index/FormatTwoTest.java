package dev.mortise.tests.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.internal.model.Part;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An index of format 2 says which parts are eager and exclusive. */
class FormatTwoTest {
  @Test
  void theStoredIndexSaysWhatItAlwaysSaid(@TempDir Path temp) throws IOException {
    Path plugin = Files.createDirectory(temp.resolve("plugins")).resolve("traits.jar");
    Files.write(plugin, Jars.resource("version-2/traits.jar"));
    Jars.Start start = Jars.start(plugin);

    assertThat(ByteBuffer.wrap(Jars.indexOf(plugin)).getInt(4)).isEqualTo(2);
    assertThat(start.scanned()).isFalse();
    assertThat(
            start.parts().stream()
                .map(Part::of)
                .flatMap(part -> Stream.concat(Stream.of(part), part.members.stream()))
                .map(
                    part ->
                        part.name
                            + (part.eager ? " eager" : "")
                            + (part.exclusive ? " exclusive" : "")))
        .containsExactlyInAnyOrder(
            "traits.Job eager",
            "traits.Plain",
            "traits.Port exclusive",
            "traits.Port.name eager exclusive");
  }
}
