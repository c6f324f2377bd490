package com.acme.api;

import java.util.concurrent.CopyOnWriteArrayList;
import java.util.List;

/** Where plug-ins write down what happens to them. */
public final class Journal {
  public static final List<String> LINES = new CopyOnWriteArrayList<>();

  private Journal() {}
}
