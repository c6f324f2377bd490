package dev.mortise.tests.model;

import dev.mortise.ImportMany;
import dev.mortise.Lazy;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A class that registrations can wire into any graph. */
public class Node implements AutoCloseable {
  static final List<Node> BUILT = new ArrayList<>();

  /** The part that fails to start for now; 0 for none. */
  static int failing;

  /** What the eager imports received. */
  final List<Node> received = new ArrayList<>();

  int id;
  int timesClosed;

  Node() {
    this(List.of());
  }

  Node(Node one) {
    this(List.of(one));
  }

  Node(Optional<Node> optional) {
    this(optional.stream().toList());
  }

  Node(List<Node> many) {
    received.addAll(many);
    BUILT.add(this);
  }

  public void setId(int id) {
    this.id = id;
  }

  public void setOne(Node one) {
    received.add(one);
  }

  public void setOptional(Optional<Node> optional) {
    optional.ifPresent(received::add);
  }

  public void setMany(List<Node> many) {
    received.addAll(many);
  }

  public void setOneLazy(Lazy<Node> one) {}

  public void setOptionalLazy(Optional<Lazy<Node>> optional) {}

  public void setManyLazy(List<Lazy<Node>> many) {}

  @PostConstruct
  void start() {
    if (id == failing) {
      throw new IllegalStateException("failing");
    }
  }

  @Override
  public void close() {
    timesClosed++;
  }

  /** A node that also follows the exports named "a". */
  public static final class Following extends Node {
    @ImportMany(name = "a", recompose = true)
    volatile List<Node> followed;

    Following() {}

    Following(Node one) {
      super(one);
    }

    Following(Optional<Node> optional) {
      super(optional);
    }

    Following(List<Node> many) {
      super(many);
    }
  }
}
