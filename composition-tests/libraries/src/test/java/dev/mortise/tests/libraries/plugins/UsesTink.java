package dev.mortise.tests.libraries.plugins;

import com.google.crypto.tink.Aead;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.RegistryConfiguration;
import com.google.crypto.tink.aead.AeadConfig;
import com.google.crypto.tink.aead.PredefinedAeadParameters;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.nio.charset.StandardCharsets;

@Library(
    name = "Tink",
    jars = {"tink", "protobuf-java", "gson"})
@Export(Work.class)
public class UsesTink implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    AeadConfig.register();
    Aead aead =
        KeysetHandle.generateNew(PredefinedAeadParameters.AES128_GCM, RegistryConfiguration.get())
            .getPrimitive(RegistryConfiguration.get(), Aead.class);
    byte[] secret = aead.encrypt(TEXT.getBytes(StandardCharsets.UTF_8), new byte[0]);
    return new String(aead.decrypt(secret, new byte[0]), StandardCharsets.UTF_8);
  }
}
