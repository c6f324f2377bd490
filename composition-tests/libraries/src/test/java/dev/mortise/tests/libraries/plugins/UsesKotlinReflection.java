package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import kotlin.Pair;
import kotlin.jvm.JvmClassMappingKt;

@Library(
    name = "Kotlin reflection",
    jars = {"kotlin-reflect", "kotlin-stdlib"},
    heldBy = "only softly.*ClassValue.*kotlin.reflect")
@Export(Work.class)
public class UsesKotlinReflection implements Work {

  @Override
  public String run(Ports ports) throws Exception {
    return (String)
        JvmClassMappingKt.getKotlinClass(Pair.class).getMembers().stream()
            .filter(member -> member.getName().equals("first"))
            .findFirst()
            .orElseThrow()
            .call(new Pair<>(TEXT, 1));
  }
}
