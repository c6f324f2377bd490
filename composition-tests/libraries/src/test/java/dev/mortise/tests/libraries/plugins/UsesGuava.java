package dev.mortise.tests.libraries.plugins;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.reflect.ClassPath;
import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;

@Library(
    name = "Guava",
    jars = {"guava", "failureaccess"})
@Export(Work.class)
public class UsesGuava implements Work {
  private final Cache<Boolean, String> cache = CacheBuilder.newBuilder().maximumSize(10).build();

  @Override
  public String run(Ports ports) throws Exception {
    boolean found =
        ClassPath.from(getClass().getClassLoader())
                .getTopLevelClasses(getClass().getPackageName())
                .size()
            == 1;
    return cache.get(found, () -> found ? TEXT : "not found");
  }
}
