package dev.mortise.internal.logging;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Keeps configured secrets out of what Mortise repeats of an exception. Any part may import such a
 * value and echo it, so they are known process-wide, for as long as their owner is reachable.
 */
public final class Secrets {
  /** A shorter secret is masked only as a word of its own, or "1" would garble every message. */
  private static final int SHORT = 4;

  private static final Map<Object, Set<String>> BY_OWNER = new WeakHashMap<>();

  private Secrets() {}

  public static synchronized void hide(Object owner, String secret) {
    if (!secret.isBlank()) {
      BY_OWNER.computeIfAbsent(owner, unused -> new HashSet<>()).add(secret);
    }
  }

  private static synchronized List<String> longestFirst() {
    List<String> all = new ArrayList<>();
    BY_OWNER.values().forEach(all::addAll);
    all.sort(Comparator.comparingInt(String::length).reversed());
    return all;
  }

  static String mask(String text) {
    StringBuilder masked = new StringBuilder(text);
    for (String secret : longestFirst()) {
      for (int at = masked.indexOf(secret); at >= 0; at = masked.indexOf(secret, at + 1)) {
        int end = at + secret.length();
        if (secret.length() >= SHORT || !(isWord(masked, at - 1) || isWord(masked, end))) {
          masked.replace(at, end, "***");
          at += 2;
        }
      }
    }
    return masked.toString();
  }

  private static boolean isWord(CharSequence text, int at) {
    return at >= 0 && at < text.length() && Character.isLetterOrDigit(text.charAt(at));
  }

  /** Returns the throwable, or a masked copy if it, a cause or a suppressed one tells a secret. */
  public static Throwable masked(Throwable thrown) {
    if (longestFirst().isEmpty()) {
      return thrown;
    }
    try {
      IdentityHashMap<Throwable, Masked> copies = new IdentityHashMap<>();
      Masked copy = copy(thrown, copies);
      return copies.values().stream().anyMatch(each -> each.differs) ? copy : thrown;
    } catch (RuntimeException | Error unreadable) {
      return new Masked(thrown.getClass().getName(), true);
    }
  }

  private static Masked copy(Throwable thrown, IdentityHashMap<Throwable, Masked> copies) {
    String text = thrown.toString();
    String masked = mask(text);
    Masked copy = new Masked(masked, !masked.equals(text));
    copies.put(thrown, copy);
    copy.setStackTrace(thrown.getStackTrace());
    Throwable cause = thrown.getCause();
    if (cause != null && !copies.containsKey(cause)) {
      copy.initCause(copy(cause, copies));
    }
    for (Throwable suppressed : thrown.getSuppressed()) {
      if (!copies.containsKey(suppressed)) {
        copy.addSuppressed(copy(suppressed, copies));
      }
    }
    return copy;
  }

  /** Its message is the original's class and masked message. */
  private static final class Masked extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean differs;

    Masked(String text, boolean differs) {
      super(text);
      this.differs = differs;
    }
  }
}
