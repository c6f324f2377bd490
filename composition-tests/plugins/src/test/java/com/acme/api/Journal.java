package com.acme.api;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

/** Where plug-ins write down what happens to them. */
public final class Journal {
  public static final List<String> LINES = new CopyOnWriteArrayList<>();

  /** What a plug-in runs in the middle of a call. */
  public static final AtomicReference<Runnable> DURING_CALL = new AtomicReference<>(() -> {});

  private Journal() {}
}
