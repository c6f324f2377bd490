package dev.mortise.benchmarks.cold;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;

/**
 * {@code FOLDER BUNDLES}: runs every task of a plug-in folder, with Felix and the bundles of
 * Declarative Services. What the first run installs, the later ones find in Felix's storage.
 */
public final class FelixPlugins {
  private FelixPlugins() {}

  public static void main(String[] arguments)
      throws IOException, BundleException, InvalidSyntaxException, InterruptedException {
    Framework felix =
        new FrameworkFactory()
            .newFramework(
                Map.of(
                    Constants.FRAMEWORK_STORAGE,
                        new File(System.getProperty("java.io.tmpdir"), "felix").getPath(),
                    Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, Task.class.getPackageName()));
    felix.start();
    BundleContext context = felix.getBundleContext();
    List<File> jars = new ArrayList<>();
    for (String bundle : arguments[1].split(File.pathSeparator, -1)) {
      jars.add(new File(bundle));
    }
    jars.addAll(List.of(Objects.requireNonNull(new File(arguments[0]).listFiles())));
    List<Bundle> bundles = new ArrayList<>();
    for (File jar : jars) {
      bundles.add(context.installBundle(jar.toURI().toString()));
    }
    for (Bundle bundle : bundles) {
      bundle.start();
    }
    long sum = 0;
    for (ServiceReference<Task> task : context.getServiceReferences(Task.class, null)) {
      sum += context.getService(task).run();
    }
    felix.stop();
    felix.waitForStop(0);
    Outcome.print(sum);
  }
}
