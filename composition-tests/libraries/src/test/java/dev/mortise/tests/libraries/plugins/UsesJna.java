package dev.mortise.tests.libraries.plugins;

import com.sun.jna.Native;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;

@Library(
    name = "JNA",
    jars = {"jna"},
    heldBy = "the thread \"JNA Cleaner\"")
@Export(Work.class)
public class UsesJna implements Work {
  public interface C extends com.sun.jna.Library {
    String strstr(String text, String start);
  }

  @Override
  public String run(Ports ports) throws Exception {
    return Native.load("c", C.class).strstr("a " + TEXT, "m");
  }
}
