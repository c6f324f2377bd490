package dev.mortise.benchmarks.warm;

import dev.mortise.Export;

/** The interface that is called through proxies. */
public interface Counter {
  int after(int number);

  /** The implementation. */
  @Export(Counter.class)
  class Plain implements Counter {
    @Override
    public int after(int number) {
      return number + 1;
    }
  }
}
