package dev.mortise.internal.classloading;

import dev.mortise.internal.archive.ServiceFiles;
import dev.mortise.internal.model.TypeRef;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a plug-in's resources: its own first, then its dependencies', then the host's. */
final class PluginResources {
  private PluginResources() {}

  static @Nullable URL first(PluginClassLoader plugin, String name) {
    if (name.endsWith(".class") && name.indexOf('.') == name.length() - ".class".length()) {
      ClassLoader source =
          plugin.sourceOf(name.substring(0, name.length() - ".class".length()).replace('/', '.'));
      return source == plugin ? plugin.findResource(name) : source.getResource(name);
    }
    URL found = plugin.findResource(name);
    for (int i = 0; found == null && i < plugin.sharing.dependencies.size(); i++) {
      found = plugin.sharing.dependencies.get(i).findResource(name);
    }
    if (found != null) {
      return found;
    }
    try {
      return name.startsWith(ServiceFiles.FOLDER) && plugin.host.isolatesAny()
          ? ofHost(plugin, name).stream().findFirst().orElse(null)
          : plugin.host.loader.getResource(name);
    } catch (IOException unreadable) {
      return null;
    }
  }

  static List<URL> all(PluginClassLoader plugin, String name) throws IOException {
    List<URL> found = Collections.list(plugin.findResources(name));
    // Providers that were built against another copy of a service's interface could not be loaded.
    ClassLoader service =
        name.startsWith(ServiceFiles.FOLDER)
            ? plugin.sourceOf(name.substring(ServiceFiles.FOLDER.length()))
            : plugin.host.loader;
    for (PluginClassLoader dependency :
        service == plugin ? List.<PluginClassLoader>of() : plugin.sharing.dependencies) {
      found.addAll(Collections.list(dependency.findResources(name)));
    }
    if (service == plugin.host.loader) {
      found.addAll(ofHost(plugin, name));
    }
    return found;
  }

  /** A service file of the host is shown without the providers that the plug-in cannot see. */
  private static List<URL> ofHost(PluginClassLoader plugin, String name) throws IOException {
    List<URL> found = Collections.list(plugin.host.loader.getResources(name));
    if (!name.startsWith(ServiceFiles.FOLDER) || !plugin.host.isolatesAny()) {
      return found;
    }
    List<URL> shown = new ArrayList<>();
    for (URL url : found) {
      List<String> providers;
      try (InputStream in = url.openStream()) {
        providers = ServiceFiles.providersIn(in.readAllBytes());
      }
      if (!providers.removeIf(provider -> plugin.host.isolates(TypeRef.packageOf(provider)))) {
        shown.add(url);
      } else if (!providers.isEmpty()) {
        shown.add(withText(url, String.join("\n", providers)));
      }
    }
    return shown;
  }

  private static URL withText(URL original, String text) throws IOException {
    URLStreamHandler handler =
        new URLStreamHandler() {
          @Override
          protected URLConnection openConnection(URL url) {
            return new URLConnection(url) {
              @Override
              public void connect() {}

              @Override
              public InputStream getInputStream() {
                return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
              }
            };
          }
        };
    return new URL(
        original.getProtocol(),
        original.getHost(),
        original.getPort(),
        original.getFile(),
        handler);
  }
}
