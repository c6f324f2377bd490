package dev.mortise.sample.glossary;

import dev.mortise.sample.wiki.RemoteService;
import feign.RequestLine;

/** The remote service. Nothing implements it: the host's factory makes a client. */
public interface Glossary extends RemoteService {
  /** Returns a line of {@code term=meaning} for each term, which is in lower case. */
  @RequestLine("GET /glossary")
  String entries();
}
