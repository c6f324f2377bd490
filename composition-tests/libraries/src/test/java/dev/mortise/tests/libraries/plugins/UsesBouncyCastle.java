package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.nio.charset.StandardCharsets;
import java.security.Provider;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

@Library(
    name = "Bouncy Castle",
    jars = {"bcprov"})
@Export(Work.class)
public class UsesBouncyCastle implements Work {
  private final Provider provider = new BouncyCastleProvider();

  @Override
  public String run(Ports ports) throws Exception {
    SecretKey key = KeyGenerator.getInstance("Twofish", provider).generateKey();
    Cipher cipher = Cipher.getInstance("Twofish/GCM/NoPadding", provider);
    cipher.init(Cipher.ENCRYPT_MODE, key);
    byte[] secret = cipher.doFinal(TEXT.getBytes(StandardCharsets.UTF_8));
    cipher.init(Cipher.DECRYPT_MODE, key, cipher.getParameters());
    return new String(cipher.doFinal(secret), StandardCharsets.UTF_8);
  }
}
