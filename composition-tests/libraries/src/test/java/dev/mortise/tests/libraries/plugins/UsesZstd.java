package dev.mortise.tests.libraries.plugins;

import com.github.luben.zstd.Zstd;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.nio.charset.StandardCharsets;

@Library(
    name = "zstd-jni",
    jars = {"zstd-jni"})
@Export(Work.class)
public class UsesZstd implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    return new String(
        Zstd.decompress(Zstd.compress(TEXT.getBytes(StandardCharsets.UTF_8)), 100),
        StandardCharsets.UTF_8);
  }
}
