package dev.mortise.benchmarks.cold;

/** The contract of every generated part. */
public interface Task {
  long run();
}
