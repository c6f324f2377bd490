package com.acme.chaos;

import java.util.concurrent.CompletableFuture;

/** A part that leaves it to the stage what its constructor and {@code close()} do. */
public abstract class Actor implements AutoCloseable {
  protected final Stage.Life life;

  protected Actor(Stage stage, Role role, int version) {
    life = stage.start(role, version);
  }

  public void open(Ticket ticket) {
    life.reachedBy(ticket);
  }

  public CompletableFuture<Void> openLater(Ticket ticket, CompletableFuture<Void> done) {
    life.reachedBy(ticket);
    return done;
  }

  @Override
  public void close() {
    life.close();
  }
}
