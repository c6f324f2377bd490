package dev.mortise.internal.model;

/**
 * A member together with the run of its part's imports that it receives.
 *
 * @param first the index of the first such import
 */
public record Injection(Member member, int first, int count) {}
