package com.acme.api;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Where plug-ins write down what happens to them. */
public final class Journal {
  public static final List<String> LINES = new CopyOnWriteArrayList<>();

  private Journal() {}
}
