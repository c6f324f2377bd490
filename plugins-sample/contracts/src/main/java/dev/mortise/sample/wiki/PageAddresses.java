package dev.mortise.sample.wiki;

/** A service of the host: where pages are. */
public interface PageAddresses {
  /** Returns the address of the page with this title. */
  String of(String title);
}
