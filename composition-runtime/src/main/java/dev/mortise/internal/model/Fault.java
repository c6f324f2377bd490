package dev.mortise.internal.model;

import dev.mortise.report.ProblemCode;

/** A reason, known from its declaration alone, why a part cannot be used. */
public record Fault(ProblemCode code, String message) {}
