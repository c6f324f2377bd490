package dev.mortise.internal.invoke;

/** Adds the remedy to the JVM's refusal of a native library, which does not hint at one. */
final class NativeAdvice {
  private static final String REMEDY =
      " Put the library into the plug-in's lib/ folder and load it with System.loadLibrary, which gives each version a copy of its own; or have the host load it.";

  private NativeAdvice() {}

  /** Returns an error that has the remedy, or else what was thrown. */
  static Throwable addedTo(Throwable thrown) {
    String message =
        thrown.getClass() == UnsatisfiedLinkError.class ? String.valueOf(thrown.getMessage()) : "";
    if (!message.endsWith("loaded in another classloader")) {
      return thrown;
    }
    Throwable advised =
        new UnsatisfiedLinkError(message + ": the JVM gives a file to one loader only." + REMEDY);
    advised.setStackTrace(thrown.getStackTrace());
    return advised;
  }
}
