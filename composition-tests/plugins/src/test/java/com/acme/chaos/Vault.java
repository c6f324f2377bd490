package com.acme.chaos;

import java.util.concurrent.CompletableFuture;

/** The contract whose every call must pass the guards. */
public interface Vault {
  void open(Ticket ticket);

  /** Returns the future that it is given, so that the caller decides how long the call lasts. */
  CompletableFuture<Void> openLater(Ticket ticket, CompletableFuture<Void> done);
}
