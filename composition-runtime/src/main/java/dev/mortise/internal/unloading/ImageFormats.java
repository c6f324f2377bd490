package dev.mortise.internal.unloading;

import java.util.ArrayList;
import java.util.List;
import javax.imageio.spi.IIORegistry;

/** Takes a plug-in's readers and writers out of ImageIO. */
final class ImageFormats {
  private ImageFormats() {}

  static void release(ClassLoader loader) {
    IIORegistry registry = IIORegistry.getDefaultInstance();
    List<Object> own = new ArrayList<>();
    registry
        .getCategories()
        .forEachRemaining(
            category -> registry.getServiceProviders(category, false).forEachRemaining(own::add));
    own.removeIf(provider -> provider.getClass().getClassLoader() != loader);
    own.forEach(registry::deregisterServiceProvider);
  }
}
