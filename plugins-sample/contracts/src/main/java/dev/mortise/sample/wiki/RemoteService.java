package dev.mortise.sample.wiki;

/**
 * The base of interfaces that stand for an HTTP service. A plug-in declares one with OpenFeign's
 * annotations and imports it; the host makes the client.
 */
public interface RemoteService {}
